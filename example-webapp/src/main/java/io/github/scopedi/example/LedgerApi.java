package io.github.scopedi.example;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/** The handlers. Each checks its input before it asks for an object, so a bad or slow request borrows no connection. */
final class LedgerApi {
    private record PoolFigures(int active, int idle, int max, int waiting, int openRequests) {}

    private LedgerApi() {}

    static List<Route> routes() {
        return List.of(
                new Route("POST", "/api/accounts", LedgerApi::openAccount),
                new Route("GET", "/api/accounts", LedgerApi::listAccounts),
                new Route("GET", "/api/accounts/{id}", LedgerApi::showAccount),
                new Route("GET", "/api/accounts/{id}/statement", LedgerApi::statement),
                new Route("POST", "/api/transfers", LedgerApi::transfer),
                new Route("GET", "/api/connections", LedgerApi::connections),
                new Route("GET", "/api/pool", LedgerApi::pool));
    }

    private static void openAccount(HttpServletRequest request, HttpServletResponse response)
            throws IOException, SQLException {
        JsonBody body = JsonBody.of(request);
        String name = body.text("name", 100);
        long balance = body.number("balance", 0);
        Account account = DI.get(request, LedgerService.class).open(name, balance);
        response.setHeader("Location", "/api/accounts/" + account.id());
        Json.send(response, 201, account);
    }

    private static void listAccounts(HttpServletRequest request, HttpServletResponse response)
            throws IOException, SQLException {
        Paging paging = Paging.of(request);
        Json.send(response, 200, DI.get(request, AccountRepository.class).list(paging));
    }

    private static void showAccount(HttpServletRequest request, HttpServletResponse response)
            throws IOException, SQLException {
        Json.send(response, 200, DI.get(request, AccountRepository.class).get(Router.id(request)));
    }

    private static void transfer(HttpServletRequest request, HttpServletResponse response)
            throws IOException, SQLException {
        JsonBody body = JsonBody.of(request);
        long from = body.number("from", 0);
        long to = body.number("to", 0);
        long amount = body.number("amount", 1);
        if (from == to) {
            throw new Problem(400, "\"to\" must be another account than \"from\".");
        }
        Json.send(response, 201, DI.get(request, LedgerService.class).transfer(from, to, amount));
    }

    /** The worker keeps a sub-container, never the request. While that is open, so is the request's connection. */
    private static void statement(HttpServletRequest request, HttpServletResponse response) {
        long account = Router.id(request);
        Paging paging = Paging.of(request);
        AsyncContext async = request.startAsync();
        async.setTimeout(0); // The worker always completes: the pool and the driver limit how long it waits.
        Container work = DI.container(request).subContainer();
        async.start(() -> {
            try (work) {
                List<Transfer> transfers = work.get(LedgerService.class).statement(account, paging);
                Json.send((HttpServletResponse) async.getResponse(), 200, transfers);
            } catch (IOException | SQLException | RuntimeException e) {
                Problem.of(e).send((HttpServletResponse) async.getResponse());
            } finally {
                async.complete();
            }
        });
    }

    private static void connections(HttpServletRequest request, HttpServletResponse response)
            throws IOException, SQLException {
        Connection connection = DI.get(request, "connection", Connection.class);
        long count = DI.get(request, Dialect.class).countConnections(connection);
        Json.send(response, 200, Map.of("database", count));
    }

    private static void pool(HttpServletRequest request, HttpServletResponse response) throws IOException {
        HikariDataSource pool = DI.get(request, "pool", HikariDataSource.class);
        HikariPoolMXBean now = pool.getHikariPoolMXBean();
        PoolFigures figures = new PoolFigures(
                now.getActiveConnections(),
                now.getIdleConnections(),
                pool.getMaximumPoolSize(),
                now.getThreadsAwaitingConnection(),
                DI.application(request.getServletContext()).openSubContainers());
        Json.send(response, 200, figures);
    }
}
