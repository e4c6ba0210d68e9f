package io.github.scopedi.servlet.internal.commit;

import java.io.IOException;

/** A call that may reach the client. */
interface IoAction {
    void run() throws IOException;
}
