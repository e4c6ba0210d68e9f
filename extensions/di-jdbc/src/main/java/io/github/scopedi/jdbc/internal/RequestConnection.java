package io.github.scopedi.jdbc.internal;

import static java.sql.Connection.TRANSACTION_NONE;
import static java.sql.Connection.TRANSACTION_READ_COMMITTED;

import io.github.scopedi.Container;
import io.github.scopedi.jdbc.CommitInDoubtException;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.jdbc.internal.SqlText.Trait;
import io.github.scopedi.jdbc.internal.Transaction.UndoPoint;
import io.github.scopedi.spi.CommittedWork;
import io.github.scopedi.spi.Containers;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The database work of one request or unit of work. This class starts a {@link Transaction} for the first statement,
 * commits or rolls back that transaction, and knows whether the transaction is <i>doomed</i>, which means that it must
 * not be committed. The {@link ConnectionLoan} decides when the pool gets the connection back.
 *
 * <p><i>Unseen work</i> is SQL that this class cannot observe, because the application runs it through a LOB or an
 * unwrapped object of the driver.
 *
 * <p>The caller holds the {@link RequestLock}, except for the two methods that say otherwise.
 */
final class RequestConnection {
    private static final int SECONDS_TO_VALIDATE = 5;

    final Container container;
    final ModuleOptions options;
    final RequestLock lock = new RequestLock();
    final ConnectionLoan loan;

    /** The open handles. */
    private final List<ConnectionHandle> handles = new ArrayList<>(2);

    private @Nullable Transaction transaction;

    /**
     * Why the request cannot commit. Unlike the failure of a statement, this reason stays when a block is rolled back.
     */
    private @Nullable Throwable doom;

    /**
     * Why statements are refused. A statement is refused if it would run without the settings that the application has
     * asked for.
     */
    private @Nullable Throwable refusal;

    /**
     * The SQL settings that the module's own rollback has undone without the application's knowledge. The next
     * transaction runs that SQL again.
     */
    private List<SqlText> undoneSettings = List.of();

    /**
     * The last handle that handed out a LOB or an object of the driver. While this field is set, a transaction is
     * always running, so that unseen work is never auto-committed.
     */
    private @Nullable ConnectionHandle unseenWorkHandle;

    private boolean inOnBegin;
    private boolean rollbackOnly;
    private volatile boolean hasUncommittedWork;
    private volatile boolean hasCommittedWork;

    RequestConnection(Container container, ModuleOptions options, ConnectionSource source) {
        this.container = container;
        this.options = options;
        this.loan = new ConnectionLoan(container, options, source, lock);
    }

    /**
     * Returns whether there is work to commit or, after the request has ended, whether work was discarded. Needs no
     * lock.
     */
    boolean hasUncommittedWork() {
        return hasUncommittedWork;
    }

    /** Returns whether a commit has stored, or may have stored, some of the request's work. Needs no lock. */
    boolean hasCommittedWork() {
        return hasCommittedWork;
    }

    private void setTransaction(@Nullable Transaction running) {
        transaction = running;
        hasUncommittedWork = !rollbackOnly && (doom != null || (running != null && !running.readOnly));
    }

    boolean isReadOnly() {
        return transaction != null && transaction.readOnly;
    }

    boolean isRollbackOnly() {
        return rollbackOnly;
    }

    boolean isInOnBegin() {
        return inOnBegin;
    }

    boolean mayHaveChangedRows() {
        return transaction != null
                && !transaction.readOnly
                && (unseenWorkHandle != null || transaction.mayHaveChangedRows());
    }

    // Handles

    void add(ConnectionHandle handle) {
        handles.add(handle);
    }

    void remove(ConnectionHandle handle) {
        countUnseenWork(handle);
        handles.remove(handles.lastIndexOf(handle));
        returnConnectionIfIdle();
    }

    private void countUnseenWork(ConnectionHandle handle) {
        if (transaction != null && handle.blocks.hasUnwrapped()) {
            transaction.count(handle.tally, Impact.MAY_CHANGE);
        }
    }

    boolean hasUnwrappedHandleOtherThan(ConnectionHandle handle) {
        return unseenWorkHandle != null
                && handles.stream().anyMatch(other -> !other.equals(handle) && other.blocks.hasUnwrapped());
    }

    void warnOfUndoneWork() {
        if (!rollbackOnly) {
            Containers.warn(container, Messages.UNDONE_BY_CLOSE);
        }
    }

