package io.github.scopedi.example;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Stores and reads transfers and their idempotency keys, in the transaction of the request or unit of work. */
@RequestScoped
record Transfers(Connection connection, Accounts accounts) {
    private static final int MARIADB_DUPLICATE_KEY = 1062;
    private static final String SELECT = "SELECT id, from_id, to_id, amount FROM transfers ";
    private static final Sql.Row<Transfer> TRANSFER =
            row -> new Transfer(row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4));

    @Inject
    Transfers {}

    Transfer add(TransferOrder order) {
        String insert = "INSERT INTO transfers (from_id, to_id, amount) VALUES (?, ?, ?)";
        long id = Sql.insert(connection, insert, order.from(), order.to(), order.amount());
        if (order.key() != null) {
            try {
                Sql.update(connection, "INSERT INTO idempotency_keys VALUES (?, ?)", order.key(), id);
            } catch (IllegalStateException e) {
                // A repeat of this transfer would have waited for the locks on the same accounts. So a duplicate key
                // belongs to a different transfer.
                boolean taken = e.getCause() instanceof SQLException sql
                        && ("23505".equals(sql.getSQLState()) || sql.getErrorCode() == MARIADB_DUPLICATE_KEY);
                throw taken ? keyIsTaken() : e;
            }
        }
        return order.toTransfer(id);
    }

    /** Returns the transfer that an earlier request with the same key has stored. */
    Optional<Transfer> findEarlier(TransferOrder order) {
        if (order.key() == null) {
            return Optional.empty();
        }
        String query = SELECT + "JOIN idempotency_keys ON id = transfer_id WHERE idempotency_key = ?";
        Optional<Transfer> earlier =
                Sql.query(connection, query, TRANSFER, order.key()).stream().findFirst();
        if (earlier.stream().anyMatch(stored -> !stored.equals(order.toTransfer(stored.id())))) {
            throw keyIsTaken();
        }
        return earlier;
    }

    /** Returns a page of the transfers from and to an account, or nothing if there is no such account. */
    Optional<List<Transfer>> statement(long id, Paging page) {
        // Each half reads at most one page of one index. With OR, a page would cost the account's whole history.
        String half = "(" + SELECT + "WHERE %s = ? AND id > ? ORDER BY id LIMIT ?)";
        String query = half.formatted("from_id") + " UNION ALL " + half.formatted("to_id") + " ORDER BY id LIMIT ?";
        Object[] values = {id, page.after(), page.limit(), id, page.after(), page.limit(), page.limit()};
        return accounts.find(id).map(account -> Sql.query(connection, query, TRANSFER, values));
    }

    private static Problem keyIsTaken() {
        return new Problem(422, "This Idempotency-Key belongs to another transfer. Use a new key for each transfer.");
    }
}
