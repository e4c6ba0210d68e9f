package io.github.scopedi.example;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.util.List;
import java.util.Optional;

/** Stores and reads accounts, in the transaction of the request or unit of work. */
@RequestScoped
record Accounts(Connection connection) {
    private static final String SELECT = "SELECT id, name, balance FROM accounts ";
    private static final Sql.Row<Account> ACCOUNT =
            row -> new Account(row.getLong(1), row.getString(2), row.getLong(3));

    @Inject
    Accounts {}

    Account open(String name, long balance) {
        long id = Sql.insert(connection, "INSERT INTO accounts (name, balance) VALUES (?, ?)", name, balance);
        return new Account(id, name, balance);
    }

    List<Account> list(Paging page) {
        return Sql.query(connection, SELECT + "WHERE id > ? ORDER BY id LIMIT ?", ACCOUNT, page.after(), page.limit());
    }

    Optional<Account> find(long id) {
        return Sql.query(connection, SELECT + "WHERE id = ?", ACCOUNT, id).stream()
                .findFirst();
    }

    /** Locks both accounts until the transaction ends. The lower id comes first, so transfers cannot deadlock. */
    void lock(long one, long other) {
        for (long id : List.of(Math.min(one, other), Math.max(one, other))) {
            if (Sql.query(connection, SELECT + "WHERE id = ? FOR UPDATE", ACCOUNT, id)
                    .isEmpty()) {
                throw Problem.noAccount(id);
            }
        }
    }

    /** Moves money between two locked accounts. If this method throws, the failed request rolls back the debit. */
    void move(long from, long to, long amount) {
        String change = "UPDATE accounts SET balance = balance + ? WHERE id = ? AND balance ";
        if (Sql.update(connection, change + ">= ?", -amount, from, amount) == 0) {
            throw new Problem(409, "Account " + from + " does not have enough money.");
        }
        if (Sql.update(connection, change + "<= ?", amount, to, Long.MAX_VALUE - amount) == 0) {
            throw new Problem(400, "\"amount\" would overflow the balance of account " + to + ".");
        }
    }
}
