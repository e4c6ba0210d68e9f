package io.github.scopedi.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.scopedi.jdbc.databases.Database;
import io.github.scopedi.jdbc.databases.DriverSpy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.function.Executable;

/** The few statements from which the tests are built. They work on the table {@code item(id, amount)}. */
final class Sql {
    static final String INSERT = "insert into item (id) values (?)";
    static final String IDS = "select id from item order by id";

    private Sql() {}

    static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    static void insert(Connection connection, int id) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(INSERT)) {
            insert(statement, id);
        }
    }

    static void insert(PreparedStatement statement, int id) throws SQLException {
        statement.setInt(1, id);
        statement.executeUpdate();
    }

    /** Inserts a row as a DAO does, on a connection that it borrows and closes. */
    static void insert(DataSource source, int id) throws SQLException {
        try (Connection connection = source.getConnection()) {
            insert(connection, id);
        }
    }

    /** Inserts a row whose key exists, and catches the error. */
    static void insertDuplicate(Connection connection, int id) {
        assertThat(refused(() -> insert(connection, id)).getSQLState()).startsWith("23");
    }

    static void increment(Connection connection, int id) throws SQLException {
        execute(connection, "update item set amount = amount + 1 where id = " + id);
    }

    static List<Integer> ids(Connection connection) throws SQLException {
        return Database.numbers(connection, IDS);
    }

    static String text(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            assertThat(rows.next()).as("%s returns a row", query).isTrue();
            return rows.getString(1);
        }
    }

    /** Asserts that the call throws an {@code SQLException}, and returns that exception. */
    static SQLException refused(Executable call) {
        return assertThrows(SQLException.class, call);
    }

    /** Makes a call that may or may not throw an {@code SQLException}, and returns whether the call succeeded. */
    static boolean attempt(DriverSpy.Step call) throws Exception {
        try {
            call.run();
            return true;
        } catch (SQLException e) {
            return false;
        }
    }

    /** Returns the exception and its causes, outermost first. */
    static List<Throwable> chain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).toList();
    }

    static String messages(Throwable failure) {
        return chain(failure).stream().map(Throwable::getMessage).collect(Collectors.joining("\n"));
    }

    static List<String> states(Throwable failure) {
        return chain(failure).stream()
                .filter(SQLException.class::isInstance)
                .map(cause -> ((SQLException) cause).getSQLState())
                .toList();
    }
}
