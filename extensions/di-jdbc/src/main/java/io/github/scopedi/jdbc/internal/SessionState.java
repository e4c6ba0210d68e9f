package io.github.scopedi.jdbc.internal;

import io.github.scopedi.jdbc.internal.SqlText.Trait;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * What a request's SQL has left in the session of one borrowed connection, such as settings, temporary tables and
 * locks.
 *
 * <p>On a plain pool, the application cleans that state up in a {@code finally} block. Inside the request's transaction
 * that clean-up may be refused or rolled back. So locks are always released, and a session that may still have other
 * state is not given to the pool's next borrower.
 */
final class SessionState {
    /** {@code pg_locks} shows a lock's one long key, or its two int keys, as two unsigned halves. */
    private static final String TAKE_OVER_ADVISORY_LOCKS = """
            SELECT CASE
                WHEN objsubid = 1 AND mode = 'ShareLock' THEN pg_advisory_xact_lock_shared(classid::int8 << 32 | objid::int8)
                WHEN objsubid = 1 THEN pg_advisory_xact_lock(classid::int8 << 32 | objid::int8)
                WHEN mode = 'ShareLock' THEN pg_advisory_xact_lock_shared(classid::int4, objid::int4)
                ELSE pg_advisory_xact_lock(classid::int4, objid::int4) END
            FROM pg_catalog.pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid() AND granted
            """;

    private final Dialect dialect;

    private boolean hasNamedLocks;
    private boolean hasTableLocks;

    /** Whether the session has state that no rollback will remove. */
    private boolean isPermanent;

    private boolean mayHaveLostCleanUp;

    SessionState(Dialect dialect) {
        this.dialect = dialect;
    }

    /** Notes SQL that {@linkplain Trait#KEEPS_CONNECTION keeps the connection}. */
    void changedBy(SqlText sql) {
        hasNamedLocks |= sql.has(Trait.TAKES_NAMED_LOCK);
        hasTableLocks |= sql.has(Trait.TAKES_TABLE_LOCK);
        isPermanent |= !dialect.isFullyTransactional() || sql.has(Trait.PREPARES_STATEMENT);
    }

    void committed() {
        isPermanent = true;
    }

    /**
     * Notes a rollback that the module has started on its own initiative, which may undo the application's clean-up.
     */
    void rolledBack() {
        mayHaveLostCleanUp |= isPermanent && dialect.isFullyTransactional();
    }

    /**
     * Returns whether the session may still have state that the application meant to clean up. A failed request may
     * have been ended by a time-out before its code reached the clean-up.
     */
    boolean isUnfitForThePool(boolean requestHasFailed) {
        return mayHaveLostCleanUp || (isPermanent && requestHasFailed);
    }

    boolean hasLocks() {
        return hasNamedLocks || hasTableLocks;
    }

    /**
     * Makes PostgreSQL's transaction hold each advisory lock of the session, so that the lock lasts until the commit.
     */
    static void holdAdvisoryLocksUntilCommit(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(TAKE_OVER_ADVISORY_LOCKS);
        }
    }

    void releaseLocks(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            if (dialect == Dialect.POSTGRESQL && hasNamedLocks) {
                statement.execute("SELECT pg_advisory_unlock_all()");
            }
            if (dialect == Dialect.MARIADB && hasNamedLocks) {
                statement.execute("DO RELEASE_ALL_LOCKS()");
            }
            if (dialect == Dialect.MARIADB && hasTableLocks) {
                statement.execute("UNLOCK TABLES");
            }
        }
    }
}
