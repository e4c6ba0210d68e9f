package io.github.scopedi.example;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.util.List;

/** The accounts, as the request's transaction sees them. Nothing here commits or rolls back. */
@RequestScoped
final class Accounts {
    private static final String SELECT = "SELECT id, name, balance FROM accounts ";
    // Each half reads at most one page of one index. With OR, a page would cost the account's whole history.
    private static final String STATEMENT = """
            (SELECT id, from_id, to_id, amount FROM transfers WHERE from_id = ? AND id > ? ORDER BY id LIMIT ?)
            UNION ALL
            (SELECT id, from_id, to_id, amount FROM transfers WHERE to_id = ? AND id > ? ORDER BY id LIMIT ?)
            ORDER BY id LIMIT ?""";
    private static final Sql.Row<Account> ACCOUNT =
            row -> new Account(row.getLong(1), row.getString(2), row.getLong(3));
    private static final Sql.Row<Transfer> TRANSFER =
            row -> new Transfer(row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4));

    private final Connection connection;

    @Inject
    Accounts(Connection connection) {
        this.connection = connection;
    }

    Account open(String name, long balance) {
        long id = Sql.insert(connection, "INSERT INTO accounts (name, balance) VALUES (?, ?)", name, balance);
        return new Account(id, name, balance);
    }

    List<Account> list(Paging paging) {
        return Sql.query(
                connection, SELECT + "WHERE id > ? ORDER BY id LIMIT ?", ACCOUNT, paging.after(), paging.limit());
    }

    Account byId(long id) {
        return one(SELECT + "WHERE id = ?", id);
    }

    List<Transfer> statement(long id, Paging paging) {
        long after = paging.after();
        long limit = paging.limit();
        return Sql.query(connection, STATEMENT, TRANSFER, byId(id).id(), after, limit, id, after, limit, limit);
    }

    void move(long from, long to, long amount) {
        // Everybody locks the lower id first, so transfers that cross cannot deadlock.
        Account lower = one(SELECT + "WHERE id = ? FOR UPDATE", Math.min(from, to));
        Account higher = one(SELECT + "WHERE id = ? FOR UPDATE", Math.max(from, to));
        Account payer = from < to ? lower : higher;
        Account payee = from < to ? higher : lower;
        if (payer.balance() < amount) {
            throw new Problem(409, "Account " + from + " does not have enough money.");
        }
        if (payee.balance() > Long.MAX_VALUE - amount) {
            throw new Problem(400, "\"amount\" would overflow the balance of account " + to + ".");
        }
        Sql.update(connection, "UPDATE accounts SET balance = balance - ? WHERE id = ?", amount, from);
        Sql.update(connection, "UPDATE accounts SET balance = balance + ? WHERE id = ?", amount, to);
    }

    private Account one(String query, long id) {
        return Sql.query(connection, query, ACCOUNT, id).stream()
                .findFirst()
                .orElseThrow(() -> new Problem(404, "There is no account " + id + "."));
    }
}
