package io.github.scopedi.jdbc.internal;

import io.github.scopedi.jdbc.internal.SqlText.Trait;
import io.github.scopedi.jdbc.internal.Transaction.UndoPoint;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@code setAutoCommit}, {@code commit}, {@code rollback} and the savepoints of one handle. What would be a
 * transaction on a plain connection is a <i>block</i> inside the request's transaction.
 *
 * <p>The start of the block and each of the application's savepoints is a {@link Mark}. Just before the handle's next
 * statement, the mark is <i>placed</i>: it gets an {@link UndoPoint} in the transaction. A commit of the request or a
 * rollback of another handle may destroy that undo point, and the mark is then placed again before the next statement.
 * That is correct, because the handle has changed nothing in between.
 *
 * <p>A rollback that cannot be done dooms the transaction, and does not throw. Callers roll back while they handle
 * another exception, which a second exception would replace.
 */
final class Blocks {
    /** A position in the handle's work. The application gets a mark as its {@code Savepoint}. */
    private static final class Mark implements Savepoint {
        private final int id;
        private final @Nullable String name;
        private final boolean insideOnBegin;
        private @Nullable UndoPoint point;
        private boolean committedEarlier;

        Mark(int id, @Nullable String name, boolean insideOnBegin) {
            this.id = id;
            this.name = name;
            this.insideOnBegin = insideOnBegin;
        }

        @Nullable
        UndoPoint place() {
            return point != null && point.exists() ? point : null;
        }

        /** Returns whether the request has committed work that the handle did after this mark. */
        boolean isCommitted() {
            return committedEarlier || (point != null && point.hasCommittedChanges());
        }

        void moveTo(@Nullable UndoPoint newPoint) {
            committedEarlier = isCommitted();
            if (point != null) {
                point.removeUser();
            }
            point = newPoint;
            if (newPoint != null) {
                newPoint.addUser();
            }
        }

        @Override
        public int getSavepointId() throws SQLException {
            if (name != null) {
                throw Messages.savepointHasNo("ID, because it has a name");
            }
            return id;
        }

        @Override
        public String getSavepointName() throws SQLException {
            if (name == null) {
                throw Messages.savepointHasNo("name");
            }
            return name;
        }
    }

    private final RequestConnection request;
    private final ConnectionHandle handle;

    /** The start of the open block and the application's savepoints, oldest first. */
    private final List<Mark> marks = new ArrayList<>();

    /** The start of the open block. Null while auto-commit is on. */
    private @Nullable Mark block;

    private int lastId;

    /**
     * Whether the application has unwrapped an object of the driver. Such an object can run SQL at any time, without
     * this module seeing it.
     */
    private boolean unwrapped;

    /**
     * Whether the open block counts as having changed rows, because an unwrapped object may have written. This is false
     * for a block that {@code commit()} has opened, since the application may never use that block.
     */
    private boolean blockHasUnseenChanges;

    /** Whether {@code close()} was called on the injected connection while the open block had changed rows. */
    private boolean closedWithChanges;

    /**
     * The transaction in which the open block has taken a lock or read from a snapshot. A commit releases the lock and
     * ends the snapshot.
     */
    private @Nullable Transaction protectedIn;

    /** The transaction in which the open block has run SQL such as {@code SET LOCAL}, whose setting a commit ends. */
    private @Nullable Transaction configuredIn;

    /** The transaction in which the open block has run its latest statement. */
    private @Nullable Transaction usedIn;

    Blocks(RequestConnection request, ConnectionHandle handle) {
        this.request = request;
        this.handle = handle;
    }

    /** Places each mark that has no undo point. This method runs before each of the handle's statements. */
    void placeMarks(Transaction transaction) throws SQLException {
        UndoPoint here = null;
        for (int i = 0; i < marks.size(); i++) {
            Mark mark = marks.get(i);
            // A block that was opened before onBegin must not be able to undo onBegin.
            if (mark.place() == null && (mark.insideOnBegin || !request.isInOnBegin())) {
                here = here != null ? here : transaction.setPoint(handle.tally);
                mark.moveTo(here);
            }
        }
    }

    // Blocks

    boolean isOpen() {
        return block != null;
    }

    /** Returns whether the open block has changed rows, so that the application has to commit it or roll it back. */
    boolean isUndecided() {
        UndoPoint start = block == null ? null : block.place();
        return blockHasUnseenChanges || (start != null && start.ownHandleHas(Impact.CHANGES));
    }

    /**
     * Records the locks, the snapshot and the transaction-local settings on which the open block relies from now on.
     */
    void afterStatement(Transaction running, SqlText sql) {
        if (block == null) {
            return;
        }
        usedIn = running;
        if ((running.keepsSnapshot || sql.has(Trait.LOCKS_UNTIL_COMMIT)) && !isCommitted(protectedIn)) {
            protectedIn = running;
        }
        if (sql.has(Trait.SETS_UNTIL_COMMIT) && !isCommitted(configuredIn)) {
            configuredIn = running;
        }
    }

    /**
     * Throws if the request has committed in the middle of the open block, and the SQL may rely on what that commit
     * ended.
     */
    void requireUnbrokenFor(SqlText sql) throws SQLException {
        if (isCommitted(configuredIn)) {
            throw Messages.blockSplit("a transaction-local setting");
        } else if (isCommitted(protectedIn) && sql.impact().isAtLeast(Impact.MAY_CHANGE)) {
            throw Messages.blockSplit("the locks or the snapshot");
        }
    }

