package io.github.scopedi.benchmarks;

import io.github.scopedi.Def;
import io.github.scopedi.benchmarks.graph.Conn;
import io.github.scopedi.benchmarks.graph.Handler;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import org.jspecify.annotations.Nullable;

/** Jetty on loopback with one servlet, wired by the filter or by hand. It prints its port, and ends with its input. */
final class HttpServer {
    static final String BODY = "handled";

    private HttpServer() {}

    private static final class Answering extends HttpServlet {
        private static final long serialVersionUID = 1;
        private static final byte[] BYTES = BODY.getBytes(StandardCharsets.US_ASCII);

        private final transient ByHand byHand = new ByHand();
        private final transient @Nullable Def<Handler> handler;

        /** Keeps the graph from being optimised away. */
        private transient @Nullable Handler last;

        Answering(@Nullable Def<Handler> handler) {
            this.handler = handler;
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            if (handler != null) {
                answer(DI.get(request, handler), response);
            } else {
                try (Conn conn = byHand.connect()) {
                    answer(byHand.handler(conn), response);
                }
            }
        }

        private void answer(Handler used, HttpServletResponse response) throws IOException {
            if (used == last || used.service.userRepo.conn.closings != 0) {
                throw new IllegalStateException("this request did not get open objects of its own");
            }
            last = used;
            response.setContentType("text/plain");
            response.getOutputStream().write(BYTES);
        }
    }

    public static void main(String[] arguments) throws Exception {
        ServletContextHandler context = new ServletContextHandler();
        ScopedDi di = arguments[0].equals("filter") ? ScopedDi.lambdas(0) : null;
        if (di != null) {
            context.addEventListener(new ServletContextListener() {
                @Override
                public void contextInitialized(ServletContextEvent event) {
                    new DIFilter(di.app).register(event.getServletContext());
                }
            });
        }
        context.addServlet(new Answering(di == null ? null : di.handler), "/");
        Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        server.setHandler(context);
        server.start();
        System.out.println(server.getURI().getPort());
        System.in.readAllBytes();
        server.stop();
    }
}
