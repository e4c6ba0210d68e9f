package io.github.scopedi.internal.support;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Collects what the closers throw during one call, such as {@code close()}. The messages are written only at the end, so
 * that a problem with a message cannot make the container skip a closer.
 */
public final class Failures {
    private record Failure(Supplier<String> definition, Throwable thrown) {
        DIException explain() {
            String closed = definition.get();
            return LifecycleErrors.closerThrew(closed, thrown).at(List.of(closed), thrown);
        }
    }

    /** Null until a closer fails. */
    private @Nullable List<Failure> all;

    public void add(Supplier<String> definition, Throwable thrown) {
        if (all == null) {
            all = new ArrayList<>();
        }
        all.add(new Failure(definition, thrown));
    }

    /** Throws the first {@link Error} with the other failures suppressed, or else one exception with all failures. */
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
        for (Failure failure : all == null ? List.<Failure>of() : all) {
            if (!(first instanceof Error)) {
                first.addSuppressed(failure.explain());
            } else if (failure.thrown() != first) {
                first.addSuppressed(failure.thrown());
            }
        }
        if (first instanceof Error error) {
            throw error;
        }
        return (RuntimeException) first;
    }
}
