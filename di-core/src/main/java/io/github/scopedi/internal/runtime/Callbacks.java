package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.internal.errors.TransactionErrors;
import io.github.scopedi.internal.support.Failures;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@code afterSuccess} and {@code afterClose} callbacks of one container, in the order in which they were added. An
 * {@code afterSuccess} callback is <i>earned</i>, which means that it is due to run, once a {@code succeed()} has
 * committed after the callback was added.
 *
 * <p>The objects of a sub-container write through the request's transaction, so only the request runs an
 * {@code afterSuccess} callback. The callback is also added to each sub-container on the way up to the request, because
 * such a container <i>drops</i> the callback if the container's own work is rolled back.
 *
 * <p>A thread that adds a callback first makes this object visible, and then reads the container's state. The closing
 * thread changes the state first, and looks for this object afterwards. So the callback is either refused or found. For
 * a callback that is added while the callbacks are running, this object's lock gives the same guarantee.
 */
final class Callbacks {
    /** If a container that outlives requests has this many callbacks, they were probably meant for the requests. */
    private static final int SUSPICIOUS_COUNT = 100;

    private static final class Entry {
        final Container.Callback callback;

        /** The container that {@code afterSuccess} was called on. Null for an {@code afterClose} callback. */
        final @Nullable ScopeContainer origin;

        volatile boolean dropped;

        Entry(Container.Callback callback, @Nullable ScopeContainer origin) {
            this.callback = callback;
            this.origin = origin;
        }

        boolean awaitsSuccess() {
            return origin != null && !dropped;
        }

        /** Drops the callback if its origin, or a container between the origin and {@code committed}, has failed. */
        void dropIfFailedBelow(ScopeContainer committed) {
            for (ScopeContainer sub = origin; sub != null && sub != committed; sub = sub.parent) {
                if (sub.failedWith() != null) {
                    dropped = true;
                }
            }
        }
    }

    private final ScopeContainer container;
    private final List<Entry> entries = new ArrayList<>(2);

    /** The number of entries that were added before the latest completed {@code succeed()}. */
    private int earned;

    private boolean finished;

    Callbacks(ScopeContainer container) {
        this.container = container;
    }

    /** Implements {@link Container#afterSuccess}. */
    static void afterSuccess(ScopeContainer container, Container.Callback callback) {
        ScopeContainer request = container.requireRequest("afterSuccess");
        Entry entry = new Entry(callback, container);
        for (ScopeContainer sub = container; sub != request; sub = requireNonNull(sub.parent)) {
            addTo(sub, entry);
        }
        addTo(request, entry); // the request comes last, so that a refused callback cannot run
    }

    /** Implements {@link Container#afterClose}. */
    static void afterClose(ScopeContainer container, Container.Callback callback) {
        addTo(container, new Entry(callback, null));
    }

    private static void addTo(ScopeContainer container, Entry entry) {
        Callbacks callbacks =
                container.requireStore(null).requireCompletion(container.plan()).requireCallbacks(container);
        // A closer or a callback may still add an afterClose callback. An afterSuccess callback is refused, because no
        // succeed() can follow any more.
        if (entry.origin != null || container.closingThread() != Thread.currentThread()) {
            container.requireOpen(null);
        }
        int count = callbacks.add(entry);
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

    /**
     * Adds a callback and returns the new number of callbacks. Returns zero instead if the callbacks have already run.
     */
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

    /** Records that a {@code succeed()} has completed, and so has earned the first {@code count} callbacks. */
    synchronized void earn(int count) {
        for (; earned < count; earned++) {
            entries.get(earned).dropIfFailedBelow(container);
        }
    }

    /** Returns whether an {@code afterSuccess} callback is certain to run. */
    synchronized boolean areAnyEarned() {
        return container.isRequest() && entries.stream().limit(earned).anyMatch(Entry::awaitsSuccess);
    }

    /** Runs the callbacks of a container whose objects have closed. */
    @SuppressWarnings("try") // the frame only has to be closed
    void run(Completion completion, Failures failures) {
        boolean skipped = false;
        try (Container.Entered frame = container.threads().enterCallbacks(container)) {
            int index = 0;
            for (Entry entry = next(index); entry != null; entry = next(++index)) {
                if (entry.origin == null) {
                    run("an afterClose callback", entry, completion, failures);
                } else if (!container.isRequest()) {
                    if (!isEarned(index) && completion.neededOwnCommit(container)) {
                        entry.dropped = true;
                    }
                } else if (entry.awaitsSuccess() && isEarned(index)) {
                    run("an afterSuccess callback", entry, completion, failures);
                } else {
                    skipped |= entry.awaitsSuccess();
                }
            }
        }
        if (skipped && container.warnsOfSkippedCallback()) {
            container
                    .log()
                    .warn(() ->
                            TransactionErrors.callbackSkipped(container.scope().name()));
        }
    }

    private void run(String name, Entry entry, Completion completion, Failures failures) {
        Throwable thrown = failures.attemptCallback(name, entry.callback);
        if (thrown != null) {
            completion.markIfCommitted(thrown);
            container.reportCloseFailure(() -> entry.origin == null ? "afterClose" : "afterSuccess", thrown);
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
