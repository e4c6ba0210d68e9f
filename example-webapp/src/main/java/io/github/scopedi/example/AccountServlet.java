package io.github.scopedi.example;

import io.github.scopedi.Container;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.servlet.DI;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Opens and reads accounts. It checks the input before it asks its provider, which borrows the connection. */
@SuppressWarnings("serial")
@RequestScoped
final class AccountServlet extends HttpServlet {
    private final Provider<Accounts> accounts;
    private @Nullable CompletableFuture<List<Transfer>> statement;

    @Inject
    AccountServlet(Provider<Accounts> accounts) {
        this.accounts = accounts;
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
        JsonBody body = DI.get(request, JsonBody.class);
        String name = body.text("name", 100);
        long balance = body.number("balance", 0);
        Account account = accounts.get().open(name, balance);
        response.setHeader("Location", "/api/accounts/" + account.id());
        Json.send(response, 201, account);
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String path = request.getPathInfo();
        if (path == null) {
            Paging paging = Paging.of(request);
            Json.send(response, 200, accounts.get().list(paging));
            return;
        }
        long id = Long.parseLong(path.split("/", -1)[1]);
        if (!path.endsWith("/statement")) {
            Json.send(response, 200, accounts.get().byId(id));
        } else if (statement == null) {
            statement = readStatement(request, id, Paging.of(request));
        } else {
            Json.send(response, 200, statement.join());
        }
    }

    /** Reads on another thread, which then dispatches the request to this same object again. */
    private static CompletableFuture<List<Transfer>> readStatement(HttpServletRequest request, long id, Paging paging) {
        AsyncContext async = request.startAsync();
        async.setTimeout(0); // The worker always ends: the pool and the database limit how long it waits.
        Container work = DI.container(request).subContainer();
        return CompletableFuture.supplyAsync(() -> work.get(Accounts.class).statement(id, paging), async::start)
                .whenComplete((transfers, failure) -> {
                    work.close();
                    async.dispatch();
                });
    }
}
