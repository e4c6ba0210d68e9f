package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import io.github.scopedi.internal.errors.TransactionErrors;
import io.github.scopedi.internal.support.Failures;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@code afterSuccess} and {@code afterClose} callbacks of one container, in the order in which they were added. An
 * {@code afterSuccess} callback is <i>earned</i> once a {@code succeed()} has completed after it.
 *
 * <p>A thread that adds a callback first makes this object visible, and then reads the container's state. The closing
 * thread changes the state first, and looks for this object afterwards. So the callback is either refused or found. The
 * monitor decides the same question for a callback that is added while the callbacks are running.
 */
final class Callbacks {
    /** So many callbacks on a container that outlives requests were probably meant for the requests. */
    private static final int SUSPICIOUS_COUNT = 100;

    private record Entry(Container.Callback callback, boolean needsSuccess) {}

    private final List<Entry> entries = new ArrayList<>(2);

    /** The number of entries that were added before the latest completed {@code succeed()}. */
    private int earned;

    private boolean finished;

    /** Implements {@link Container#afterSuccess} and {@link Container#afterClose}. */
    static void add(ScopeContainer container, Container.Callback callback, boolean needsSuccess) {
        if (needsSuccess) {
            container.requireRequest("afterSuccess");
        }
        Callbacks callbacks =
                container.requireStore(null).requireCompletion(container.plan()).requireCallbacks();
        // A closer or a callback may still add an afterClose callback. No succeed() can follow any more.
        if (needsSuccess || container.closingThread() != Thread.currentThread()) {
            container.requireOpen(null);
        }
        int count = callbacks.add(new Entry(callback, needsSuccess));
        if (count == 0) {
            throw container.closedError(null);
        }
        if (count == SUSPICIOUS_COUNT && container.request() == null) {
            container
                    .log()
                    .warn(() ->
                            TransactionErrors.callbacksPileUp(container.scope().name(), count));
        }
    }

    /** Returns the new number of callbacks, or zero if the callbacks have already run. */
    private synchronized int add(Entry entry) {
        if (finished) {
            return 0;
        }
        entries.add(entry);
        return entries.size();
    }

    synchronized int count() {
        return entries.size();
    }

    /** Notes that a {@code succeed()} has completed, which began to commit when there were this many callbacks. */
    synchronized void earn(int count) {
        earned = count;
    }

    synchronized boolean areAnyEarned() {
        return entries.stream().limit(earned).anyMatch(Entry::needsSuccess);
    }

    /** Runs the callbacks of a container whose objects have closed. */
    @SuppressWarnings("try") // the frame only has to be closed
    void run(ScopeContainer container, Completion completion, Failures failures) {
        boolean skipped = false;
        try (Container.Entered frame = container.threads().enterCallbacks(container)) {
            int index = 0;
            for (Entry entry = next(index); entry != null; entry = next(++index)) {
                if (entry.needsSuccess() && !isEarned(index)) {
                    skipped = true;
                } else {
                    run(entry, completion, failures);
                }
            }
        }
        if (skipped && completion.warnsOfSkippedCallback(container)) {
            container
                    .log()
                    .warn(() ->
                            TransactionErrors.callbackSkipped(container.scope().name()));
        }
    }

    private static void run(Entry entry, Completion completion, Failures failures) {
        String name = entry.needsSuccess() ? "an afterSuccess callback" : "an afterClose callback";
        Throwable thrown = failures.attemptCallback(name, entry.callback());
        if (thrown != null) {
            completion.markIfCommitted(thrown);
        }
    }

    private synchronized @Nullable Entry next(int index) {
        finished = index == entries.size();
        return finished ? null : entries.get(index);
    }

    private synchronized boolean isEarned(int index) {
        return index < earned;
    }
}
