package io.github.scopedi.jdbc.internal;

import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The errors and warnings of {@code di-jdbc}. No message quotes SQL, which may hold users' data. */
final class Messages {
    /** The standard SQL state for a call that is not allowed in the transaction's current state. */
    private static final String INVALID_STATE = "25000";

    static final String POOL_NEEDS_A_NAME = text(
            "withDataSource() defines the unnamed DataSource, so the pool cannot be the unnamed DataSource too.",
            "give the pool a name, and use JdbcModule.of(Key.of(DataSource.class).named(\"pool\")).withDataSource()");

    static final String AUTO_COMMIT_OFF = text(
            "The pool's connections have auto-commit off, but a connection of the joining DataSource starts with"
                    + " auto-commit on. Code that relies on the pool's setting opens no block, so its rollback() fails"
                    + " the request, and its work is kept even without a commit().",
            "turn auto-commit on in the pool, and call setAutoCommit(false) where a transaction starts");

    static final String UNDONE_BY_CLOSE = text(
            "A connection of the joining DataSource was closed with auto-commit off and with uncommitted changes, so"
                    + " those changes have been undone.",
            "call commit() or rollback() before close()");

    static final String UNLOCKED_BEFORE_COMMIT = text(
            "RELEASE_LOCK was called while the request had uncommitted changes, so the next session to take the lock"
                    + " may not see those changes.",
            "leave the call out, because the lock is released when the request ends, or lock a row with SELECT ..."
                    + " FOR UPDATE");

    private Messages() {}

    private static String text(String what, String fix) {
        return what + "\n  fix:  " + fix;
    }

    // Starting

    static String noIsolationLevel(int level) {
        return level + " is not an isolation level. Use a constant such as Connection.TRANSACTION_SERIALIZABLE.";
    }

    static String noPool(Object pool) {
        return "JdbcModule needs the connection pool " + pool
                + ", but the container does not define it. Add a definition of the pool, or pass the pool's key to"
                + " JdbcModule.of.";
    }

    static String bypassing(List<String> classes) {
        return text(
                "These classes inject the plain DataSource, so their writes are stored even if the request fails: "
                        + String.join(", ", classes) + ".",
                "inject the Connection instead, or give the pool a name and install"
                        + " JdbcModule.of(pool).withDataSource()");
    }

    // Using a connection

    static SQLException poolUnavailable(Throwable cause) {
        return new SQLException("The container could not provide the connection pool. See the cause.", "08001", cause);
    }

    static SQLException ended() {
        return new SQLException(
                text(
                        "This connection belongs to a request or unit of work that has ended.",
                        "run work that outlives its request with UnitOfWork, which gives the work a connection of its"
                                + " own"),
                INVALID_STATE);
    }

    static SQLException closed(String what) {
        return new SQLException("This " + what + " has been closed.", INVALID_STATE);
    }

    static SQLException otherUnit() {
        return new SQLException(
                text(
                        "This connection does not belong to the request or unit of work that this thread is"
                                + " working for, so the statement would run in the wrong transaction.",
                        "start the UnitOfWork outside the transaction or handle of a library such as Spring or Jdbi,"
                                + " which ties its connection to the thread"),
                INVALID_STATE);
    }

    static SQLException otherUser() {
        return new SQLFeatureNotSupportedException(text(
                "A connection for another database user cannot join the request's transaction.",
                "call getConnection() without arguments, or inject the pool to work outside the transaction"));
    }

    static SQLException noSql() {
        return new SQLException("The SQL is null.", "HY009");
    }

    static SQLException readOnly() {
        return new SQLException(
                text(
                        "The statement would change rows, but the transaction is read-only.",
                        "run the statement on a connection that is not read-only"),
                "25006");
    }

    static SQLException isolationTooLate() {
        return new SQLException(
                text(
                        "The request's transaction is already running at a weaker isolation level than this connection"
                                + " asks for.",
                        "set the level before the request's first statement, use JdbcModule.isolation, or run this"
                                + " work with UnitOfWork"),
                "25001");
    }

    static SQLException blockSplit(String lost) {
        return reason(
                "The request has committed while this connection had auto-commit off. That commit has ended " + lost
                        + " that this statement may rely on.",
                "call commit() or rollback() on the Connection before the response begins, or run this work with"
                        + " UnitOfWork");
    }

    static SQLException generatedValueLost() {
        return reason(
                "This statement asks for a value that an earlier statement has left in the database session, such as"
                        + " the last generated key. The request has returned that connection to the pool, so the value"
                        + " would be that of another request.",
                "use getGeneratedKeys(), or read the value before the response begins");
    }

    static SQLException savepointAmongOtherSql() {
        return new SQLException(
                text(
                        "A savepoint command must not be part of a query, of a batch or of a string with several"
                                + " statements.",
                        "execute the command on its own, or use Connection.setSavepoint"),
                INVALID_STATE);
    }

    static SQLException savepointHasNo(String what) {
        return new SQLException("This savepoint has no " + what + ".", "3B000");
    }

    static SQLException noCatalogToRestore() {
        return new SQLException("The connection had no catalog when it was borrowed, and JDBC cannot unset a catalog.");
    }