    /** Returns the setters that the handle's statements need, which include those of {@code onBegin}. */
    Map<String, Setter> settersOf(ConnectionHandle handle) {
        HandleSettings defaults = transaction == null ? null : transaction.onBeginSettings;
        return defaults == null ? handle.settings.setters : handle.settings.settersOver(defaults);
    }

    // Statements

    /**
     * Starts the transaction early, and so runs {@code onBegin}, if the database resolves table names when a statement
     * is prepared. An {@code onBegin} action may choose the schema of those tables.
     */
    void beforePreparing(ConnectionHandle handle) throws SQLException {
        if (transaction == null
                && refusal == null
                && !options.onBegin().isEmpty()
                && loan.borrow().dialect.resolvesNamesWhenPreparing()) {
            begin(handle);
        }
    }

    /**
     * Returns the running transaction, which is started if necessary, and prepares the transaction for a statement of
     * the handle.
     */
    Transaction beforeStatement(ConnectionHandle handle) throws SQLException {
        if (refusal != null) {
            throw Messages.refused(refusal);
        }
        checkProcedureCall();
        leaveReadOnlyFor(handle);
        Transaction running = transaction != null ? transaction : begin(handle);
        int level = handle.settings.isolation;
        if (level != TRANSACTION_NONE && level > running.borrowed.isolation()) {
            throw Messages.isolationTooLate();
        }
        try {
            handle.blocks.placeMarks(running);
            running.borrowed.apply(settersOf(handle));
        } catch (SQLException e) {
            statementFailed(handle, e);
            throw e;
        }
        return running;
    }

    /**
     * Runs before SQL releases a named lock. On a plain pool, the writes that the lock guards are already committed by
     * then. Here the commit is still to come, so the lock has to last longer.
     */
    void beforeUnlocking(Transaction running) throws SQLException {
        if (rollbackOnly || !mayHaveChangedRows()) {
            return;
        }
        if (running.borrowed.dialect == Dialect.POSTGRESQL) {
            SessionState.holdAdvisoryLocksUntilCommit(running.borrowed.connection);
        } else if (running.borrowed.dialect == Dialect.MARIADB) {
            loan.warnOnce(Messages.UNLOCKED_BEFORE_COMMIT); // MariaDB has no named lock that ends with the transaction
        }
    }

    /** Notes that SQL has been sent, whether or not it has succeeded. */
    void afterStatement(ConnectionHandle handle, Transaction running, SqlText sql, Impact impact) {
        running.count(handle.tally, impact);
        handle.blocks.afterStatement(running, sql);
        if (sql.has(Trait.COMMITS_IMPLICITLY)
                && !running.readOnly
                && !running.borrowed.dialect.isFullyTransactional()) {
            hasCommittedWork = true;
        }
        if (!inOnBegin) {
            running.hasSeenWork = true;
            loan.afterStatement(running.borrowed, sql);
        }
    }

    /** Notes SQL that has changed a setting, so that the SQL can run again if a rollback undoes the setting. */
    void afterSetting(Transaction running, SqlText sql) {
        if (!inOnBegin && running.borrowed.dialect.isFullyTransactional()) {
            running.settings.add(sql);
        }
    }

    /** Notes that the database has, or may have, refused a statement. */
    void statementFailed(ConnectionHandle handle, Throwable thrown) {
        Throwable error = SqlStates.mostSevereError(thrown);
        if (SqlStates.isConflict(error)) {
            CommittedWork.markIfAny(container, error);
        }
        Dialect dialect = loan.dialect();
        if (SqlStates.endsOnlyTheStatement(error) && dialect != null && !dialect.abortsOnError()) {
            return;
        }
        if (transaction != null) {
            transaction.countFailure(handle.tally, error);
        } else {
            doomBy(error);
        }
    }

    /**
     * Notes that closing a statement or its result has failed. MariaDB reads the remaining results then, which may
     * include an error. {@code close()} never throws, so the application cannot handle even an error that is otherwise
     * harmless.
     */
    void closeFailed(ConnectionHandle handle, Exception thrown) {
        if (transaction != null) {
            transaction.countFailure(handle.tally, thrown);
        }
    }

    /** Finds out whether the last statement was a stored procedure that has ended the transaction. */
    private void checkProcedureCall() {
        Transaction running = transaction;
        ImplicitEndDetector call = running == null ? null : running.procedureCall;
        if (running == null || call == null) {
            return;
        }
        running.procedureCall = null; // checked this late, so that the caller could first read the results and warnings
        try {
            running.borrowed.requireNoUnreadError();
            if (running.failure() == null && call.hasTransactionEnded()) {
                hasCommittedWork = true;
                if (call.hasSeenRollback()) {
                    doom(Messages.rolledBackInProcedure());
                }
            }
        } catch (SQLException e) {
            doomBy(e);
        }
    }

