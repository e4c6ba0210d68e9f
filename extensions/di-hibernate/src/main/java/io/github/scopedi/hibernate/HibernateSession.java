package io.github.scopedi.hibernate;

import io.github.scopedi.Container;
import io.github.scopedi.jdbc.spi.SharedTransaction;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Participant;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.spi.EventSource;
import org.jspecify.annotations.Nullable;

/**
 * Manages the Hibernate session of one request. The session is first in use, then ended, and finally closed.
 *
 * <p>The server's thread may commit or end the request while a worker still uses the session. Both threads take the
 * same lock, and the last commit sets {@link #ended} before it releases the lock. So a worker's call either comes
 * before the commit and is stored, or comes after it and throws. The lock is held around JDBC calls, where a monitor
 * would pin a virtual thread.
 *
 * <p>Ending and closing do not wait for the lock, because a worker may hold it while it waits for a row or for the
 * pool. The container ends the participant of {@code di-jdbc} next, which cancels the worker's statement. The worker
 * then rolls back and closes the session in {@link #unlock}.
 *
 * <p>Lazy loading and an entity's own setters pass through no proxy, and take no lock. Hibernate's session therefore
 * stays open from the last commit until the container closes. In that time lazy loading fails with the clear message of
 * {@link #requireNotEnded}, and {@link #close} can still find a changed entity.
 */
final class HibernateSession implements Participant, AutoCloseable {
    /** A call that the application makes on the session. */
    interface Use {
        @Nullable
        Object run() throws Throwable;
    }

    private final ReentrantLock lock = new ReentrantLock();
    private final SharedTransaction shared;
    private final Container container;
    private final EventSource session;
    private final CacheGuard cache;
    private final SessionTransaction transaction;

    /**
     * A listener may call {@code setRollbackOnly()} in the middle of a flush, so the rollback waits for
     * {@link #unlock}.
     */
    private volatile boolean mustRollBack;

    private volatile boolean mustClose;
    private volatile boolean ended;
    private volatile boolean discarded;

    HibernateSession(SessionFactoryImplementor factory, SharedTransaction shared, Container container) {
        this.shared = shared;
        this.container = container;
        session = (EventSource) factory.withOptions()
                .connection(ConnectionProxy.create(shared.openHandle(), this))
                .autoClose(false)
                .openSession();
        cache = new CacheGuard(session, shared);
        transaction = new SessionTransaction(session, shared);
        session.addEventListeners(cache);
        session.getTransactionCoordinator().addObserver(transaction);
        transaction.begin();
    }

    /** Returns Hibernate's own session. */
    EventSource session() {
        return session;
    }

    SessionTransaction transaction() {
        return transaction;
    }

    CacheGuard cache() {
        return cache;
    }

    // Using the session

    @Nullable
    Object use(Use use) throws Throwable {
        lock();
        try {
            requireNotEnded();
            Object result = use.run();
            requireNotDiscarded();
            return result;
        } catch (RuntimeException e) {
            if (!ended) {
                transaction.doomIfMarked(e);
            }
            throw e;
        } finally {
            if (lock.getHoldCount() == 1) {
                cache.afterCall();
            }
            unlock();
        }
    }

    boolean hasEnded() {
        return ended;
    }

    void requireNotEnded() {
        if (ended) {
            throw Errors.ended();
        }
    }

    private void requireNotDiscarded() {
        if (discarded) {
            throw Errors.discarded();
        }
    }

    private void lock() {
        lock.lock();
        cache.check();
    }

    /**
     * Releases the lock. At the end of the outermost call, this method first runs a rollback or a close that had to
     * wait for the call. The loop covers a step that the server's thread requests while the worker is unlocking.
     */
    private void unlock() {
        if (lock.getHoldCount() > 1) {
            lock.unlock();
            return;
        }
        do {
            try {
                takeDeferredSteps();
            } finally {
                lock.unlock();
            }
        } while ((mustRollBack || mustClose) && lock.tryLock());
    }

    private void takeDeferredSteps() {
        if (mustRollBack) {
            mustRollBack = false;
            transaction.rollBack();
            if (!ended) {
                transaction.begin();
            }
        }
        if (mustClose) {
            mustClose = false;
            closeSession();
        }
    }

    // Committing

    @Override
    public boolean hasUncommittedWork() {
        if (ended) {
            return discarded;
        }
        if (!lock.tryLock()) {
            return true; // The other thread may be persisting an entity.
        }
        try {
            if (ended) {
                return discarded;
            }
            return !transaction.isRollbackOnly() && (transaction.isDoomed() || transaction.hasChanges());
        } finally {
            unlock();
        }
    }

    /** Returns false, because the participant of {@code di-jdbc} reports all work that reaches the database. */
    @Override
    public boolean hasCommittedWork() {
        return false;
    }

    @Override
    public void prepare() {
        lock();
        try {
            if (mustCommit()) {
                transaction.flush();
            }
        } catch (RuntimeException e) {
            if (!transaction.isRollbackOnly()) {
                throw e;
            }
        } finally {
            unlock();
        }
    }

    @Override
    public void commit(boolean last) throws SQLException {
        lock();
        try {
            if (mustCommit() && (last || !isStreamingReadOnly())) {
                transaction.commit();
            }
            if (last) {
                ended = true;
            }
        } finally {
            try {
                if (!ended) {
                    transaction.begin(); // Even after a failed commit, an error page may read.
                }
            } finally {
                unlock();
            }
        }
    }

    /**
     * Returns whether the session still takes part in commits, which stops when the session ends or is marked
     * rollback-only.
     */
    private boolean mustCommit() {
        requireNotDiscarded();
        return !ended && !transaction.isRollbackOnly();
    }

    /**
     * Returns whether a read-only transaction has an open stream of results. Hibernate's commit would close the stream,
     * although {@code di-jdbc} never commits such a transaction.
     */
    private boolean isStreamingReadOnly() {
        return shared.isReadOnly()
                && session.getJdbcCoordinator()
                        .getLogicalConnection()
                        .getResourceRegistry()
                        .hasRegisteredResources();
    }

    // Undoing and ending

    @Override
    public void markRollbackOnly() {
        lock();
        try {
            transaction.markRollbackOnly();
            mustRollBack = true;
        } finally {
            unlock();
        }
    }

    @Override
    public void end() {
        boolean locked = lock.tryLock();
        if (!ended) {
            discarded = !transaction.isRollbackOnly() && (!locked || transaction.hasChanges());
            ended = true;
            mustRollBack = true;
        }
        if (locked || lock.tryLock()) {
            unlock();
        }
    }

    /** Closes Hibernate's session, and throws any exception that a listener has thrown after a commit or rollback. */
    @Override
    public void close() {
        end();
        mustClose = true;
        if (lock.tryLock()) {
            unlock();
        }
        throwFirst(transaction.listenerFailures());
    }

    private void closeSession() {
        if (session.isOpen()) {
            if (!discarded && !transaction.isRollbackOnly() && transaction.hasChanges()) {
                Containers.warn(container, Errors.CHANGED_AFTER_END);
            }
            transaction.rollBack(); // Hibernate does not really close a session whose transaction is active.
            session.close();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private static void throwFirst(List<RuntimeException> failures) {
        if (!failures.isEmpty()) {
            RuntimeException first = failures.get(0);
            failures.stream().filter(failure -> failure != first).forEach(first::addSuppressed);
            throw first;
        }
    }

    @Override
    public String toString() {
        return "the Hibernate Session";
    }
}
