package io.github.scopedi.jdbc.internal;

import io.github.scopedi.jdbc.internal.SqlText.Command;
import java.io.InputStream;
import java.io.Reader;
import java.lang.reflect.Method;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** The proxy for a {@code Statement}, a {@code PreparedStatement} or a {@code CallableStatement} of the driver. */
final class StatementProxy extends JdbcProxy implements ConnectionLoan.Resource {
    final Statement real;
    final BorrowedConnection borrowed;
    final Statement proxy;

    /** The SQL with which the statement was prepared, or {@link SqlText#READ} for a plain statement. */
    private final SqlText prepared;

    /** What the statements of the current batch mean together. Null while the batch is empty. */
    private @Nullable SqlText batch;

    /** If the last execution was a savepoint command, which never reaches the driver, this is its update count. */
    private @Nullable Integer emulatedCount;

    private @Nullable ResultSetProxy lastResult;
    private boolean closesOnCompletion;
    private boolean closed;

    private StatementProxy(
            ConnectionHandle handle,
            BorrowedConnection borrowed,
            Statement real,
            Class<? extends Statement> type,
            SqlText prepared) {
        super(handle);
        this.borrowed = borrowed;
        this.real = real;
        this.prepared = prepared;
        this.proxy = createProxy(type);
    }

    static <T extends Statement> T wrap(
            ConnectionHandle handle, BorrowedConnection borrowed, T real, Class<T> type, SqlText prepared) {
        StatementProxy statement = new StatementProxy(handle, borrowed, real, type, prepared);
        handle.request.loan.opened(statement);
        return type.cast(statement.proxy);
    }

    @Override
    Statement target() throws SQLException {
        if (closed) {
            throw Messages.closed("statement");
        }
        return real;
    }

    @Override
    @Nullable
    Object call(Method method, Object[] arguments) throws SQLException {
        target();
        return switch (method.getName()) {
            case "execute", "executeQuery", "executeUpdate", "executeLargeUpdate" ->
                execute(sqlOf(arguments), method, arguments);
            case "addBatch" -> addBatch(sqlOf(arguments), method, arguments);
            case "executeBatch", "executeLargeBatch" -> execute(takeBatch(), method, arguments);
            case "clearBatch" -> {
                takeBatch();
                yield forward(method, arguments);
            }
            case "getMetaData", "getParameterMetaData" -> Execution.run(this, null, SqlText.READ, method, arguments);
            case "getResultSet", "getUpdateCount", "getLargeUpdateCount", "getMoreResults" ->
                emulatedCount != null ? emulatedResult(method, emulatedCount) : nextResult(method, arguments);
            case "setBlob", "setClob", "setObject" -> setParameter(method, arguments);
            case "getConnection" -> handle;
            case "closeOnCompletion" -> {
                closesOnCompletion = true;
                yield forward(method, arguments);
            }
            default -> wrapResult(forward(method, arguments));
        };
    }

    private SqlText sqlOf(Object[] arguments) throws SQLException {
        return arguments.length == 0 ? prepared : handle.classify((String) arguments[0], borrowed);
    }

    private @Nullable Object execute(SqlText sql, Method method, Object[] arguments) throws SQLException {
        emulatedCount = null;
        if (sql.command() != Command.NONE) {
            return executeSavepointCommand(sql, method);
        }
        return wrapResult(Execution.run(this, real, sql, method, arguments));
    }

    /**
     * Sets a parameter. PostgreSQL's driver stores a large object as soon as the parameter is set, so that call counts
     * as a write.
     */
    private @Nullable Object setParameter(Method method, Object[] arguments) throws SQLException {
        if (borrowed.dialect == Dialect.POSTGRESQL && isLargeObject(arguments[1])) {
            handle.requireOwnUnit();
            request.afterStatement(handle, request.beforeStatement(handle), SqlText.CHANGE, Impact.CHANGES);
        }
        return forward(method, arguments);
    }

    private static boolean isLargeObject(@Nullable Object value) {
        return value != null
                && !ResultSetProxy.isPlain(value)
                && (value instanceof Blob
                        || value instanceof Clob
                        || value instanceof InputStream
                        || value instanceof Reader);
    }

    private @Nullable Object addBatch(SqlText sql, Method method, Object[] arguments) throws SQLException {
        if (sql.command() != Command.NONE) {
            throw request.doom(Messages.savepointAmongOtherSql());
        }
        Object result = forward(method, arguments);
        batch = batch == null ? sql : batch.inBatchWith(sql);
        return result;
    }

    private SqlText takeBatch() {
        SqlText all = batch == null ? SqlText.READ : batch;
        batch = null;
        return all;
    }

    private @Nullable Object nextResult(Method method, Object[] arguments) throws SQLException {
        return method.getName().equals("getMoreResults")
                ? Execution.fetch(this, real, method, arguments)
                : wrapResult(forward(method, arguments));
    }

    private @Nullable Object wrapResult(@Nullable Object result) throws SQLException {
        if (lastResult != null && lastResult.wraps(result)) {
            return lastResult.proxy;
        }
        ResultSetProxy rows = ResultSetProxy.wrapIfResultSet(this, result);
        if (rows == null) {
            return result;
        }
        lastResult = rows;
        return rows.proxy;
    }

    /**
     * Runs a savepoint command through the handle's {@link Blocks}, and not in the database. All handles share the
     * database's savepoints, so their names could clash there.
     */
    private Object executeSavepointCommand(SqlText sql, Method method) throws SQLException {
        if (method.getName().equals("executeQuery")) {
            throw request.doom(Messages.savepointAmongOtherSql());
        }
        handle.requireOwnUnit();
        Blocks blocks = handle.blocks;
        switch (sql.command()) {
            case SETS_SAVEPOINT -> blocks.setSavepoint(sql.savepoint());
            case RELEASES_SAVEPOINT -> blocks.release(blocks.savepointNamed(sql.savepoint()));
            default -> blocks.rollbackTo(blocks.savepointNamed(sql.savepoint()));
        }
        emulatedCount = 0;
        return switch (method.getName()) {
            case "execute" -> (Object) false;
            case "executeUpdate" -> (Object) 0;
            default -> (Object) 0L;
        };
    }

    private @Nullable Object emulatedResult(Method method, int count) {
        return switch (method.getName()) {
            case "getUpdateCount" -> (Object) count;
            case "getLargeUpdateCount" -> (Object) (long) count;
            case "getMoreResults" -> {
                emulatedCount = -1;
                yield false;
            }
            default -> null;
        };
    }

    @Override
    void cancel() throws SQLException {
        request.lock.cancelIfRunning(real);
    }

    @Override
    boolean isClosed() throws SQLException {
        return closed || real.isClosed();
    }

    /**
     * Implements {@code closeOnCompletion}. DBCP's statement does not report that the driver has closed it together
     * with its result set.
     */
    void resultClosed(ResultSetProxy rows) {
        if (closesOnCompletion && rows.equals(lastResult)) {
            close();
        }
    }

    @Override
    void close() {
        if (!closed) {
            closeQuietly();
            request.loan.closed(this);
            request.returnConnectionIfIdle();
        }
    }

    @Override
    public void closeQuietly() {
        closed = true;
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
