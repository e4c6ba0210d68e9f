package io.github.scopedi.jdbc.internal;

import io.github.scopedi.jdbc.internal.SqlText.Trait;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Calls the driver's methods that send SQL to the database, and records in the transaction what the SQL has done. */
final class Execution {
    private Execution() {}

    /**
     * Calls a method that runs SQL in the transaction.
     *
     * @param statement the driver's statement, or null if the call has no statement that can be cancelled
     */
    static @Nullable Object run(
            JdbcProxy proxy, @Nullable Statement statement, SqlText sql, Method method, Object[] arguments)
            throws SQLException {
        ConnectionHandle handle = proxy.handle;
        RequestConnection request = proxy.request;
        handle.requireOwnUnit();
        Transaction transaction = request.beforeStatement(handle);
        Object target = proxy.target();
        Impact impact = sql.impact();
        ImplicitEndDetector batchDetector = null;
        try {
            requireRunnable(handle, transaction, sql);
            if (sql.has(Trait.RELEASES_NAMED_LOCK)) {
                request.beforeUnlocking(transaction);
            }
            if (transaction.borrowed.dialect == Dialect.MARIADB && !transaction.readOnly) {
                Connection connection = transaction.borrowed.connection;
                if (sql.has(Trait.CALLS_PROCEDURE)) {
                    transaction.procedureCall = new ImplicitEndDetector(connection, request.mayHaveChangedRows());
                } else if (sql.has(Trait.LONG_BATCH) && !sql.has(Trait.COMMITS_IMPLICITLY)) {
                    batchDetector = new ImplicitEndDetector(connection, false);
                }
            }
            if (statement != null) {
                transaction.borrowed.beforeExecuting(statement);
            }
            Object result = invokeCancellably(request.lock, statement, target, method, arguments);
            if (statement != null && hasChangedRows(statement, sql, result)) {
                impact = Impact.CHANGES;
                // Where the database enforces read-only mode, a count may also come from a MOVE or a SELECT INTO.
                if (transaction.readOnly
                        && (sql.has(Trait.COUNTED) || !transaction.borrowed.dialect.enforcesReadOnly())) {
                    throw Messages.readOnly();
                }
            }
            if (sql.setting() != SqlText.Setting.NONE) {
                request.afterSetting(transaction, sql);
            }
            return result;
        } catch (SQLException | RuntimeException | Error e) {
            impact = impactOfFailure(sql, method, transaction);
            request.statementFailed(handle, batchDetector == null ? e : errorBehind(e, batchDetector));
            throw e;
        } finally {
            request.afterStatement(handle, transaction, sql, impact);
        }
    }

    /** Throws if the database would accept the SQL, but with a result that the application does not expect. */
    private static void requireRunnable(ConnectionHandle handle, Transaction transaction, SqlText sql)
            throws SQLException {
        handle.blocks.requireUnbrokenFor(sql);
        handle.request.loan.requireGeneratedValueFor(sql);
        // H2 has no read-only transactions. Its DDL and some of its writes would not show in the update count.
        if (transaction.readOnly && sql.isWrite() && transaction.borrowed.dialect == Dialect.H2) {
            throw Messages.readOnly();
        }
    }

    /** Returns the error that decides what a failed batch has done to the transaction. */
    private static Throwable errorBehind(Throwable reported, ImplicitEndDetector detector) {
        try {
            return SqlStates.endsOnlyTheStatement(reported) && detector.hasTransactionEnded()
                    ? Messages.rolledBackInBatch(reported)
                    : reported;
        } catch (SQLException e) {
            return e;
        }
    }

    /**
     * Calls a method that fetches more of a statement's results. Fetching starts no transaction, but its failure may
     * abort the running transaction.
     */
    static @Nullable Object fetch(JdbcProxy proxy, @Nullable Statement statement, Method method, Object[] arguments)
            throws SQLException {
        Object target = proxy.target();
        try {
            return invokeCancellably(proxy.request.lock, statement, target, method, arguments);
        } catch (SQLException e) {
            proxy.request.statementFailed(proxy.handle, e);
            throw e;
        }
    }

    private static @Nullable Object invokeCancellably(
            RequestLock lock, @Nullable Statement statement, Object target, Method method, Object[] arguments)
            throws SQLException {
        lock.statementStarts(statement);
        try {
            return JdbcProxy.invokeOn(target, method, arguments);
        } finally {
            lock.statementReturned();
        }
    }

    /**
     * Returns whether the result of an execution shows changed rows. A negative count in a batch means that the driver
     * does not know, and so counts as a change.
     */
    private static boolean hasChangedRows(Statement statement, SqlText sql, @Nullable Object result)
            throws SQLException {
        if (result instanceof ResultSet || Boolean.TRUE.equals(result)) {
            return sql.has(Trait.COUNTED); // INSERT ... RETURNING
        } else if (result instanceof Boolean) {
            return statement.getUpdateCount() > 0;
        } else if (result instanceof int[] counts) {
            return Arrays.stream(counts).anyMatch(count -> count != 0);
        } else if (result instanceof long[] counts) {
            return Arrays.stream(counts).anyMatch(count -> count != 0);
        }
        return result instanceof Number count && count.longValue() > 0;
    }

    /**
     * Returns what SQL may have done before it failed. A single statement that fails leaves nothing behind, but a batch
     * or a script may have run in part.
     */
    private static Impact impactOfFailure(SqlText sql, Method method, Transaction transaction) {
        if (transaction.borrowed.dialect.abortsOnError()) {
            return Impact.READS;
        } else if (method.getName().endsWith("Batch")) {
            return sql.isWrite() ? Impact.CHANGES : sql.impact();
        }
        // A driver may run a write that was given to executeQuery, and only then complain that there is no result.
        return sql.has(Trait.COUNTED) && !method.getName().equals("executeQuery") ? Impact.READS : sql.impact();
    }
}
