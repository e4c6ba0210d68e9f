package io.github.scopedi.example;

import java.io.Closeable;
import java.io.IOException;

/** A database in a process that a test has started. */
interface DatabaseServer extends Closeable {
    Database database();

    /** Kills it as {@code kill -9} does. */
    void crash() throws IOException;

    /** Starts it on the same port and data as before. */
    void start() throws IOException;
}