    static SQLException refused(Throwable reason) {
        return new SQLException(
                "The transaction is doomed and runs no more statements. " + reason.getMessage(), INVALID_STATE, reason);
    }

    // The reasons for which a transaction is doomed

    static SQLException transactionSql() {
        return reason(
                "SQL that begins, commits or rolls back a transaction is not allowed, because the container ends the"
                        + " request's transaction.",
                "use the methods setAutoCommit(false), commit() and rollback() of the Connection");
    }

    static SQLException rollbackOutsideBlock() {
        return reason(
                "rollback() was called while auto-commit was on, so it is not clear which statements to undo.",
                "call setRollbackOnly() on the Container to undo the whole request, or call setAutoCommit(false)"
                        + " before the work that you may want to undo");
    }

    static SQLException undecidedBlock() {
        return reason(
                "A connection has auto-commit off, and has changed rows since its last commit() or rollback().",
                "call commit() or rollback() on the Connection before the response begins or the unit of work ends");
    }

    static SQLException keptAfterClose() {
        return reason(
                "close() was called on a connection with uncommitted changes, which a pool would have rolled back. The"
                        + " changes were then kept with commit() or setAutoCommit(true).",
                "call commit() before close()");
    }

    static SQLException keptFailedBlock() {
        return reason(
                "commit() or setAutoCommit(true) was called after a statement had failed.",
                "call rollback() after a failed statement, or roll back to a savepoint");
    }

    static SQLException undoWouldTakeOthersAlong() {
        return reason(
                "A rollback could not be done, because it would also undo the work of another connection of this"
                        + " request.",
                "finish the block before you use another connection, or run the other work in a UnitOfWork");
    }

    static SQLException savepointSpansOtherWork() {
        return reason(
                "A rollback to a savepoint could not be done, because a Hibernate session or another connection of this"
                        + " request has changed rows since the savepoint was set.",
                "use the savepoint only for statements on its own connection, or run the other work in a UnitOfWork");
    }

    static SQLException undoFailed() {
        return reason("The database could not undo a block or a savepoint.", "see the cause");
    }

    static SQLException unknownSavepoint() {
        return reason(
                "The connection cannot roll back to the savepoint, because it is not a current savepoint of this"
                        + " connection, or because the request has committed work that was done after the savepoint.",
                "use a savepoint only on its own connection, within its block, and before the response begins");
    }

    static SQLException blockAlreadyCommitted() {
        return reason(
                "A block cannot be undone, because the request has committed statements of the block that may have"
                        + " changed rows.",
                "finish the block before the response begins");
    }

    static SQLException rolledBackInBatch(Throwable reported) {
        return new SQLException(
                "The database has rolled the transaction back during a batch, as it does after a deadlock. The driver"
                        + " has reported only the batch's first error, which is the cause.",
                "40001",
                reported);
    }

    static SQLException rolledBackInProcedure() {
        return reason(
                "A stored procedure has rolled back, which may have undone what the request wrote before the call.",
                "have the procedure roll back to a savepoint of its own, or call the procedure with UnitOfWork");
    }

    static SQLException unreadError(SQLException cause) {
        return new SQLException(
                text(
                        "A statement with a fetch size has failed in a result that the application has not read.",
                        "see the cause, and read all results of such a statement before you close it"),
                INVALID_STATE,
                cause);
    }

    static SQLException resultOfEarlierStatement() {
        return new SQLException("For a query, the driver has returned the result of an earlier statement.", "08S01");
    }

    static SQLException onBeginFailed() {
        return reason("An onBegin action has failed.", "see the cause");
    }

    static SQLException settingLost() {
        return reason(
                "A setting that the request had changed with SQL is lost, and the module cannot restore it.",
                "change the setting in JdbcModule.onBegin, which runs for every transaction");
    }

    static SQLException aborted() {
        return reason("abort() was called on a connection of the request.", "call fail() on the Container instead");
    }

    private static SQLException reason(String what, String fix) {
        return new SQLException(text(what, fix), INVALID_STATE);
    }

    // Committing

    static SQLException doomed(Throwable reason) {
        return new SQLException("The transaction cannot be committed. See the cause.", INVALID_STATE, reason);
    }

    static SQLException statementFailed(Throwable failure) {
        return new SQLException(
                text(
                        "The transaction cannot be committed, because a statement has failed. See the cause.",
                        "to go on after such a failure, run the statement after setAutoCommit(false) and undo it with"
                                + " rollback(), or call setRollbackOnly() on the Container"),
                INVALID_STATE,
                failure);
    }

    static SQLException discarded(@Nullable Throwable reason) {
        return new SQLException(
                "The transaction cannot be committed, because the request has ended and its work has been undone.",
                INVALID_STATE,
                reason);
    }

    static SQLException committingNotAllowed() {
        return new SQLException(
                "The transaction cannot be committed during onBegin or after setRollbackOnly().", INVALID_STATE);
    }

    static String discardedConnection(Exception cause) {
        String state = cause instanceof SQLException sql ? " (SQL state " + sql.getSQLState() + ")" : "";
        return "A connection was taken out of use, because resetting it for the pool failed with "
                + cause.getClass().getName() + state + ".";
    }
}
