package io.github.scopedi.example;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.Connection;
import java.util.Map;

/** Counts connections, as the pool and as the database see them. As a singleton, it asks for a request's objects. */
@SuppressWarnings("serial")
@Singleton
final class StatusServlet extends HttpServlet {
    private record Figures(int active, int idle, int max, int waiting, int openRequests) {}

    private final HikariDataSource pool;
    private final Dialect dialect;
    private final Container app;

    @Inject
    StatusServlet(HikariDataSource pool, Dialect dialect, Container app) {
        this.pool = pool;
        this.dialect = dialect;
        this.app = app;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (request.getServletPath().equals("/api/connections")) {
            Connection connection = DI.get(request, "connection", Connection.class);
            Json.send(response, 200, Map.of("database", dialect.countConnections(connection)));
        } else {
            HikariPoolMXBean now = pool.getHikariPoolMXBean();
            int max = pool.getMaximumPoolSize();
            int waiting = now.getThreadsAwaitingConnection();
            int requests = app.openSubContainers();
            Json.send(
                    response,
                    200,
                    new Figures(now.getActiveConnections(), now.getIdleConnections(), max, waiting, requests));
        }
    }
}
