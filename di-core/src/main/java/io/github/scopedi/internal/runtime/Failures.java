package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the closers of one call threw. Null stands for none, so that a clean close allocates nothing. */
final class Failures {
    private final List<DIException> problems = new ArrayList<>();

    private Failures() {}

    static Failures add(@Nullable Failures earlier, String definition, Throwable thrown) {
        Failures failures = earlier != null ? earlier : new Failures();
        failures.problems.add(LifecycleErrors.closerThrew(definition, thrown).at(List.of(definition), thrown));
        return failures;
    }

    /** Throws the first {@link Error} with the rest suppressed, or else one exception with them all. */
    static void raise(@Nullable Failures failures) {
        if (failures != null) {
            failures.raiseError();
            throw Problem.combine(failures.problems);
        }
    }

    private void raiseError() {
        for (DIException problem : problems) {
            if (problem.getCause() instanceof Error error) {
                throw suppressIn(error);
            }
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
            failures.problems.forEach(exception::addSuppressed);
        }
        return exception;
    }

    private Error suppressIn(Error error) {
        for (DIException problem : problems) {
            Throwable thrown = requireNonNull(problem.getCause());
            if (thrown != error) {
                error.addSuppressed(thrown);
            }
        }
        return error;
    }
}
