package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import io.github.scopedi.internal.errors.Warnings;
import io.github.scopedi.internal.plan.Plan;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The way into this package. */
public final class Containers {
    private Containers() {}

    /** Has a plan made, which may warn, and starts the container of its widest scope. */
    public static Container start(Function<Warnings, Plan> planning, System.Logger logger, @Nullable Duration timeout) {
        Log log = new Log(logger);
        Plan plan = planning.apply(new Warnings(text -> log.warn(() -> text)));
        return RootContainer.start(new Family(log, timeout), plan);
    }
}
