package io.github.scopedi.migration;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.servlet.GuiceFilter;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.servlet.DIFilter;
import jakarta.servlet.DispatcherType;
import jakarta.ws.rs.core.Feature;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.UUID;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import org.glassfish.hk2.api.ServiceLocator;
import org.glassfish.jersey.InjectionManagerProvider;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.servlet.ServletContainer;
import org.h2.jdbcx.JdbcConnectionPool;
import org.jvnet.hk2.guice.bridge.api.GuiceBridge;
import org.jvnet.hk2.guice.bridge.api.GuiceIntoHK2Bridge;

/** The bookshop on Jetty and Jersey, with a database of its own. */
final class RunningShop implements AutoCloseable {
    final Warned warned = new Warned();

    private final JdbcConnectionPool pool = JdbcConnectionPool.create("jdbc:h2:mem:" + UUID.randomUUID(), "", "");
    private final Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    private final ServletContextHandler context = new ServletContextHandler();
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private Injector injector;
    private Container app;

    private RunningShop() {}

    static RunningShop onGuice() throws Exception {
        RunningShop shop = new RunningShop();
        Feature bridge = context -> {
            ServiceLocator locator =
                    InjectionManagerProvider.getInjectionManager(context).getInstance(ServiceLocator.class);
            GuiceBridge.getGuiceBridge().initializeGuiceBridge(locator);
            locator.getService(GuiceIntoHK2Bridge.class).bridgeGuiceInjector(shop.injector);
            return true;
        };
        ServletContainer jersey = new ServletContainer(
                new ResourceConfig().packages("com.acme.books.api").register(bridge));
        shop.injector = Guice.createInjector(new GuiceDatabase(shop.pool), new GuiceBookshop(jersey));
        shop.context.addFilter(shop.injector.getInstance(GuiceFilter.class), "/*", EnumSet.of(DispatcherType.REQUEST));
        return shop.start();
    }

    static RunningShop onScopedDi(DIModule... further) throws Exception {
        RunningShop shop = new RunningShop();
        shop.app = shop.warned
                .builder()
                .install(new Database(shop.pool), new Bookshop())
                .install(further)
                .build();
        new DIFilter(shop.app).register(shop.context.getServletContext());
        shop.context.addServlet(new ServletContainer(new ResourceConfig(DIFeature.class)), "/api/*");
        return shop.start();
    }

    private RunningShop start() throws Exception {
        server.setHandler(context);
        server.start();
        return this;
    }

    <T> T instanceOf(Class<T> type) {
        return app != null ? app.get(type) : injector.getInstance(type);
    }

    /** Returns the body of a 200, and otherwise the status. */
    String get(String path) throws IOException, InterruptedException {
        return send(HttpRequest.newBuilder(server.getURI().resolve(path)));
    }

    String logIn(String name, String password) throws IOException, InterruptedException {
        return send(HttpRequest.newBuilder(server.getURI().resolve("/api/login"))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString("name=" + name + "&password=" + password)));
    }

    private String send(HttpRequest.Builder request) throws IOException, InterruptedException {
        HttpResponse<String> response = client.send(request.build(), HttpResponse.BodyHandlers.ofString());
        return response.statusCode() == 200 ? response.body() : String.valueOf(response.statusCode());
    }

    /** Runs a statement on a connection that neither library knows, and returns the first column of its result. */
    List<String> sql(String text) throws SQLException {
        List<String> values = new ArrayList<>();
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            if (statement.execute(text)) {
                try (ResultSet rows = statement.getResultSet()) {
                    while (rows.next()) {
                        values.add(rows.getString(1));
                    }
                }
            }
        }
        return values;
    }

    @Override
    @SuppressWarnings("try") // The container is only there to be closed, and is null under Guice.
    public void close() {
        try (Container unused = app) {
            server.stop();
        } catch (Exception e) {
            throw new IllegalStateException(e);
        } finally {
            pool.dispose();
        }
    }
}
