package io.github.scopedi.example;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.servlet.DIFilter;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.server.CustomRequestLog;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Jetty and the application's container, started and stopped together. */
final class LedgerServer implements AutoCloseable {
    static final String CORRELATION_ID = "X-Correlation-Id";
    private static final Logger LOG = LoggerFactory.getLogger(LedgerServer.class);

    final ServerConnector connector;
    private final Server jetty = new Server();
    private final Container app;

    private LedgerServer(Options options) {
        app = Container.builder()
                .install(new DatabaseModule(options), new LedgerModule())
                .add(Def.value(options), Def.value(jetty))
                .build();
        // Jetty has already waited for the running requests by the time that it stops the filter.
        DIFilter filter = new DIFilter(app).drain(Duration.ofSeconds(1));
        ServletContextHandler context = new ServletContextHandler();
        context.addServletContainerInitializer((classes, servletContext) -> filter.register(servletContext));

        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        http.addCustomizer(LedgerServer::addCorrelationId);
        connector = new ServerConnector(jetty, new HttpConnectionFactory(http));
        connector.setHost(options.host);
        connector.setPort(options.port);
        connector.setShutdownIdleTimeout(3_000); // How long an upload may pause while the node stops.
        CustomRequestLog log = new CustomRequestLog(LOG::info, "%{" + CORRELATION_ID + "}o %m %U %s");
        log.setIgnorePaths(new String[] {"/api/pool"}); // The page asks for it several times a second.

        jetty.addConnector(connector);
        jetty.setHandler(new GracefulHandler(context));
        jetty.setStopTimeout(10_000);
        jetty.setErrorHandler(new ProblemPage());
        jetty.setRequestLog(log);
    }

    static LedgerServer start(Options options) throws IOException {
        LedgerServer server = new LedgerServer(options);
        try {
            server.jetty.start();
            return server;
        } catch (Exception e) {
            server.close();
            Throwable reason = e.getCause() == null ? e : e.getCause();
            throw new IOException("Cannot listen on " + options.host + ":" + options.port + ": " + reason, e);
        }
    }

    /** Gives a request the id under which it is logged, and sends that id back. */
    private static Request addCorrelationId(Request request, HttpFields.Mutable responseHeaders) {
        String given = request.getHeaders().get(CORRELATION_ID);
        boolean safeToLog = given != null && given.matches("[A-Za-z0-9._-]{1,64}");
        String id = safeToLog ? given : UUID.randomUUID().toString();
        request.setAttribute(CORRELATION_ID, id); // A failed commit clears the headers.
        responseHeaders.put(CORRELATION_ID, id);
        return request;
    }

    URI uri() {
        return HttpURI.from("http", connector.getHost(), connector.getLocalPort(), "/")
                .toURI();
    }

    /** Takes no more requests, lets the running ones finish, and then closes the pool. */
    @Override
    public void close() {
        try (app) {
            jetty.getScheduler().schedule(this::timeOutUploads, Duration.ofSeconds(9));
            jetty.stop();
        } catch (Exception e) {
            LOG.warn("Not everything finished in time", e);
        }
    }

    /** Ends the uploads that are still arriving, while their clients can still be told to try again. */
    private void timeOutUploads() {
        TimeoutException stopping = new TimeoutException("The server is stopping");
        connector
                .getConnectedEndPoints()
                .forEach(client -> client.getConnection().onIdleExpired(stopping));
    }
}