    /**
     * Notes the failure of a call that usually does not reach the database, such as a getter that is given a wrong
     * column.
     */
    void callFailed(ConnectionHandle handle, SQLException thrown) {
        if (transaction != null && (SqlStates.endsTheTransaction(thrown) || probeForAbort(transaction) != null)) {
            statementFailed(handle, thrown);
        }
    }

    /** Returns PostgreSQL's error if a failure that this class has not seen has aborted the transaction. */
    private static @Nullable SQLException probeForAbort(Transaction running) {
        BorrowedConnection borrowed = running.borrowed;
        try {
            if (borrowed.dialect.abortsOnError() && running.failure() == null) {
                borrowed.dialect.hasWork(borrowed.connection);
            }
            return null;
        } catch (SQLException e) {
            return e;
        }
    }

    /** Dooms the transaction for one of this module's reasons, and returns the reason. */
    SQLException doom(SQLException reason) {
        if (transaction != null && transaction.failure() != null && reason.getCause() == null) {
            reason.initCause(transaction.failure()); // canRetry looks for a conflict among the causes
        }
        doomBy(reason);
        return reason;
    }

    void doomBy(Throwable reason) {
        doom = doom != null ? doom : reason;
        setTransaction(transaction);
    }

    // Beginning

    private Transaction begin(ConnectionHandle starter) throws SQLException {
        BorrowedConnection borrowed = loan.borrow();
        loan.startUsing();
        int asked = starter.settings.isolation;
        for (ConnectionHandle handle : handles) {
            asked = Math.max(asked, handle.settings.isolation);
        }
        boolean keepsSnapshot = Math.max(asked, options.isolation()) > TRANSACTION_READ_COMMITTED;
        Transaction started = new Transaction(borrowed, options.readOnly() || starter.settings.readOnly, keepsSnapshot);
        try {
            if (!options.onBegin().isEmpty()) {
                // A handle without a setter has to get the value that onBegin leaves, and not an older one.
                borrowed.undoSetters();
            }
            borrowed.begin(
                    asked == TRANSACTION_NONE ? options.isolation() : atLeastTheDefaultLevel(asked), started.readOnly);
        } catch (SQLException | RuntimeException e) {
            doomBy(e);
            abandonConnection();
            throw e;
        }
        setTransaction(started);
        if (unseenWorkHandle != null || !options.onBegin().isEmpty() || !undoneSettings.isEmpty()) {
            started.count(new Tally(), Impact.READS); // from now on a block needs a savepoint
            prepareSession(started);
        }
        return started;
    }

    private int atLeastTheDefaultLevel(int level) throws SQLException {
        int moduleLevel = options.isolation();
        return Math.max(
                level,
                moduleLevel != TRANSACTION_NONE ? moduleLevel : loan.borrow().pooledIsolation());
    }

    @SuppressWarnings("try") // entering the container makes the joining DataSource use this transaction
    private void prepareSession(Transaction started) throws SQLException {
        inOnBegin = true;
        HandleSettings settings = new HandleSettings();
        settings.readOnly = started.readOnly;
        started.onBeginSettings = settings;
        ConnectionHandle connection = ConnectionHandle.forOnBegin(this, settings);
        try (Container.Entered entered = container.enter()) {
            for (JdbcModule.Begin action : options.onBegin()) {
                action.run(connection, container);
            }
            connection.blocks.setAutoCommit(true);
            inOnBegin = false;
            repeatUndoneSettings(connection);
        } catch (SQLException | RuntimeException | Error e) {
            SQLException reason = inOnBegin ? Messages.onBeginFailed() : Messages.settingLost();
            reason.initCause(e);
            refusal = doom(reason);
            throw e;
        } finally {
            inOnBegin = false;
            connection.dispose();
        }
    }

    private void repeatUndoneSettings(Connection connection) throws SQLException {
        for (SqlText setting : undoneSettings) {
            try (Statement statement = connection.createStatement()) {
                statement.execute(setting.sql());
            }
        }
        undoneSettings = List.of();
    }

    // Isolation and read-only mode

    int isolationFor(ConnectionHandle handle) throws SQLException {
        return transaction != null
                ? transaction.borrowed.isolation()
                : atLeastTheDefaultLevel(handle.settings.isolation);
    }

