package io.github.scopedi.internal.support;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Collects what the closers and callbacks throw during one call, such as {@code close()}. The messages are built only
 * at the end, so that an exception while building a message cannot make the container skip a closer.
 */
public final class Failures {
    private record Failure(Supplier<String> subject, Throwable thrown, boolean inCallback) {
        DIException explain() {
            String name = subject.get();
            Problem problem = inCallback
                    ? LifecycleErrors.callbackThrew(name, thrown)
                    : LifecycleErrors.closerThrew(name, thrown);
            return problem.at(List.of(name), thrown);
        }
    }

    /** Null until a closer fails. */
    private @Nullable List<Failure> all;

    public void add(Supplier<String> definition, Throwable thrown) {
        add(new Failure(definition, thrown, false));
    }

    private void add(Failure failure) {
        if (all == null) {
            all = new ArrayList<>();
        }
        all.add(failure);
    }

    public boolean isEmpty() {
        return all == null;
    }

    /** Runs a callback, and returns what it has thrown, or null. */
    public @Nullable Throwable attemptCallback(String name, Container.Callback callback) {
        return attempt(name, callback, true);
    }

    /** Runs the step that ends a transaction, and returns what it has thrown, or null. */
    public @Nullable Throwable attemptEnd(String name, Container.Callback end) {
        return attempt(name, end, false);
    }

    /**
     * Runs a step and records what it throws. The interrupt flag is cleared during the step, because an interrupted
     * thread could not borrow or return a connection.
     */
    private @Nullable Throwable attempt(String name, Container.Callback step, boolean isCallback) {
        boolean interrupted = Thread.interrupted();
        try {
            step.run();
            return null;
        } catch (Throwable thrown) {
            interrupted |= thrown instanceof InterruptedException;
            add(new Failure(() -> name, thrown, isCallback));
            return thrown;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /**
     * Throws if there were failures. If any failure is an {@link Error}, the first error is thrown, with the other
     * failures as suppressed exceptions. Otherwise one exception with all the failures is thrown.
     */
    public void throwIfAny() {
        if (all != null) {
            for (Failure failure : all) {
                if (failure.thrown() instanceof Error error) {
                    throw suppressIn(error);
                }
            }
            throw Problem.combine(all.stream().map(Failure::explain).toList());
        }
    }

    /**
     * Adds the failures, as suppressed exceptions, to the earlier failure that made the container close something.
     *
     * @param first a {@link RuntimeException}, which is returned, or an {@link Error}, which is thrown
     */
    public RuntimeException suppressIn(Throwable first) {
        addSuppressedTo(first);
        if (first instanceof Error error) {
            throw error;
        }
        return (RuntimeException) first;
    }

    /** Works like {@link #suppressIn}, but accepts any exception and leaves the throwing to the caller. */
    public void addSuppressedTo(Throwable first) {
        for (Failure failure : all == null ? List.<Failure>of() : all) {
            if (!(first instanceof Error)) {
                first.addSuppressed(failure.explain());
            } else if (failure.thrown() != first) {
                first.addSuppressed(failure.thrown());
            }
        }
    }
}
