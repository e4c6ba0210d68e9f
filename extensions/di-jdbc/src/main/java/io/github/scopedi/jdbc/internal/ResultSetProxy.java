package io.github.scopedi.jdbc.internal;

import java.lang.reflect.Method;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** The proxy for a {@code ResultSet} of the driver. */
final class ResultSetProxy extends JdbcProxy implements ConnectionLoan.Resource {
    final ResultSet proxy;

    private final ResultSet real;
    private final BorrowedConnection borrowed;

    /**
     * The statement that has returned this result. Null for a result of {@code DatabaseMetaData}, which keeps the
     * connection borrowed by itself until the result is closed.
     */
    private final @Nullable StatementProxy statement;

    private ResultSetProxy(
            ConnectionHandle handle, BorrowedConnection borrowed, ResultSet real, @Nullable StatementProxy statement) {
        super(handle);
        this.borrowed = borrowed;
        this.real = real;
        this.statement = statement;
        this.proxy = createProxy(ResultSet.class);
    }

    /**
     * Returns a proxy if a statement's method has returned a result set. For any other value, calls
     * {@link ConnectionHandle#noteHandedOut} and returns null.
     */
    static @Nullable ResultSetProxy wrapIfResultSet(StatementProxy statement, @Nullable Object value)
            throws SQLException {
        if (value == null || isPlain(value)) {
            return null;
        } else if (value instanceof ResultSet rows) {
            return new ResultSetProxy(statement.handle, statement.borrowed, rows, statement);
        }
        statement.handle.noteHandedOut(value);
        return null;
    }

    static ResultSet ofMetadata(ConnectionHandle handle, BorrowedConnection borrowed, ResultSet real) {
        ResultSetProxy rows = new ResultSetProxy(handle, borrowed, real, null);
        handle.request.loan.opened(rows);
        return rows.proxy;
    }

    /**
     * Returns whether the value is a string, a number or a boolean. Such values skip the slow checks for JDBC
     * interfaces.
     */
    static boolean isPlain(Object value) {
        return value instanceof String || value instanceof Number || value instanceof Boolean;
    }

    @SuppressWarnings("ReferenceEquality")
    boolean wraps(@Nullable Object driversObject) {
        return driversObject == real;
    }

    @Override
    ResultSet target() throws SQLException {
        if (hasLostItsConnection()) {
            throw Messages.closed("result set");
        }
        return real;
    }

    private boolean hasLostItsConnection() {
        return !borrowed.equals(request.loan.current());
    }

    @Override
    @Nullable
    Object call(Method method, Object[] arguments) throws SQLException {
        target();
        return switch (method.getName()) {
            case "next" -> next(method, arguments);
            case "insertRow", "updateRow", "deleteRow" -> Execution.run(this, null, SqlText.CHANGE, method, arguments);
            case "getStatement" -> statement == null ? null : statement.proxy;
            default -> wrapValue(forward(method, arguments));
        };
    }

    private @Nullable Object next(Method method, Object[] arguments) throws SQLException {
        Statement running = statement == null ? null : statement.real;
        // Reading a closed result set is the caller's mistake, and does not harm the transaction.
        return real.isClosed() ? forward(method, arguments) : Execution.fetch(this, running, method, arguments);
    }

    private @Nullable Object wrapValue(@Nullable Object value) throws SQLException {
        if (value == null || isPlain(value)) {
            return value;
        } else if (value instanceof ResultSet cursor) {
            return new ResultSetProxy(handle, borrowed, cursor, statement).proxy;
        }
        return LobProxy.wrapIfWritable(handle, borrowed.dialect, handle.noteHandedOut(value));
    }

    @Override
    boolean isClosed() throws SQLException {
        return hasLostItsConnection() || real.isClosed();
    }

    @Override
    void close() {
        if (hasLostItsConnection()) {
            return;
        }
        closeQuietly();
        if (statement == null) {
            request.loan.closed(this);
            request.returnConnectionIfIdle();
        } else {
            statement.resultClosed(this);
        }
    }

    @Override
    public void closeQuietly() {
        closeAndRecordFailure(real);
    }

    @Override
    public ConnectionHandle handle() {
        return handle;
    }

    @Override
    public String toString() {
        return real.toString();
    }
}
