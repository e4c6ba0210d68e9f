package io.github.scopedi.example;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Where a database is, and a test's own way into it, past the application. */
record Database(String url, String user, String password) {
    Map<String, String> environment() {
        return Map.of("JDBC_URL", url, "JDBC_USER", user, "JDBC_PASSWORD", password);
    }

    void execute(String sql) throws SQLException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** The rows of a query whose columns are all numbers. */
    List<List<Long>> rows(String query) throws SQLException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(query)) {
            List<List<Long>> rows = new ArrayList<>();
            while (result.next()) {
                List<Long> row = new ArrayList<>();
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(result.getLong(column));
                }
                rows.add(row);
            }
            return rows;
        }
    }

    long number(String query) throws SQLException {
        return rows(query).get(0).get(0);
    }

    /** Runs a statement in a transaction, which keeps its locks until it is rolled back or closed. */
    Connection hold(String sql) throws SQLException {
        Connection connection = connect();
        connection.setAutoCommit(false);
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
        return connection;
    }

    Connection lockAccount(long id) throws SQLException {
        return hold("SELECT id FROM accounts WHERE id = " + id + " FOR UPDATE");
    }

    Connection connect() throws SQLException {
        return DriverManager.getConnection(url, user, password);
    }
}