    void setIsolation(ConnectionHandle handle, int level) throws SQLException {
        leaveReadOnlyFor(handle);
        if (transaction != null && level > transaction.borrowed.isolation() && !endIfUntouched(transaction)) {
            throw Messages.isolationTooLate();
        }
        handle.settings.isolation = level;
        resumeUnseenWork();
    }

    void setReadOnly(ConnectionHandle handle, boolean readOnly) throws SQLException {
        handle.settings.readOnly = readOnly;
        leaveReadOnlyFor(handle);
        if (readOnly && transaction != null && !transaction.readOnly) {
            endIfUntouched(transaction);
        }
        resumeUnseenWork();
    }

    private void leaveReadOnlyFor(ConnectionHandle handle) {
        if (isReadOnly() && !options.readOnly() && !handle.settings.readOnly && !inOnBegin) {
            rollBackBehindTheScenes();
        }
    }

    // Unseen work

    /** Notes that the application has a LOB or an object of the driver, which may run SQL at any time. */
    void allowUnseenWork(ConnectionHandle handle) throws SQLException {
        Transaction running = beforeStatement(handle);
        running.count(handle.tally, Impact.READS);
        loan.keep();
        if (!inOnBegin) {
            unseenWorkHandle = handle;
        }
    }

    /**
     * Starts the transaction and the handle's block now, because unseen work does not pass through
     * {@link #beforeStatement}, which would start them.
     */
    void expectUnseenWork(ConnectionHandle handle) {
        try {
            beforeStatement(handle);
        } catch (SQLException | RuntimeException e) {
            doomBy(e);
        }
    }

    private void resumeUnseenWork() {
        if (unseenWorkHandle != null && transaction == null) {
            expectUnseenWork(unseenWorkHandle);
            for (ConnectionHandle handle : List.copyOf(handles)) {
                if (handle.blocks.hasUnwrapped()) {
                    expectUnseenWork(handle);
                }
            }
        }
    }

    /**
     * Ends a transaction that was started only for unseen work, if the database says that no such work has been done.
     * Jdbi's plugin for PostgreSQL, for example, unwraps each connection before the application can set an isolation
     * level.
     */
    private boolean endIfUntouched(Transaction running) throws SQLException {
        if (inOnBegin || running.readOnly || hasWork(running)) {
            return false;
        }
        running.borrowed.commit(); // a rollback would undo a setting
        running.ended(false);
        setTransaction(null);
        return true;
    }

    private boolean hasWork(Transaction running) {
        try {
            return running.hasSeenWork
                    || running.failure() != null
                    || running.borrowed.dialect.hasWork(running.borrowed.connection);
        } catch (SQLException e) {
            return true;
        }
    }

    // Undoing

    void rollBackTo(UndoPoint point) {
        Transaction running = transaction;
        if (running == null) {
            return;
        }
        try {
            if (point.isStartOfTransaction()) {
                running.borrowed.rollBack();
                running.ended(false);
                setTransaction(null);
                resumeUnseenWork();
            } else {
                running.rollBackTo(point);
            }
        } catch (SQLException | RuntimeException e) {
            // After a deadlock MariaDB has no savepoint left. The deadlock is then the cause that matters.
            SQLException reason = doom(Messages.undoFailed());
            if (reason.getCause() == null) {
                reason.initCause(e);
            }
        }
    }

    void releaseUnusedPoints(ConnectionHandle handle) {
        checkProcedureCall();
        try {
            if (transaction != null) {
                transaction.releaseUnusedPoints();
            }
        } catch (SQLException e) {
            statementFailed(handle, e);
        }
    }

    void markRollbackOnly() {
        rollbackOnly = true;
        if (!loan.hasLostSessionState() && undoneSettings.stream().allMatch(RequestConnection::isRepeatable)) {
            refusal = null;
        }
        rollBackBehindTheScenes();
        setTransaction(null);
        handles.forEach(handle -> handle.blocks.forgetChanges());
        resumeUnseenWork();
    }

    /**
     * Rolls back although no handle has asked for that. The application does not know of the rollback, so this method
     * remembers the failed statement and the settings that the rollback undoes.
     */
    private void rollBackBehindTheScenes() {
        Transaction running = transaction;
        if (running == null) {
            return;
        }
        if (running.failure() != null) {
            doomBy(Messages.statementFailed(running.failure()));
        }
        if (!running.settings.isEmpty()) {
            undoneSettings = running.settings;
            if (!undoneSettings.stream().allMatch(RequestConnection::isRepeatable)) {
                refusal = doom(Messages.settingLost());
            }
        }
        running.ended(false);
        setTransaction(null);
        try {
            running.borrowed.rollBackUnasked();
        } catch (SQLException | RuntimeException e) {
            abandonConnection();
        }
    }

