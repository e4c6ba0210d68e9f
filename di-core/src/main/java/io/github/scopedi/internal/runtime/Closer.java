package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.FailureAction;
import io.github.scopedi.internal.plan.Hooks;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.wiring.Site;
import io.github.scopedi.internal.wiring.Types;
import java.util.List;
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

    /** Null for a resource given to {@code manage}. */
    final @Nullable Node node;

    final Object object;

    /** False if only the {@code onFailure} actions are this container's business. */
    boolean closes;

    @Nullable
    Closer older;

    /** Counts from one, in the order of registration. */
    int position;

    private Closer(@Nullable Instance instance, @Nullable Node node, Object object, boolean closes) {
        this.instance = instance;
        this.node = node;
        this.object = object;
        this.closes = closes;
    }

    static Closer of(@Nullable Instance instance, Node node, Object object, boolean closes) {
        return new Closer(instance, node, object, closes);
    }

    static Closer ofResource(@Nullable Instance instance, AutoCloseable resource) {
        return new Closer(instance, null, requireNonNull(resource, "resource"), true);
    }

    static boolean closesByItself(Object object) {
        return object instanceof AutoCloseable || object instanceof ExecutorService;
    }

    static List<Site> preDestroyOf(@Nullable Node node) {
        boolean isStep = node != null && node.canonical != node;
        return node == null || node.recipe == null || isStep ? List.of() : node.recipe.preDestroy();
    }

    /** Returns whether closing calls the object's own {@code close}, rather than a definition's closer. */
    boolean callsClose() {
        return closes && (node == null || node.hooks.closer == null);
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
        Hooks hooks = node == null ? Hooks.NONE : node.hooks;
        if (cause != null) {
            for (FailureAction<Object> action : hooks.onFailure) {
                failures = attempt(target -> action.run(target, cause), failures);
            }
        }
        if (!closes) {
            return failures;
        }
        List<Site> preDestroy = preDestroyOf(node);
        for (int i = 0; i < preDestroy.size(); i++) {
            failures = attempt(preDestroy.get(i)::invoke, failures);
        }
        if (hooks.closer != null) {
            return attempt(hooks.closer::run, failures);
        }
        boolean closed = node != null
                && node.recipe != null
                && node.recipe.preDestroyCloses()
                && object instanceof AutoCloseable;
        return closed ? failures : attempt(Closer::closeByItself, failures);
    }

    private static void closeByItself(Object object) throws Exception {
        // An executor comes first: from Java 19 it is AutoCloseable, but that close waits without limit.
        if (object instanceof ExecutorService executor) {
            boolean ended = false;
            try {
                executor.shutdown();
                ended = executor.awaitTermination(EXECUTOR_GRACE_SECONDS, TimeUnit.SECONDS);
            } finally {
                if (!ended) {
                    executor.shutdownNow();
                }
            }
        } else if (object instanceof AutoCloseable closeable) {
            closeable.close();
        }
    }

    private @Nullable Failures attempt(Step step, @Nullable Failures failures) {
        boolean interrupted = Thread.interrupted();
        try {
            step.run(object);
            return failures;
        } catch (Throwable thrown) {
            interrupted |= thrown instanceof InterruptedException;
            return Failures.add(failures, node != null ? node.toString() : Types.name(object.getClass()), thrown);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
