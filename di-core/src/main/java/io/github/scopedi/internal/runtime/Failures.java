package io.github.scopedi.internal.runtime;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the closers of one call threw. Null stands for none, so that a clean close allocates nothing. The messages are
 * written only at the end, so that nothing which goes wrong with them skips a closer.
 */
final class Failures {
    private record Failure(Supplier<String> definition, Throwable thrown) {
        DIException explain() {
            String closed = definition.get();
            return LifecycleErrors.closerThrew(closed, thrown).at(List.of(closed), thrown);
        }
    }

    private final List<Failure> all = new ArrayList<>();

    private Failures() {}

    static Failures add(@Nullable Failures earlier, Supplier<String> definition, Throwable thrown) {
        Failures failures = earlier != null ? earlier : new Failures();
        failures.all.add(new Failure(definition, thrown));
        return failures;
    }

    /** Throws the first {@link Error} with the rest suppressed, or else one exception with them all. */
    static void raise(@Nullable Failures failures) {
        if (failures != null) {
            for (Failure failure : failures.all) {
                if (failure.thrown() instanceof Error error) {
                    throw failures.suppressIn(error);
                }
            }
            throw Problem.combine(failures.all.stream().map(Failure::explain).toList());
        }
    }

    /**
     * Ends the closing that followed another failure. That first failure is what the caller gets, with those of closing
     * suppressed.
     *
     * @param explain gives the exception for {@code first}, unless that is an {@link Error}, which is thrown as it is
     */
    static RuntimeException after(Throwable first, @Nullable Failures failures, Supplier<RuntimeException> explain) {
        if (first instanceof Error error) {
            throw failures == null ? error : failures.suppressIn(error);
        }
        RuntimeException exception = explain.get();
        if (failures != null) {
            failures.all.forEach(failure -> exception.addSuppressed(failure.explain()));
        }
        return exception;
    }

    private Error suppressIn(Error error) {
        for (Failure failure : all) {
            if (failure.thrown() != error) {
                error.addSuppressed(failure.thrown());
            }
        }
        return error;
    }
}