    private static boolean isRepeatable(SqlText sql) {
        return sql.setting() == SqlText.Setting.REPEATABLE;
    }

    /**
     * Gives up a connection that seems broken. A later statement, such as a query for an error page, borrows another
     * connection.
     */
    private void abandonConnection() {
        unseenWorkHandle = null;
        loan.giveBack();
        if (loan.hasLostSessionState()) {
            refusal = doom(Messages.settingLost());
        }
    }

    // Committing

    /** Throws if the commit is certain to fail. */
    void prepare() throws SQLException {
        if (unseenWorkHandle != null && transaction != null && !transaction.readOnly && !lock.hasEnded()) {
            SQLException abort = probeForAbort(transaction);
            if (abort != null) {
                transaction.countFailure(unseenWorkHandle.tally, abort);
            }
        }
        requireCommittable();
    }

    private void requireCommittable() throws SQLException {
        if (lock.hasEnded()) {
            if (hasUncommittedWork) {
                throw Messages.discarded(doom);
            }
            return;
        }
        if (inOnBegin) {
            throw Messages.committingNotAllowed();
        }
        checkForUnreportedErrors();
        if (doom != null) {
            throw Messages.doomed(doom);
        }
        if (transaction != null && transaction.failure() != null) {
            throw Messages.statementFailed(transaction.failure());
        }
        for (ConnectionHandle handle : handles) {
            if (handle.blocks.isUndecided()) {
                throw doom(Messages.undecidedBlock());
            }
        }
    }

    private void checkForUnreportedErrors() {
        if (transaction != null && !transaction.readOnly) {
            try {
                checkProcedureCall();
                transaction.borrowed.requireNoUnreadError();
            } catch (SQLException e) {
                doomBy(e);
            }
        }
    }

    /**
     * Commits, unless the transaction is read-only. The caller then either ends the request or calls {@link #pause}.
     */
    void commit() throws SQLException {
        requireCommittable();
        Transaction running = transaction;
        if (running == null || running.readOnly || lock.hasEnded()) {
            return;
        }
        try {
            for (ConnectionHandle handle : handles) {
                handle.blocks.beforeCommit(running);
            }
        } catch (SQLException e) {
            doomBy(e);
            throw Messages.doomed(e);
        }
        boolean mayStoreRows = mayHaveChangedRows();
        try {
            running.borrowed.commit();
        } catch (SQLException | RuntimeException e) {
            SQLException failure = e instanceof SQLException sql && !isInDoubt(sql, running.borrowed.connection)
                    ? sql
                    : new CommitInDoubtException(e);
            hasCommittedWork |= failure instanceof CommitInDoubtException;
            doomBy(failure);
            rollBackBehindTheScenes();
            resumeUnseenWork();
            throw failure;
        }
        hasCommittedWork |= mayStoreRows;
        for (ConnectionHandle handle : handles) {
            countUnseenWork(handle);
        }
        running.ended(true);
        setTransaction(null);
    }

    private static boolean isInDoubt(SQLException failure, Connection connection) {
        if (SqlStates.isRefusedCommit(failure)) {
            return false;
        }
        try {
            // A trigger may refuse a commit with any state. The connection is then still alive.
            return SqlStates.isUnknownOutcome(failure) || !connection.isValid(SECONDS_TO_VALIDATE);
        } catch (SQLException | RuntimeException e) {
            return true;
        }
    }

    /**
     * Runs after a commit that is not the request's last commit. The pool gets the connection back as soon as the
     * request can do without it.
     */
    void pause() {
        resumeUnseenWork();
        loan.stopUsing();
        returnConnectionIfIdle();
    }

    void returnConnectionIfIdle() {
        boolean needsTransaction =
                transaction != null && !rollbackOnly && (!transaction.readOnly || transaction.keepsSnapshot);
        if (!needsTransaction && !inOnBegin && loan.isIdle()) {
            rollBackBehindTheScenes();
            loan.giveBack();
        }
    }

    /** Undoes what has not been committed, and returns the connection for good. */
    void end() {
        Transaction running = transaction;
        if (running != null) {
            hasUncommittedWork = hasUncommittedWork && (doom != null || hasWork(running));
            running.ended(false);
            transaction = null;
        }
        unseenWorkHandle = null;
        loan.giveBack();
    }
}
