package io.github.scopedi.sessions;

import com.acme.baskets.Basket;
import com.acme.baskets.BasketModule;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.site.Cart;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.logging.LogManager;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.session.DatabaseAdaptor;
import org.eclipse.jetty.session.DefaultSessionIdManager;
import org.eclipse.jetty.session.JDBCSessionDataStoreFactory;
import org.eclipse.jetty.session.NullSessionCacheFactory;

/** A Jetty process whose sessions are in a database. It prints its port, and stops when its input ends. */
public final class Node {
    private Node() {}

    /** Does what its path says, and answers with the basket, its node's cart and how often that node's carts have closed. */
    record Shop(Provider<Basket> basket, Provider<Cart> cart, Cart.All all) {
        String serve(HttpServletRequest request) {
            switch (request.getPathInfo()) {
                case "/add" -> basket.get().add(request.getQueryString());
                case "/fail" -> {
                    basket.get().add("never");
                    throw new IllegalStateException("on purpose");
                }
                case "/brief" -> request.getSession().setMaxInactiveInterval(1);
                case "/logout" -> {
                    request.getSession().invalidate();
                    return "bye";
                }
                case "/closings" -> {
                    return all.carts().stream().map(Cart::closings).toList().toString();
                }
                default -> {}
            }
            return basket.get().items() + " " + cart.get().use();
        }
    }

    static final class ShopServlet extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Inject
        transient Shop shop;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().write(shop.serve(request));
            response.flushBuffer();
        }
    }

    /** Takes the database's URL and the node's name. */
    public static void main(String[] arguments) throws Exception {
        LogManager.getLogManager().reset();
        Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        DefaultSessionIdManager ids = new DefaultSessionIdManager(server);
        ids.setWorkerName(arguments[1]);
        server.addBean(ids, true);
        shareSessions(server, arguments[0]);
        try (Container app = Container.builder()
                .install(new BasketModule(), new Cart.Module(), DI.web().serve("/*", ShopServlet.class))
                .add(Def.wired(Shop.class))
                .build()) {
            ServletContextHandler context = new ServletContextHandler(ServletContextHandler.SESSIONS);
            context.addServletContainerInitializer((classes, starting) -> new DIFilter(app).register(starting));
            server.setHandler(context);
            server.start();
            System.out.println(server.getURI().getPort());
            System.in.transferTo(OutputStream.nullOutputStream());
            server.stop();
        }
    }

    private static void shareSessions(Server server, String url) {
        DatabaseAdaptor database = new DatabaseAdaptor();
        database.setDriverInfo("org.postgresql.Driver", url);
        JDBCSessionDataStoreFactory store = new JDBCSessionDataStoreFactory();
        store.setDatabaseAdaptor(database);
        NullSessionCacheFactory cache = new NullSessionCacheFactory();
        cache.setFlushOnResponseCommit(true);
        server.addBean(store);
        server.addBean(cache);
    }
}
