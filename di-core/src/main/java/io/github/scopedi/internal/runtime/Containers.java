package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Bindings;
import io.github.scopedi.internal.errors.Warnings;
import io.github.scopedi.internal.plan.Plan;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The way into this package. */
public final class Containers {
    private Containers() {}

    /** Plans and starts the container of the widest scope. */
    public static Container start(
            Bindings bindings, List<Scope> scopes, boolean lastWins, System.Logger logger, @Nullable Duration timeout) {
        Log log = new Log(logger);
        Plan plan = Plan.of(bindings, scopes, lastWins, new Warnings(log));
        return RootContainer.start(new Family(log, timeout), plan);
    }
}
