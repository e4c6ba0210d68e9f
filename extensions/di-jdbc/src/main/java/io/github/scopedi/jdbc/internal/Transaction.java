package io.github.scopedi.jdbc.internal;

import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One real transaction of the database: what its statements have done, and the undo points to which it can be rolled
 * back.
 *
 * <p>The undo points of all handles form one stack, as the database's savepoints do. Releasing a savepoint would also
 * destroy the later savepoints, so an undo point that is no longer needed is released only once it is on top.
 */
final class Transaction {
    /** A state of the transaction to which one handle may want to return. */
    final class UndoPoint {
        /** Null if the point is the start of the transaction. */
        private final @Nullable Savepoint savepoint;

        /** The tally of the handle that has set this point. The fields ending in "Then" are values from that moment. */
        private final Tally own;

        private final Tally ownThen;
        private final Tally totalThen = total.copy();
        private final @Nullable Throwable failureThen = failure;
        private final int settingsThen = settings.size();

        /** The number of blocks and savepoints that rely on this point. */
        private int users;

        private boolean exists = true;
        private boolean hasCommittedChanges;

        private UndoPoint(@Nullable Savepoint savepoint, Tally own) {
            this.savepoint = savepoint;
            this.own = own;
            this.ownThen = own.copy();
        }

        /** Returns false after a commit, and after a rollback to an earlier point. */
        boolean exists() {
            return exists;
        }

        /** Returns whether a commit has stored changes that the handle made after this point. */
        boolean hasCommittedChanges() {
            return hasCommittedChanges;
        }

        boolean isStartOfTransaction() {
            return savepoint == null;
        }

        /**
         * Returns whether the point's own handle has run a statement with at least this impact since the point was set.
         */
        boolean ownHandleHas(Impact impact) {
            return own.atLeast(impact) != ownThen.atLeast(impact);
        }

        boolean otherHandleHas(Impact impact) {
            return total.atLeast(impact) - totalThen.atLeast(impact) != own.atLeast(impact) - ownThen.atLeast(impact);
        }

        boolean ownHandleHasFailed() {
            int failed = own.atLeast(Impact.FAILS) - own.atLeast(Impact.MAY_CHANGE);
            return failed != ownThen.atLeast(Impact.FAILS) - ownThen.atLeast(Impact.MAY_CHANGE);
        }

        void addUser() {
            users++;
        }

        void removeUser() {
            users--;
        }
    }

    final BorrowedConnection borrowed;
    final boolean readOnly;

    /** Whether the application has asked for an isolation level at which all queries see the same data. */
    final boolean keepsSnapshot;

    /** The SQL whose settings a rollback would undo. */
    final List<SqlText> settings = new ArrayList<>();

    /** Whether the application has run a statement. Work through an unwrapped object or a LOB goes unseen. */
    boolean hasSeenWork;

    /**
     * The setters that {@code onBegin} has called, which apply to every handle. May be null if there is no such action.
     */
    @Nullable
    HandleSettings onBeginSettings;

    /**
     * The detector for the last call of a MariaDB stored procedure. It is set from that call until the next use of the
     * transaction.
     */
    @Nullable
    ImplicitEndDetector procedureCall;

    private boolean isCommitted;

    private final Tally total = new Tally();
    private final List<UndoPoint> points = new ArrayList<>();

    /** The first failed statement that has not been undone. */
    private @Nullable Throwable failure;

    Transaction(BorrowedConnection borrowed, boolean readOnly, boolean keepsSnapshot) {
        this.borrowed = borrowed;
        this.readOnly = readOnly;
        this.keepsSnapshot = keepsSnapshot;
    }

    /** Notes a statement of the handle that has this tally. */
    void count(Tally handle, Impact impact) {
        Impact real = readOnly && impact.isAtLeast(Impact.MAY_CHANGE) ? Impact.READS : impact;
        handle.add(real);
        total.add(real);
    }

    void countFailure(Tally handle, Throwable thrown) {
        count(handle, Impact.FAILS);
        if (failure == null) {
            failure = thrown;
        }
    }

    @Nullable
    Throwable failure() {
        return failure;
    }

    boolean isCommitted() {
        return isCommitted;
    }

    boolean mayHaveChangedRows() {
        return total.atLeast(Impact.MAY_CHANGE) != 0;
    }

    /**
     * Sets a point for the handle that has this tally. Before the transaction's first statement, the point needs no
     * savepoint.
     */
    UndoPoint setPoint(Tally handle) throws SQLException {
        boolean atStart = points.isEmpty() && total.atLeast(Impact.READS) == 0;
        // Naming savepoints by their depth lets H2, which never releases a savepoint, replace the old savepoints.
        Savepoint savepoint = atStart ? null : borrowed.connection.setSavepoint("scoped_di_" + points.size());
        UndoPoint point = new UndoPoint(savepoint, handle);
        points.add(point);
        return point;
    }

    /** Rolls back to a point that has a savepoint. The point stays, and all later points cease to exist. */
    void rollBackTo(UndoPoint point) throws SQLException {
        borrowed.connection.rollback(point.savepoint);
        procedureCall = null; // the savepoint still existed, so no procedure has ended the transaction
        borrowed.forgetSetterValues();
        dropPointsFrom(points.lastIndexOf(point) + 1);
        settings.subList(point.settingsThen, settings.size()).clear();
        failure = point.failureThen;
        // Other handles have only read since the point. Their tallies stay as they are, so the total keeps their reads.
        total.subtract(point.own, point.ownThen);
        point.own.resetTo(point.ownThen);
    }

    /**
     * Releases the unused points on top of the stack. PostgreSQL holds a lock for each savepoint until the savepoint is
     * released.
     */
    void releaseUnusedPoints() throws SQLException {
        if (failure != null && borrowed.dialect.abortsOnError()) {
            return;
        }
        int first = points.size();
        Savepoint oldest = null;
        while (first > 0 && points.get(first - 1).users == 0) {
            first--;
            oldest = points.get(first).isStartOfTransaction() ? oldest : points.get(first).savepoint;
        }
        dropPointsFrom(first);
        if (oldest != null) {
            release(oldest);
        }
    }

    private void release(Savepoint savepoint) throws SQLException {
        try {
            borrowed.connection.releaseSavepoint(savepoint);
        } catch (SQLException e) {
            // On MariaDB, DDL has committed and destroyed the savepoint. Some other drivers cannot release at all.
            if (!SqlStates.endsOnlyTheStatement(e) && !(e instanceof SQLFeatureNotSupportedException)) {
                throw e;
            }
        }
    }

    /** Tells the points that the transaction is over. */
    void ended(boolean committed) {
        isCommitted = committed;
        for (UndoPoint point : points) {
            point.hasCommittedChanges = committed && point.ownHandleHas(Impact.MAY_CHANGE);
        }
        dropPointsFrom(0);
    }

    private void dropPointsFrom(int first) {
        while (points.size() > first) {
            points.remove(points.size() - 1).exists = false;
        }
    }
}
