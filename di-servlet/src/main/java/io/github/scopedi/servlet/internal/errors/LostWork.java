package io.github.scopedi.servlet.internal.errors;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** Says what the client knows about work that was lost when it was too late to respond with an error status. */
public enum LostWork {
    CUT_OFF("Its response had begun with a status below 400, so the filter has cut the response off."),
    AFTER_RESPONSE("Its response was already complete, so the client does not know. Write before the response ends,"
            + " or use a UnitOfWork for later work."),
    NOT_CUT_OFF("Its response has a status below 400, so the client may take it for a success.");

    private final String client;

    LostWork(String client) {
        this.client = client;
    }

    /** The cause is null if the request has ended without a failure. */
    public void log(String method, String uri, @Nullable Throwable cause) {
        Problems.log(
                Level.ERROR, "Work of " + Problems.request(method, uri) + " could not be committed. " + client, cause);
    }
}
