package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.support.Failures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Closes containers. {@link #finish} is the closing sequence, and the other methods decide when it runs, and on which
 * thread. {@link ScopeContainer} has the state diagram.
 */
final class Closing {
    /** The states of a container, from open to closed. */
    enum State {
        OPEN,

        /** The container still works, and begins to close as soon as only hidden sub-containers are left. */
        DELETED,

        /** One thread is running the closing sequence. */
        CLOSING,

        /**
         * The closing thread could not wait for a sub-container, because that thread is inside a closer that the
         * sub-container is waiting for. The thread that finishes closing the last sub-container continues the sequence.
         */
        LEFT_TO_SUB_CONTAINER,

        CLOSED;

        boolean isOpen() {
            return this == OPEN || this == DELETED;
        }
    }

    private Closing() {}

    /**
     * Closes a container and everything below it, unless a thread has already begun to close the container.
     *
     * @param cause the failure of the container that is closing this container, or null. This container then fails with
     *     the same cause.
     */
    static void close(ScopeContainer container, @Nullable Throwable cause, Failures failures) {
        if (begin(container)) {
            if (cause != null) {
                container.fail(cause);
            }
            run(container, failures);
        }
    }

    /** Closes a container now if no sub-container is open, and otherwise when the last sub-container has closed. */
    static void delete(ScopeContainer container, Failures failures) {
        Store store = container.store();
        if (store == null) {
            return;
        }
        boolean begun;
        // The lock keeps another thread from opening the first sub-container between the check and the change of state.
        synchronized (store) {
            begun = !container.hasHadSubContainers() && begin(container);
        }
        if (!begun && container.changeState(State.OPEN, State.DELETED)) {
            begun = beginIfDeletedAndIdle(container);
        }
        if (begun) {
            run(container, failures);
        }
    }

    /** Fails and closes a container that could not start, and returns the exception for its caller. */
    static RuntimeException afterFailedStart(ScopeContainer container, Throwable cause, String where) {
        container.fail(cause);
        Failures failures = new Failures();
        close(container, null, failures);
        return failures.suppressIn(
                cause instanceof RuntimeException || cause instanceof Error
                        ? cause
                        : LifecycleErrors.threw(cause, () -> List.of(where)));
    }

    /**
     * Moves the container to {@code CLOSING}, after which it creates nothing. Returns true only on the thread that has
     * changed the state, which then has to close the container.
     */
    private static boolean begin(ScopeContainer container) {
        for (State state = container.state(); state.isOpen(); state = container.state()) {
            if (container.changeState(state, State.CLOSING)) {
                return true;
            }
        }
        return false;
    }

    private static boolean beginIfDeletedAndIdle(ScopeContainer container) {
        return container.subContainers().ifOnlyHiddenLeft(() -> container.changeState(State.DELETED, State.CLOSING));
    }

    /** Runs the closing sequence, on the thread that has moved the container to {@code CLOSING}. */
    private static void run(ScopeContainer container, Failures failures) {
        Store store = requireNonNull(container.store());
        store.seal();
        container.setClosingThread(Thread.currentThread());
        if (container.startup != null) {
            container.startup.debug("Stopping");
        }
        // A running onSuccess action may use a sub-container, so this thread waits before it closes the sub-containers.
        awaitCommit(store);
        if (!container.hasHadSubContainers() || closeSubContainers(container, failures)) {
            finish(container, store, failures);
        }
    }

    /**
     * Closes the container's own objects and runs its callbacks. Then resumes the closing of the containers that were
     * waiting for this container.
     */
    private static void finish(ScopeContainer container, Store store, Failures failures) {
        Listeners listeners = container.listeners();
        Container.Entered entered =
                listeners != null && hasClosingWork(container, store) ? listeners.entered(container) : null;
        try (entered) {
            closeOwn(container, store, failures);
        } finally {
            markClosed(container, store, listeners);
        }
        if (container.startup != null) {
            container.startup.debug("Stopped");
        }
        if (store.lazyScopes != null) {
            store.lazyScopes.release(container.failedWith(), failures);
        }
        if (container.parent != null) {
            resumeIfIdle(container.parent, failures);
        }
    }

    private static boolean hasClosingWork(ScopeContainer container, Store store) {
        return store.newest() != null || container.startup != null || Completion.hasCallbacks(container);
    }

    private static void closeOwn(ScopeContainer container, Store store, Failures failures) {
        if (container.startup != null) {
            container.startup.components.stopHalfStarted(container, failures);
        }
        Ownership.closeStranded(store, container.rollbackCause(), failures);
        closeObjects(container, store, failures);
        Completion completion = store.completion();
        if (completion != null) {
            complete(container, store, completion, failures);
        }
    }

    /**
     * Marks the container as closed. The listeners are notified before the container leaves its parent, because from
     * then on another thread may close the parent.
     */
    private static void markClosed(ScopeContainer container, Store store, @Nullable Listeners listeners) {
        try {
            ContainerListener.Outcome outcome = listeners == null ? null : Completion.outcomeOf(container, store);
            container.markClosed();
            if (listeners != null && outcome != null) {
                listeners.closed(container, outcome);
            }
        } finally {
            container.setClosingThread(null);
            container.membership.leave();
        }
    }

    /**
     * Warns of uncommitted work, and runs the callbacks. The container still holds its session and keeps its parent
     * waiting, because a callback may start a unit of work.
     */
    private static void complete(ScopeContainer container, Store store, Completion completion, Failures failures) {
        if (completion.actions != null && container.warnsOfUncommittedWork()) {
            completion.actions.warnOfOutstanding(container, store);
        }
        Callbacks callbacks = completion.callbacks();
        if (callbacks != null) {
            callbacks.run(completion, failures);
        }
    }

    private static void awaitCommit(Store store) {
        Completion completion = store.completion();
        if (completion != null) {
            CloseWaits.await(completion);
        }
    }

    /**
     * Closes the sub-containers. Returns false if the thread that closes the last sub-container has to run the rest of
     * the sequence.
     */
    private static boolean closeSubContainers(ScopeContainer container, Failures failures) {
        boolean allClosed = true;
        for (SubContainers.Member sub : container.members()) {
            close(sub.container, container.failedWith(), failures);
            allClosed &= CloseWaits.await(sub);
        }
        if (allClosed) {
            return true;
        }
        container.setClosingThread(null);
        container.changeState(State.CLOSING, State.LEFT_TO_SUB_CONTAINER);
        // Other threads may have closed all the sub-containers just before the state changed. None of those threads
        // takes over then, so this thread has to check again.
        return takeOver(container);
    }

    private static boolean takeOver(ScopeContainer container) {
        boolean taken = container
                .subContainers()
                .ifNoneLeft(() -> container.changeState(State.LEFT_TO_SUB_CONTAINER, State.CLOSING));
        if (taken) {
            container.setClosingThread(Thread.currentThread());
        }
        return taken;
    }

    /**
     * Runs the cleanups, newest first. An object is listed after everything that its factory fetched, so the cleanups
     * need sorting only if an object has fetched a dependency after its creation.
     */
    private static void closeObjects(ScopeContainer container, Store store, Failures failures) {
        Cleanup newest = store.newest();
        if (newest != null && newest.older() != null && store.lateEdges() != 0) {
            for (Cleanup cleanup : CloseOrder.of(newest.andOlderUntil(null))) {
                closeObject(cleanup, container, store, failures);
            }
        } else {
            for (Cleanup cleanup = newest; cleanup != null; cleanup = cleanup.older()) {
                closeObject(cleanup, container, store, failures);
            }
        }
    }

    private static void closeObject(Cleanup cleanup, ScopeContainer container, Store store, Failures failures) {
        cleanup.withdraw();
        Completion completion = store.completion();
        boolean committed =
                completion != null && completion.actions != null && completion.actions.hasCompleted(cleanup);
        cleanup.run(container, committed ? null : container.rollbackCause(), failures);
    }

    /** Closes a container that was waiting for its sub-containers, if the last sub-container has closed. */
    static void resumeIfIdle(ScopeContainer container, Failures failures) {
        State state = container.state();
        if (state == State.DELETED) {
            // If an onSuccess action has closed the last sub-container, succeed() calls this method again at its end.
            if (!Completion.isCommittingOnThisThread(container) && beginIfDeletedAndIdle(container)) {
                run(container, failures);
            }
        } else if (state == State.LEFT_TO_SUB_CONTAINER && takeOver(container)) {
            Store store = requireNonNull(container.store());
            // The thread that began the closing may have been unable to wait for the commit.
            awaitCommit(store);
            finish(container, store, failures);
        }
    }

    /** Refuses new sub-containers, and returns whether the open sub-containers ended within the grace period. */
    static boolean drain(ScopeContainer container, Duration grace) {
        container.subContainers().refuseNewRequests();
        container.subContainers().refuseNewHolds();
        return CloseWaits.awaitAll(() -> busyBelow(container), grace);
    }

    private static List<SubContainers.Member> busyBelow(ScopeContainer container) {
        SubmittedUnit.closeDiscarded(container.config.services);
        List<SubContainers.Member> busy = addBusy(container, new ArrayList<>());
        // While this thread was searching, a child's request may have submitted a unit to a container that had already
        // been searched, and then closed. A second search finds that unit.
        return busy.isEmpty() ? addBusy(container, busy) : busy;
    }

    /**
     * Adds the busy containers below a container to the list. A child or a container of a lazy scope does no work of
     * its own, so only the containers that are open below it count as busy.
     */
    private static List<SubContainers.Member> addBusy(ScopeContainer container, List<SubContainers.Member> busy) {
        for (SubContainers.Member sub : container.members()) {
            if (sub.container.startup != null || sub.container.config.isLazy) {
                sub.container.subContainers().refuseNewRequests();
                addBusy(sub.container, busy);
            } else if (!sub.container.hidden) {
                busy.add(sub);
            }
        }
        return busy;
    }
}
