package io.github.scopedi.wartests;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.bank.Passwords;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** The PostgreSQL server behind Tomcat's pool. The tests read it through connections of their own. */
final class Database implements AutoCloseable {
    static final String PASSWORD = "open sesame";

    private final EmbeddedPostgres postgres = EmbeddedPostgres.start();

    Database() throws IOException, SQLException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            // The database checks that a note is unique only when it commits.
            statement.execute("""
                    create table accounts (name text primary key, balance int, salt bytea, iterations int, hash bytea);
                    create table transfers (id serial, sender text, recipient text, amount int,
                        note varchar(40) unique deferrable initially deferred);
                    create table visits (id serial)""");
        }
    }

    String url() {
        return postgres.getJdbcUrl("postgres", "postgres");
    }

    Connection connect() throws SQLException {
        return postgres.getPostgresDatabase().getConnection();
    }

    /** Leaves only the accounts of Ann and Bob, with 10,000 each. */
    void reset() throws SQLException {
        byte[] salt = {1, 2, 3, 4};
        try (Connection connection = connect();
                Statement statement = connection.createStatement();
                PreparedStatement insert = connection.prepareStatement(
                        "insert into accounts select unnest(array['ann', 'bob']), 10000, ?, 10, ?")) {
            statement.execute("set lock_timeout = '20s'; truncate accounts, transfers, visits");
            insert.setBytes(1, salt);
            insert.setBytes(2, Passwords.hash(PASSWORD, salt, 10));
            insert.executeUpdate();
        }
    }

    List<String> column(String query) throws SQLException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            List<String> values = new ArrayList<>();
            while (rows.next()) {
                values.add(rows.getString(1));
            }
            return values;
        }
    }

    /** Returns the notes of the stored transfers, after checking that each has its debit and its credit, and no more. */
    List<String> wholeTransfers() throws SQLException {
        assertThat(column("""
                        select balance + (select coalesce(sum(amount), 0) from transfers where sender = name)
                                       - (select coalesce(sum(amount), 0) from transfers where recipient = name)
                        from accounts""")).as("the balances without the stored transfers").containsExactly("10000", "10000");
        return column("select note from transfers order by id");
    }

    @Override
    public void close() throws IOException {
        postgres.close();
    }
}
