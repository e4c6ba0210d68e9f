package io.github.scopedi.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.component.LifeCycle;

/**
 * Counts the requests that a pool of ten serves, with and without fifty clients that keep their requests open. The ordinary
 * requests have a slow query, so that the pool limits them, and not the processor.
 */
public final class PoolLoad implements AutoCloseable {
    /** The contenders: {@code di-jdbc}, and a definition that borrows the connection when it is injected and returns it at the end. */
    static final List<String> NAMES = List.of("module", "definition");

    private static final int POOL_SIZE = 10;
    private static final int ORDINARY_CLIENTS = 20;
    private static final int CLIENTS_OF_EACH_NUISANCE = 25;
    private static final int QUERY_MILLIS = 10;
    private static final int PENALTY_MILLIS = 200;

    /** Far more than the buffers of a socket hold. */
    private static final int REPORT_BYTES = 8 << 20;

    private final HikariDataSource pool = new HikariDataSource();
    private final Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    private final ExecutorService clients = Executors.newCachedThreadPool();
    private final Container application;

    PoolLoad(String contender) throws Exception {
        pool.setJdbcUrl("jdbc:h2:mem:load-" + contender);
        pool.setMaximumPoolSize(POOL_SIZE);
        pool.setConnectionTimeout(1000);
        try (Connection connection = pool.getConnection()) {
            execute(connection, "create alias pause for '" + PoolLoad.class.getName() + ".pause'");
            execute(connection, "create table failed_login (moment timestamp default now())");
        }
        application = Container.builder()
                .add(Def.value(DataSource.class, pool))
                .install(contender.equals("module") ? JdbcModule.create() : this::defineConnection)
                .build();
        ServletContextHandler context = new ServletContextHandler();
        context.addServletContainerInitializer((classes, servlets) -> {
            new DIFilter(application).register(servlets);
            servlets.addServlet("shop", new ShopServlet()).addMapping("/*");
        });
        server.setHandler(context);
        server.start();
    }

    private void defineConnection(Binder binder) {
        binder.add(Def.of(Connection.class, deps -> pool.getConnection())
                .in(Scope.REQUEST)
                .onInit(borrowed -> borrowed.setAutoCommit(false))
                .onSuccess(Connection::commit));
    }

    /** Is called by H2, and by the login's penalty. */
    public static int pause(int millis) throws InterruptedException {
        Thread.sleep(millis);
        return millis;
    }

    private static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    @SuppressWarnings("serial")
    private static final class ShopServlet extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            try {
                Connection connection = DI.get(request, Connection.class);
                if (request.getPathInfo().equals("/login")) {
                    execute(connection, "insert into failed_login default values");
                    DI.container(request).succeed();
                    pause(PENALTY_MILLIS);
                    response.setStatus(401);
                    return;
                }
                execute(connection, "select pause(" + QUERY_MILLIS + ")");
                byte[] part = new byte[1024];
                for (int left = request.getPathInfo().equals("/report") ? REPORT_BYTES : 1;
                        left > 0;
                        left -= part.length) {
                    response.getOutputStream().write(part);
                }
            } catch (SQLException | InterruptedException e) {
                throw new IOException(e);
            }
        }
    }

    /** Returns the ordinary requests that succeed in each second of the given time. */
    double served(Duration time, boolean withNuisances) throws Exception {
        AtomicBoolean running = new AtomicBoolean(true);
        AtomicInteger served = new AtomicInteger();
        List<Future<?>> all = new ArrayList<>();
        for (int i = 0; withNuisances && i < CLIENTS_OF_EACH_NUISANCE; i++) {
            all.add(clients.submit(() -> readSlowly(running)));
            all.add(clients.submit(() -> repeat("/login", running, new AtomicInteger())));
        }
        for (int i = 0; i < ORDINARY_CLIENTS; i++) {
            all.add(clients.submit(() -> repeat("/order", running, served)));
        }
        Thread.sleep(time.toMillis() / 2); // until every client is under way
        int before = served.get();
        long start = System.nanoTime();
        Thread.sleep(time.toMillis());
        double perSecond = (served.get() - before) * 1e9 / (System.nanoTime() - start);
        running.set(false);
        for (Future<?> client : all) {
            client.get(Host.PATIENCE_SECONDS, TimeUnit.SECONDS);
        }
        while (application.openSubContainers() > 0) {
            Thread.sleep(10);
        }
        return perSecond;
    }

    private int repeat(String path, AtomicBoolean running, AtomicInteger successes) throws IOException {
        while (running.get()) {
            try (Socket socket = send(path)) {
                if (new String(socket.getInputStream().readAllBytes(), UTF_8).startsWith("HTTP/1.1 200 ")) {
                    successes.incrementAndGet();
                }
            }
        }
        return successes.get();
    }

    private int readSlowly(AtomicBoolean running) throws IOException, InterruptedException {
        int bytes = 0;
        try (Socket socket = send("/report")) {
            while (running.get()) {
                bytes += socket.getInputStream().readNBytes(1024).length;
                Thread.sleep(100);
            }
        }
        return bytes;
    }

    private Socket send(String path) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4096);
        socket.setSoTimeout(Host.PATIENCE_SECONDS * 1000);
        socket.connect(new InetSocketAddress(
                InetAddress.getLoopbackAddress(), server.getURI().getPort()));
        socket.getOutputStream().write(WholeRequest.requests(path, "", 1));
        return socket;
    }

    @Override
    public void close() {
        clients.shutdownNow();
        LifeCycle.stop(server);
        application.close();
        pool.close();
    }
}
