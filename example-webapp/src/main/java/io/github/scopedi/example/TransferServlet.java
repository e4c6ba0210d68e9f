package io.github.scopedi.example;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;

/** Moves money. The balances, the transfer and its key are committed together, before the response is sent. */
@SuppressWarnings("serial")
@RequestScoped
final class TransferServlet extends HttpServlet {
    private final TransferOrder order;
    private final Accounts accounts;
    private final Transfers transfers;

    @Inject
    TransferServlet(TransferOrder order, Accounts accounts, Transfers transfers) {
        this.order = order;
        this.accounts = accounts;
        this.transfers = transfers;
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Optional<Transfer> earlier = transfers.findEarlier(order);
        if (earlier.isEmpty()) {
            accounts.lock(order.from(), order.to());
            earlier = transfers.findEarlier(order); // A concurrent repeat may have had the locks first.
        }
        if (earlier.isPresent()) {
            response.setHeader("Idempotent-Replayed", "true");
            Json.send(response, 201, earlier.get());
        } else {
            accounts.move(order.from(), order.to(), order.amount());
            Json.send(response, 201, transfers.add(order));
        }
    }
}
