package io.github.scopedi.example;

import jakarta.inject.Inject;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** The table of transfers. */
final class TransferRepository {
    // Each half reads at most one page of one index. With OR, a page would cost the account's whole history.
    private static final String OF_ACCOUNT = """
            (SELECT id, from_id, to_id, amount FROM transfers WHERE from_id = ? AND id > ? ORDER BY id LIMIT ?)
            UNION ALL
            (SELECT id, from_id, to_id, amount FROM transfers WHERE to_id = ? AND id > ? ORDER BY id LIMIT ?)
            ORDER BY id LIMIT ?""";

    private final Sql sql;

    @Inject
    TransferRepository(Sql sql) {
        this.sql = sql;
    }

    Transfer add(long from, long to, long amount) throws SQLException {
        long id = sql.insert("INSERT INTO transfers (from_id, to_id, amount) VALUES (?, ?, ?)", from, to, amount);
        return new Transfer(id, from, to, amount);
    }

    List<Transfer> list(long account, Paging paging) throws SQLException {
        long after = paging.after();
        long limit = paging.limit();
        return sql.query(OF_ACCOUNT, TransferRepository::read, account, after, limit, account, after, limit, limit);
    }

    private static Transfer read(ResultSet row) throws SQLException {
        return new Transfer(row.getLong("id"), row.getLong("from_id"), row.getLong("to_id"), row.getLong("amount"));
    }
}
