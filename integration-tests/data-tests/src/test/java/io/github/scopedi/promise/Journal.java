package io.github.scopedi.promise;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.catalina.connector.ClientAbortException;

/** What the application has done for one request, and what it was told. */
final class Journal {
    /**
     * An insert into the request's transaction that has returned normally.
     *
     * @param group the same number for rows that no commit can have separated, or {@link #RACING}
     * @param beforeLastByte whether the insert had returned before anything began that could end the response
     */
    record Row(int id, int group, boolean beforeLastByte, boolean afterRollbackOnly) {}

    /** One unit of work. */
    static final class Unit {
        final String label;
        final boolean isSubmitted;
        final boolean isMeantToFail;
        final List<Integer> rows = new CopyOnWriteArrayList<>();
        volatile Throwable failure;

        Unit(String label, boolean isSubmitted, boolean isMeantToFail) {
            this.label = label;
            this.isSubmitted = isSubmitted;
            this.isMeantToFail = isMeantToFail;
        }
    }

    /** One callback, with the rows that the request had written when the callback was added. */
    static final class Callback {
        final boolean needsSuccess;
        final List<Row> earlierRows;
        final AtomicInteger runs = new AtomicInteger();

        Callback(boolean needsSuccess, List<Row> earlierRows) {
            this.needsSuccess = needsSuccess;
            this.earlierRows = List.copyOf(earlierRows);
        }
    }

    static final int RACING = -1;

    private static final AtomicInteger LAST_REQUEST = new AtomicInteger();

    final int request = LAST_REQUEST.incrementAndGet();
    final List<Step> steps;
    final List<Row> rows = new CopyOnWriteArrayList<>();
    final List<Unit> units = new CopyOnWriteArrayList<>();
    final List<Callback> callbacks = new CopyOnWriteArrayList<>();

    /** The threads that are working for the request, or have been asked to. */
    final AtomicInteger busy = new AtomicInteger();

    final CompletableFuture<Void> clientMayLeave = new CompletableFuture<>();
    final CompletableFuture<Void> clientHasLeft = new CompletableFuture<>();

    volatile boolean hasBegun;
    volatile boolean hasFlushedSuccess;
    volatile boolean responseMayHaveEnded;
    volatile boolean isRollbackOnly;

    /** What has stopped the steps, if anything. */
    volatile Exception thrown;

    Journal(List<Step> steps) {
        this.steps = steps;
    }

    /**
     * Tomcat adds a fault of its own. When a worker's write to a client that has left fails, Tomcat may reuse the response
     * before the worker has recorded the failure there. The next request then gets that exception from its own flush.
     */
    boolean hasFault() {
        return steps.stream().anyMatch(Step::isFault) || thrown instanceof ClientAbortException;
    }
}
