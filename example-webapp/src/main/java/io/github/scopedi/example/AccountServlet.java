package io.github.scopedi.example;

import io.github.scopedi.RequestScoped;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.servlet.DI;
import jakarta.inject.Inject;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Opens and reads accounts. */
@SuppressWarnings("serial")
@RequestScoped
final class AccountServlet extends HttpServlet {
    private final Accounts accounts;
    private final UnitOfWork unitOfWork;
    private @Nullable CompletableFuture<Optional<List<Transfer>>> statement;

    @Inject
    AccountServlet(Accounts accounts, UnitOfWork unitOfWork) {
        this.accounts = accounts;
        this.unitOfWork = unitOfWork;
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
        JsonBody body = DI.get(request, JsonBody.class);
        Account account = accounts.open(body.text("name", 100), body.number("balance", 0));
        response.setHeader("Location", "/api/accounts/" + account.id());
        Json.send(response, 201, account);
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String path = request.getPathInfo();
        if (path == null) {
            Json.send(response, 200, accounts.list(Paging.of(request)));
            return;
        }
        long id = Long.parseLong(path.split("/", -1)[1]);
        if (!path.endsWith("/statement")) {
            Json.send(response, 200, accounts.find(id).orElseThrow(() -> Problem.noAccount(id)));
        } else if (statement == null) {
            // A unit of work reads on another thread, and then the request is dispatched to this object again.
            Paging page = Paging.of(request);
            AsyncContext async = request.startAsync();
            async.setTimeout(0); // The pool and the database limit how long the unit waits.
            statement = unitOfWork
                    .submit(async::start, unit -> unit.get(Transfers.class).statement(id, page))
                    .whenComplete((transfers, failure) -> async.dispatch());
        } else {
            Json.send(response, 200, statement.join().orElseThrow(() -> Problem.noAccount(id)));
        }
    }
}
