package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Ends a container: first its sub-containers, then its objects, then its place in its parent. */
final class Closing {
    private static final long POLL_NANOS = 500_000;

    private Closing() {}

    /** Closes a container and all below it, unless some thread has begun to. */
    static @Nullable Failures force(LiveContainer container, @Nullable Failures earlier) {
        Object closers = container.beginClosing();
        return closers == LiveContainer.CLOSED ? earlier : finish(container, (Closer) closers, earlier);
    }

    /** Closes a container that was deleted, if no sub-container holds it open. */
    static @Nullable Failures ifIdle(LiveContainer container, SubContainers subs, @Nullable Failures earlier) {
        Object closers = subs.beginClosingIfIdle(container);
        return closers == LiveContainer.CLOSED ? earlier : finish(container, (Closer) closers, earlier);
    }

    private static @Nullable Failures finish(
            LiveContainer container, @Nullable Closer newest, @Nullable Failures earlier) {
        Failures failures = earlier;
        boolean logged = container.realm.debug && container.level() == container.plan().level;
        SubContainers siblings = container.parent == null ? null : container.parent.subs;
        try {
            if (logged) {
                container.realm.log("Stopping " + container.realm.describe(container));
            }
            SubContainers subs = container.subs;
            if (subs != null) {
                failures = closeSubContainers(subs, failures);
            }
            if (CloseOrder.isNewestFirst(container, newest)) {
                for (Closer closer = newest; closer != null; closer = closer.older) {
                    failures = close(container, closer, failures);
                }
            } else {
                for (Closer closer : CloseOrder.of(container, newest)) {
                    failures = close(container, closer, failures);
                }
            }
        } finally {
            if (siblings != null) {
                siblings.remove(container);
            }
            container.endClosing();
        }
        if (logged) {
            container.realm.log("Stopped " + container.realm.describe(container));
        }
        return siblings != null && siblings.deleted
                ? ifIdle(requireNonNull(container.parent), siblings, failures)
                : failures;
    }

    @SuppressWarnings("ThreadPriorityCheck") // the wait is for two stores, so yielding is enough
    private static @Nullable Failures close(LiveContainer container, Closer closer, @Nullable Failures failures) {
        Instance instance = closer.instance;
        if (instance != null) {
            // Its builder publishes it just after registering it, and must not do so after it is withdrawn here.
            while (instance.isBuilding()) {
                Thread.yield();
            }
            instance.setValue(null);
        }
        return closer.close(container.failure(), failures);
    }

    private static @Nullable Failures closeSubContainers(SubContainers subs, @Nullable Failures earlier) {
        Failures failures = earlier;
        for (LiveContainer sub : subs.open()) {
            failures = force(sub, failures);
            if (!sub.hasEnded() && !isClosingOnThisThread(sub)) {
                awaitEnd(sub);
            }
        }
        return failures;
    }

    /** A closer may close an ancestor of its own container, and cannot wait for itself. */
    private static boolean isClosingOnThisThread(LiveContainer container) {
        SubContainers subs = container.subs;
        return container.isClosingOn(Thread.currentThread())
                || (subs != null && subs.open().stream().anyMatch(Closing::isClosingOnThisThread));
    }

    // Waiting polls, here and below, so that the end of a request has nobody to signal.
    private static void awaitEnd(LiveContainer sub) {
        boolean interrupted = false;
        while (!sub.hasEnded()) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(POLL_NANOS);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Refuses new sub-containers, and returns whether the open ones ended in time. */
    static boolean drain(LiveContainer container, Duration grace) {
        long limit = TimeUnit.NANOSECONDS.convert(grace);
        long start = System.nanoTime();
        while (refuseAndCheckBusy(container)) {
            if (System.nanoTime() - start >= limit || Thread.currentThread().isInterrupted()) {
                return false;
            }
            LockSupport.parkNanos(4 * POLL_NANOS);
        }
        return true;
    }

    private static boolean refuseAndCheckBusy(LiveContainer container) {
        SubContainers subs = container.subs();
        subs.refusing = true;
        boolean busy = false;
        for (LiveContainer sub : subs.open()) {
            busy |= sub.level() == container.level() ? refuseAndCheckBusy(sub) : !sub.hidden;
        }
        return busy;
    }
}
