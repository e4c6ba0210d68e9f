package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import io.github.scopedi.internal.plan.Plan;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The way into this package. */
public final class Containers {
    private Containers() {}

    /** Starts the container of a plan's widest scope. */
    public static Container start(Plan plan, System.Logger logger, @Nullable Duration timeout) {
        return RootContainer.start(new Family(new Log(logger), timeout), plan);
    }
}
