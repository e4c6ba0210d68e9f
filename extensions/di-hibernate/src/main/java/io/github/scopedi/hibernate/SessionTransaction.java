package io.github.scopedi.hibernate;

import io.github.scopedi.jdbc.spi.SharedTransaction;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.hibernate.engine.spi.ActionQueue;
import org.hibernate.event.spi.EventSource;
import org.hibernate.resource.transaction.spi.TransactionObserver;
import org.hibernate.resource.transaction.spi.TransactionStatus;
import org.jspecify.annotations.Nullable;

/**
 * Keeps Hibernate's own transaction in step with the transaction of {@code di-jdbc}.
 *
 * <p>The database commits inside Hibernate's {@code commit()}, so Hibernate updates its caches and calls its listeners
 * with the real outcome. An interceptor or a listener can reach Hibernate's own {@code Transaction} too. If such code
 * commits or rolls back, this class sees the call arrive at the connection, and dooms the transaction.
 *
 * <p>{@link HibernateSession} holds its lock for every call that changes the transaction.
 */
final class SessionTransaction implements TransactionObserver {
    private final EventSource session;
    private final SharedTransaction shared;
    private final List<RuntimeException> listenerFailures = new CopyOnWriteArrayList<>();

    private volatile @Nullable Throwable doomedBy;
    private volatile boolean rollbackOnly;

    /** Whether the container is running Hibernate's commit or rollback. */
    private boolean completing;

    /** Whether the next {@code commit()} of the connection is part of the commit that the container has started. */
    private boolean mayCommit;

    /**
     * Whether the database has committed. Hibernate's {@code commit()} may still throw after that, if a listener
     * throws.
     */
    private boolean committed;

    private @Nullable SQLException commitFailure;

    SessionTransaction(EventSource session, SharedTransaction shared) {
        this.session = session;
        this.shared = shared;
    }

    // The container's side

    /** Begins Hibernate's next transaction, unless a transaction is active. */
    void begin() {
        if (session.isOpen() && !session.getTransaction().isActive()) {
            session.getTransaction().begin();
        }
    }

    /** Flushes the session, unless the transaction can no longer be committed. */
    void flush() {
        requireCommittable();
        session.flush();
        requireCommittable();
    }

    /** Commits. If this method throws, the session has been cleared. */
    void commit() throws SQLException {
        completing = true;
        committed = false;
        commitFailure = null;
        try {
            requireCommittable();
            session.getTransaction().commit();
        } catch (RuntimeException e) {
            if (committed) {
                listenerFailures.add(e);
                return;
            }
            SQLException fromDatabase = commitFailure;
            rollBack();
            // Hibernate wraps the exception in a RollbackException, which would be wrong for a commit whose outcome is
            // unknown.
            if (fromDatabase != null) {
                throw fromDatabase;
            }
            if (!rollbackOnly) {
                doom(e);
                throw e;
            }
        } finally {
            completing = false;
            mayCommit = false;
        }
    }

    /**
     * Has Hibernate clear the session and release its cache locks. {@code di-jdbc} rolls the database back afterwards.
     */
    void rollBack() {
        completing = true;
        try {
            if (session.isOpenOrWaitingForAutoClose()
                    && session.getTransaction().isActive()) {
                session.getTransaction().rollback();
            }
        } catch (RuntimeException e) {
            listenerFailures.add(e);
        } finally {
            completing = false;
        }
        if (session.isOpen()) {
            session.clear(); // Hibernate skips this step if a synchronization has thrown.
        }
    }

    /**
     * Notes that the container will commit nothing more. From now on, Hibernate's own mark for rollback does not fail
     * the request.
     */
    void markRollbackOnly() {
        rollbackOnly = true;
    }

    boolean isRollbackOnly() {
        return rollbackOnly;
    }

    boolean isDoomed() {
        return doomedBy != null || isMarked();
    }

    /** Returns whether a flush and a commit might store something. This method never throws. */
    boolean hasChanges() {
        try {
            ActionQueue actions = session.getActionQueue();
            return actions.hasAnyQueuedActions() || actions.hasBeforeTransactionActions() || session.isDirty();
        } catch (RuntimeException undecided) {
            return true; // The flush will report the problem, if there is one.
        }
    }

    /**
     * Returns what listeners have thrown after a commit or rollback. Such an exception must not change whether the work
     * is stored.
     */
    List<RuntimeException> listenerFailures() {
        return listenerFailures;
    }

    private void requireCommittable() {
        if (!session.isOpen()) {
            throw Errors.closedByApplication();
        }
        if (isDoomed() || rollbackOnly) {
            throw Errors.doomed(doomedBy);
        }
    }

    private boolean isMarked() {
        return session.getTransaction().getStatus() == TransactionStatus.MARKED_ROLLBACK;
    }

    // The application's side

    /** Dooms the transaction, so that every later commit fails with this cause. */
    void doom(Throwable cause) {
        session.markForRollbackOnly();
        if (doomedBy == null && !rollbackOnly) {
            doomedBy = cause;
            shared.doom(cause);
        }
    }

    /**
     * Dooms the transaction with this exception if Hibernate has marked its transaction for rollback. The application
     * may catch the exception, and the failed commit must still report it.
     */
    void doomIfMarked(RuntimeException thrown) {
        if (isMarked()) {
            doom(thrown);
        }
    }

    /**
     * Sets the time-out and starts its clock. Hibernate itself starts the clock only in {@code begin()}, which has run
     * before the application can set a time-out.
     */
    void setTimeout(int seconds) {
        session.getTransaction().setTimeout(seconds);
        if (seconds > 0) {
            session.getJdbcCoordinator().setTransactionTimeOut(seconds);
        }
    }

    // Hibernate's side

    @Override
    public void afterBegin() {}

    /**
     * Runs after Hibernate's last flush, and after the synchronizations, which may have changed entities or doomed the
     * transaction.
     */
    @Override
    public void beforeCompletion() {
        if (completing) {
            requireCommittable();
            if (hasChanges()) {
                session.flush();
            }
            requireCommittable();
            mayCommit = true;
        }
    }

    @Override
    public void afterCompletion(boolean successful, boolean delayed) {}

    void commitConnection() throws SQLException {
        if (!mayCommit) {
            SQLException refusal = Errors.commitByApplication();
            doom(refusal);
            throw refusal;
        }
        mayCommit = false;
        try {
            shared.commit();
            committed = true;
        } catch (SQLException e) {
            commitFailure = e;
            throw e;
        }
    }

    void rollBackConnection() {
        if (!completing) {
            doom(Errors.rollbackRequested("rollback"));
        }
    }
}
