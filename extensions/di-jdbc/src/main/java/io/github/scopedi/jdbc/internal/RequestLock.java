package io.github.scopedi.jdbc.internal;

import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Lets one thread at a time use the connection of a request, and no thread once the request has ended. The lock is held
 * during every call to the driver. It is therefore not a monitor, because a monitor would pin a virtual thread.
 *
 * <p>This class decides three races:
 *
 * <ul>
 *   <li>A worker thread writes while the server's thread runs the last commit. That commit
 *       {@linkplain #refuseFurtherUse refuses further use} before it unlocks, so the write is either committed or
 *       refused.
 *   <li>The server's thread ends a request while a worker thread is running a statement. {@link #lockToEnd} cancels the
 *       statement. A cancel that reaches the driver before the statement has no effect, so the cancel is repeated.
 *   <li>The server's thread is still cancelling a statement when that statement returns to the worker thread. The
 *       worker then waits in {@link #statementReturned}. Otherwise the cancel could hit a statement of the connection's
 *       next borrower.
 * </ul>
 */
final class RequestLock {
    private static final long MILLIS_BETWEEN_CANCELS = 100;

    private final ReentrantLock lock = new ReentrantLock();
    private final ReentrantLock cancelling = new ReentrantLock();
    private volatile @Nullable Statement running;
    private volatile boolean waitingForPool;
    private volatile boolean ended;

    /** Takes the lock for a call of the application. */
    void lockForUse() throws SQLException {
        if (!lockUnlessEnded()) {
            throw Messages.ended();
        }
    }

    /** Takes the lock and returns true, unless the request has ended. */
    boolean lockUnlessEnded() {
        if (ended) {
            return false;
        }
        lock.lock();
        if (ended) {
            lock.unlock();
            return false;
        }
        return true;
    }

    void lock() {
        lock.lock();
    }

    void unlock() {
        lock.unlock();
    }

    boolean hasEnded() {
        return ended;
    }

    void refuseFurtherUse() {
        ended = true;
    }

    /**
     * Refuses further use, and takes the lock. Returns false instead if the thread that holds the lock is waiting for
     * the pool. That thread has no connection to clean up, and checks for itself whether the request has ended.
     */
    boolean lockToEnd() {
        ended = true;
        boolean locked = lock.tryLock();
        boolean interrupted = false;
        while (!locked && !waitingForPool) {
            cancel();
            try {
                locked = lock.tryLock(MILLIS_BETWEEN_CANCELS, TimeUnit.MILLISECONDS);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return locked;
    }

    /**
     * Records whether the thread that holds the lock is waiting for the pool. After the wait, that thread must check
     * {@link #hasEnded()}.
     */
    void setWaitingForPool(boolean waiting) {
        waitingForPool = waiting;
    }

    void statementStarts(@Nullable Statement statement) {
        running = statement;
    }

    @SuppressWarnings("LockNotBeforeTry") // the lock is only waited for
    void statementReturned() {
        running = null;
        if (cancelling.isLocked()) {
            cancelling.lock();
            cancelling.unlock();
        }
    }

    /** Cancels the running statement, if there is one. The caller need not hold the lock. */
    void cancel() {
        try {
            cancelIfRunning(running);
        } catch (SQLException | RuntimeException ignored) {
            // The statement then runs to its end, and its work is undone afterwards.
        }
    }

    @SuppressWarnings("ReferenceEquality")
    void cancelIfRunning(@Nullable Statement statement) throws SQLException {
        cancelling.lock();
        try {
            if (statement != null && statement == running) {
                statement.cancel();
            }
        } finally {
            cancelling.unlock();
        }
    }
}
