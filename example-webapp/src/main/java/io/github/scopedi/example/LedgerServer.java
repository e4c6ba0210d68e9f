package io.github.scopedi.example;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.DIInspectorServlet;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.server.CustomRequestLog;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.RequestLog;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.Callback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Jetty and the application's container, started and stopped together. */
final class LedgerServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LedgerServer.class);

    private final Container app;
    private final Server jetty = new Server();
    private final ServerConnector connector;

    private LedgerServer(Container app, Options options) {
        this.app = app;
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        connector = new ServerConnector(jetty, new HttpConnectionFactory(http));
        connector.setHost(options.host);
        connector.setPort(options.port);
        jetty.addConnector(connector);
        jetty.setHandler(new GracefulHandler(webApplication(app)));
        jetty.setStopTimeout(10_000);
        jetty.setErrorHandler(LedgerServer::answerForJetty);
        jetty.setRequestLog(requestLog());
    }

    static LedgerServer start(Options options) throws IOException {
        Container app = Container.builder()
                .install(DI.servletModule(), new DatabaseModule(options), new LedgerModule())
                .build();
        LedgerServer server = new LedgerServer(app, options);
        try {
            server.jetty.start();
            return server;
        } catch (Exception e) {
            server.close();
            Throwable reason = e.getCause() == null ? e : e.getCause();
            throw new IOException("Cannot listen on " + options.host + ":" + options.port + ": " + reason, e);
        }
    }

    URI uri() {
        return HttpURI.from("http", connector.getHost(), connector.getLocalPort(), "/")
                .toURI();
    }

    /** Takes no more requests, lets the running ones finish, and then closes the pool. */
    @Override
    public void close() {
        try (app) {
            jetty.stop();
        } catch (Exception e) {
            LOG.warn("Not everything finished in time", e);
        }
    }

    private static ServletContextHandler webApplication(Container app) {
        List<Route> routes = new ArrayList<>(LedgerApi.routes());
        routes.add(Route.file("/", "index.html", "text/html"));
        routes.add(Route.file("/ledger.css", "ledger.css", "text/css"));
        routes.add(Route.file("/ledger.js", "ledger.js", "text/javascript"));

        // Jetty has already waited for the running requests by the time that it stops the filter.
        DIFilter filter = new DIFilter(app).drain(Duration.ofSeconds(1));
        ServletContextHandler context = new ServletContextHandler();
        context.addServletContainerInitializer((classes, servletContext) -> filter.register(servletContext));
        context.addFilter(new CorrelationFilter(), "/*", EnumSet.of(DispatcherType.REQUEST));
        context.addFilter(LedgerServer::explainRefusal, "/di", EnumSet.of(DispatcherType.REQUEST));
        context.addServlet(new Router(routes), "/");
        context.addServlet(new DIInspectorServlet(), "/di");
        return context;
    }

    /** The inspector refuses other methods with a bare status. This adds the body that all other errors have. */
    private static void explainRefusal(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        chain.doFilter(request, response);
        if (response instanceof HttpServletResponse http && http.getStatus() == 405 && !http.isCommitted()) {
            new Problem(405, "This path takes " + http.getHeader("Allow") + ".").send(http);
        }
    }

    private static RequestLog requestLog() {
        CustomRequestLog log = new CustomRequestLog(LOG::info, "%{" + CorrelationFilter.HEADER + "}o %m %U %s");
        log.setIgnorePaths(new String[] {"/api/pool"}); // The page asks for it several times a second.
        return log;
    }

    /** Gives Jetty's own refusals, such as that of a malformed URL, the form of all other errors. */
    private static boolean answerForJetty(Request request, Response response, Callback callback) {
        Problem.Body body = new Problem.Body(response.getStatus(), "The server cannot serve this request.");
        if (body.status() == 503) {
            response.getHeaders().put("Retry-After", Problem.RETRY_AFTER_SECONDS);
        }
        response.getHeaders().put("Content-Type", Problem.MEDIA_TYPE);
        response.write(true, ByteBuffer.wrap(Json.MAPPER.writeValueAsBytes(body)), callback);
        return true;
    }
}