    /**
     * Checks whether the coming commit ends a snapshot that the open block has read from. The pool may have set an
     * isolation level that the application has never asked for. Reading the level may cost a round trip, so this check
     * runs only when a commit splits a block.
     */
    void beforeCommit(Transaction running) throws SQLException {
        if (running.equals(usedIn)
                && !running.equals(protectedIn)
                && !isCommitted(protectedIn)
                && running.borrowed.dialect.hasStrictIsolation(running.borrowed.connection)) {
            protectedIn = running;
        }
    }

    private static boolean isCommitted(@Nullable Transaction transaction) {
        return transaction != null && transaction.isCommitted();
    }

    void setAutoCommit(boolean on) {
        if (on && block != null) {
            keep(block);
        } else if (!on && block == null) {
            open();
            blockHasUnseenChanges = unwrapped && !request.isReadOnly();
        }
    }

    void commit() {
        if (block != null) {
            keep(block);
            open();
        }
    }

    void rollback() {
        if (block == null) {
            request.doom(Messages.rollbackOutsideBlock());
            return;
        }
        undo(block);
        endBlock();
        open();
    }

    private void open() {
        block = addMark(null);
        if (unwrapped) {
            request.expectUnseenWork(handle);
        }
    }

    private void keep(Mark start) {
        UndoPoint point = start.place();
        if (closedWithChanges) {
            request.doom(Messages.keptAfterClose());
        } else if (point != null && point.ownHandleHasFailed()) {
            request.doom(Messages.keptFailedBlock());
        }
        endBlock();
    }

    private void endBlock() {
        removeMarksFrom(marks.indexOf(block));
        block = null;
        protectedIn = null;
        configuredIn = null;
        usedIn = null;
        blockHasUnseenChanges = false;
        closedWithChanges = false;
    }

    /** Notes a {@code close()} of the injected connection, which stays open. */
    void ignoreClose() {
        closedWithChanges |= isUndecided();
    }

    /** Undoes the open block, just as a pool rolls back a connection that is closed with uncommitted work. */
    void close() {
        if (block != null) {
            if (isUndecided()) {
                request.warnOfUndoneWork();
            }
            undo(block);
            endBlock();
        }
        removeMarksFrom(0);
    }

    /** Forgets that the block has changed rows, because the whole transaction has been rolled back. */
    void forgetChanges() {
        blockHasUnseenChanges = false;
        closedWithChanges = false;
    }

    boolean hasUnwrapped() {
        return unwrapped;
    }

    void noteUnwrapped() {
        unwrapped = true;
        blockHasUnseenChanges = block != null && !request.isReadOnly();
    }

    // The application's savepoints

    Savepoint setSavepoint(@Nullable String name) throws SQLException {
        Mark mark = addMark(name);
        try {
            request.beforeStatement(handle);
        } catch (SQLException | RuntimeException e) {
            marks.remove(mark);
            mark.moveTo(null);
            throw e;
        }
        return mark;
    }

    /** Returns the latest savepoint that has this name, or null. */
    @Nullable
    Savepoint savepointNamed(@Nullable String name) {
        for (int i = marks.size() - 1; i >= 0 && name != null; i--) {
            if (name.equalsIgnoreCase(marks.get(i).name)) {
                return marks.get(i);
            }
        }
        return null;
    }

    void rollbackTo(@Nullable Savepoint savepoint) throws SQLException {
        if (!(savepoint instanceof Mark mark) || !marks.contains(mark) || mark.isCommitted()) {
            throw request.doom(Messages.unknownSavepoint());
        }
        UndoPoint point = mark.place();
        if (handle.isInjected() && point != null && point.otherHandleHas(Impact.CHANGES)) {
            // Hibernate's doWork gives out the injected connection, so the caller may mean to undo the session's flush.
            request.doom(Messages.savepointSpansOtherWork());
        } else {
            undo(mark);
        }
        removeSavepointsFrom(marks.indexOf(mark) + 1);
    }

    /** Releases a savepoint. Does nothing if the savepoint has already ended with its block. */
    void release(@Nullable Savepoint savepoint) {
        int index = marks.indexOf(savepoint);
        if (index >= 0) {
            removeSavepointsFrom(index);
        }
    }

    /**
     * Removes the savepoints from this index on. The mark of the open block stays, because the block may have begun
     * after one of those savepoints.
     */
    private void removeSavepointsFrom(int first) {
        for (int i = marks.size() - 1; i >= first; i--) {
            if (!marks.get(i).equals(block)) {
                marks.remove(i).moveTo(null);
            }
        }
        request.releaseUnusedPoints(handle);
    }

    // Marks

    private Mark addMark(@Nullable String name) {
        Mark mark = new Mark(++lastId, name, request.isInOnBegin());
        marks.add(mark);
        return mark;
    }

    private void removeMarksFrom(int first) {
        if (first < marks.size()) {
            while (marks.size() > first) {
                marks.remove(marks.size() - 1).moveTo(null);
            }
            request.releaseUnusedPoints(handle);
        }
    }

    private void undo(Mark mark) {
        if (mark.isCommitted()) {
            // The block seemed only to read, so the commit went ahead. But a function or a trigger may have written.
            request.doom(Messages.blockAlreadyCommitted());
        }
        UndoPoint point = mark.place();
        if (point == null) {
            return;
        }
        boolean othersUnwrapped = request.hasUnwrappedHandleOtherThan(handle);
        boolean hasOwnWork = unwrapped || point.ownHandleHas(Impact.FAILS);
        if (!hasOwnWork && (othersUnwrapped || point.otherHandleHas(Impact.READS))) {
            mark.moveTo(null); // there is nothing to undo, and the other handles' work stays
        } else if (othersUnwrapped || point.otherHandleHas(Impact.HOLDS)) {
            request.doom(Messages.undoWouldTakeOthersAlong());
        } else {
            request.rollBackTo(point);
        }
    }
}
