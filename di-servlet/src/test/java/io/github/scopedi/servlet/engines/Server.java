package io.github.scopedi.servlet.engines;

import java.io.IOException;
import java.util.Map;

/** A running engine. */
public interface Server extends AutoCloseable {
    String HOST = "127.0.0.1";

    int port();

    /** Starts an application, or throws what stopped it. */
    void deploy(WebApp app) throws Exception;

    /** Stops an application, while the server keeps its connections. */
    void undeploy(String contextPath) throws Exception;

    /** Has the engine look for sessions that have timed out, on one where that does not happen to the second. */
    default void expireSessions() throws Exception {}

    /** Has the applications that are deployed from now on keep their sessions in the engine's own store, as far as it goes. */
    void storeSessions() throws Exception;

    /** Gives the applications that are deployed from now on users with these roles. A user's password is the user's name. */
    void addUsers(Map<String, String[]> rolesByUser);

    /** Makes stopping wait for running requests, on an engine where that is a setting of the server. */
    default void stopGracefully() {}

    /** Stops the server as the engine does by default. */
    @Override
    void close() throws IOException;
}
