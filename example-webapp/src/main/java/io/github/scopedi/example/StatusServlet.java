package io.github.scopedi.example;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import io.github.scopedi.monitor.Monitor;
import io.github.scopedi.servlet.DI;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.Connection;
import java.util.Map;

/** Counts the connections and the open requests. A singleton can look up the request's objects with {@code DI}. */
@SuppressWarnings("serial")
@Singleton
final class StatusServlet extends HttpServlet {
    private record Figures(int active, int idle, int max, int waiting, long openRequests) {}

    private final HikariDataSource pool;
    private final Monitor monitor;
    private final Dialect dialect;

    @Inject
    StatusServlet(HikariDataSource pool, Monitor monitor, Options options) {
        this.pool = pool;
        this.monitor = monitor;
        this.dialect = options.dialect();
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (request.getServletPath().equals("/api/connections")) {
            Connection connection = DI.get(request, "connection", Connection.class);
            long count = Sql.query(connection, dialect.countConnections, row -> row.getLong("Value"))
                    .get(0);
            Json.send(response, 200, Map.of("database", count));
        } else {
            HikariPoolMXBean now = pool.getHikariPoolMXBean();
            long requests = monitor.openContainers().stream()
                    .filter(open -> open.label().isPresent()) // The ledger's units of work have no label.
                    .count();
            Figures figures = new Figures(
                    now.getActiveConnections(),
                    now.getIdleConnections(),
                    pool.getMaximumPoolSize(),
                    now.getThreadsAwaitingConnection(),
                    requests);
            Json.send(response, 200, figures);
        }
    }
}
