package io.github.scopedi.example;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.Connection;

/** Moves money. Its parameters are made from left to right, so a bad or slow body borrows no connection. */
@SuppressWarnings("serial")
@RequestScoped
final class TransferServlet extends HttpServlet {
    private static final String INSERT = "INSERT INTO transfers (from_id, to_id, amount) VALUES (?, ?, ?)";

    private final TransferOrder order;
    private final Connection connection;
    private final Accounts accounts;

    @Inject
    TransferServlet(TransferOrder order, Connection connection, Accounts accounts) {
        this.order = order;
        this.connection = connection;
        this.accounts = accounts; // has the same connection
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
        accounts.move(order.from(), order.to(), order.amount());
        long id = Sql.insert(connection, INSERT, order.from(), order.to(), order.amount());
        Json.send(response, 201, new Transfer(id, order.from(), order.to(), order.amount()));
    }
}
