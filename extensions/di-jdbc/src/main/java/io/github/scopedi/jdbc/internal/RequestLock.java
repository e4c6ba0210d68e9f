package io.github.scopedi.jdbc.internal;

import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Lets one thread at a time use the connection of a request, and no thread once the request has ended. Every call to the
 * driver is made with this lock held, so the lock is no monitor, which would pin a virtual thread.
 *
 * <p>Three races are decided here:
 *
 * <ul>
 *   <li>A worker writes while the server makes the last commit. That commit {@linkplain #refuseFurtherUse refuses further
 *       use} before it unlocks, so the write is either committed or refused.
 *   <li>The server ends a request whose worker is running a statement. {@link #lockToEnd} cancels the statement. A cancel
 *       that reaches the driver before the statement has no effect, so the cancel is repeated.
 *   <li>A cancel is still on its way when the statement returns. The worker then waits in {@link #statementReturned}, or the
 *       cancel could hit a statement of the connection's next borrower.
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
     * Refuses further use, and takes the lock. Returns false instead if the lock's holder is waiting for the pool. That
     * thread has no connection to clean up, and will see the end by itself.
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

    /** After the wait, the caller must look at {@link #hasEnded()}. */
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
