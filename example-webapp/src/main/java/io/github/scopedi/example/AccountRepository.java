package io.github.scopedi.example;

import jakarta.inject.Inject;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** The table of accounts. */
final class AccountRepository {
    private static final String SELECT = "SELECT id, name, balance FROM accounts ";

    private final Sql sql;

    @Inject
    AccountRepository(Sql sql) {
        this.sql = sql;
    }

    Account add(String name, long balance) throws SQLException {
        return new Account(
                sql.insert("INSERT INTO accounts (name, balance) VALUES (?, ?)", name, balance), name, balance);
    }

    List<Account> list(Paging paging) throws SQLException {
        return sql.query(
                SELECT + "WHERE id > ? ORDER BY id LIMIT ?", AccountRepository::read, paging.after(), paging.limit());
    }

    Account get(long id) throws SQLException {
        return one(SELECT + "WHERE id = ?", id);
    }

    /** Like {@link #get}, and no other transaction can change the account until this one ends. */
    Account lock(long id) throws SQLException {
        return one(SELECT + "WHERE id = ? FOR UPDATE", id);
    }

    void addToBalance(long id, long cents) throws SQLException {
        sql.update("UPDATE accounts SET balance = balance + ? WHERE id = ?", cents, id);
    }

    private Account one(String query, long id) throws SQLException {
        return sql.query(query, AccountRepository::read, id).stream()
                .findFirst()
                .orElseThrow(() -> new Problem(404, "There is no account " + id + "."));
    }

    private static Account read(ResultSet row) throws SQLException {
        return new Account(row.getLong("id"), row.getString("name"), row.getLong("balance"));
    }
}
