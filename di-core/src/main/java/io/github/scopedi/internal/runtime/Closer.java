package io.github.scopedi.internal.runtime;

import io.github.scopedi.FailureAction;
import io.github.scopedi.internal.plan.Hooks;
import io.github.scopedi.internal.plan.Traits;
import io.github.scopedi.internal.wiring.Site;
import io.github.scopedi.internal.wiring.Types;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One object that its container has to close, and a cell of that container's list of them, newest first. */
final class Closer {
    private static final long EXECUTOR_GRACE_SECONDS = 5;

    /** One call to the application's code. */
    private interface Step {
        void run(Object object) throws Throwable;
    }

    /** Null if nothing can depend on the object. */
    final @Nullable Instance instance;

    final Traits traits;
    final Object object;

    /** False if only the {@code onFailure} actions are this container's business. */
    boolean closes;

    @Nullable
    Closer older;

    /** Counts from one, in the order of registration. */
    int position;

    Closer(@Nullable Instance instance, Object object, Traits traits, boolean closes) {
        this.instance = instance;
        this.object = object;
        this.traits = traits;
        this.closes = closes;
    }

    /**
     * Runs every step of closing, whatever the others throw.
     *
     * @param cause what the container failed with, if it did
     * @return {@code earlier} with this object's failures added; null while there are none
     */
    @Nullable
    Failures close(@Nullable Throwable cause, @Nullable Failures earlier) {
        Failures failures = earlier;
        Hooks hooks = traits.hooks;
        if (cause != null) {
            for (FailureAction<Object> action : hooks.onFailure) {
                failures = attempt(target -> action.run(target, cause), failures);
            }
        }
        if (!closes) {
            return failures;
        }
        for (Site method : traits.preDestroy) {
            failures = attempt(method::invoke, failures);
        }
        if (hooks.closer != null) {
            return attempt(hooks.closer::run, failures);
        }
        if (!traits.closesItself) {
            return failures;
        }
        return traits.executor
                ? attempt(Closer::shutDown, failures)
                : attempt(closeable -> ((AutoCloseable) closeable).close(), failures);
    }

    private static void shutDown(Object object) throws InterruptedException {
        ExecutorService executor = (ExecutorService) object;
        boolean ended = false;
        try {
            executor.shutdown();
            ended = executor.awaitTermination(EXECUTOR_GRACE_SECONDS, TimeUnit.SECONDS);
        } finally {
            if (!ended) {
                executor.shutdownNow();
            }
        }
    }

    private @Nullable Failures attempt(Step step, @Nullable Failures failures) {
        boolean interrupted = Thread.interrupted();
        try {
            step.run(object);
            return failures;
        } catch (Throwable thrown) {
            interrupted |= thrown instanceof InterruptedException;
            return Failures.add(
                    failures, traits.node != null ? traits.node.toString() : Types.name(object.getClass()), thrown);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
