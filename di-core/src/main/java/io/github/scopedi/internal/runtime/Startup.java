package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Starts a container, and closes what had started if that fails, is interrupted or takes too long. */
public final class Startup {
    private Startup() {}

    public static Container start(Plan plan, System.Logger logger, @Nullable Duration timeout) {
        return start(new LiveContainer(null, plan, new Realm(logger, timeout), 0, false));
    }

    static Container start(LiveContainer container) {
        Realm realm = container.realm;
        if (realm.debug) {
            realm.log("Starting " + realm.describe(container));
        }
        Watchdog watchdog = realm.startTimeout == null ? null : new Watchdog(realm.startTimeout);
        Throwable thrown = null;
        try {
            runSteps(container, watchdog);
        } catch (RuntimeException | Error e) {
            thrown = e;
        }
        boolean timedOut = watchdog != null && watchdog.stop();
        if (!(thrown instanceof Error) && (timedOut || Thread.currentThread().isInterrupted())) {
            Problem problem = timedOut
                    ? LifecycleErrors.startTimedOut(requireNonNull(realm.startTimeout))
                    : LifecycleErrors.startInterrupted();
            thrown = thrown instanceof DIException step
                    ? problem.at(step.path(), step.getCause() != null ? step.getCause() : step)
                    : problem.at(List.of(), thrown);
        }
        if (thrown != null) {
            Components.registerPostConstructed(container);
            throw rollBack(container, thrown);
        }
        if (realm.debug) {
            realm.log("Started " + realm.describe(container));
        }
        return container;
    }

    private static void runSteps(LiveContainer container, @Nullable Watchdog watchdog) {
        Plan plan = container.plan();
        List<Node> nodes = Components.stages(plan);
        nodes.addAll(plan.statics);
        nodes.addAll(List.of(plan.eager(plan.level)));
        for (int i = 0; i < nodes.size() && !isCancelled(watchdog); i++) {
            container.fetch(nodes.get(i));
        }
        for (int i = 0; i < plan.onStart.size() && !isCancelled(watchdog); i++) {
            try {
                plan.onStart.get(i).run(container);
            } catch (Exception e) {
                List<String> path = List.of("onStart action " + (i + 1));
                throw LifecycleErrors.threw(e, () -> path);
            }
        }
    }

    /** The watchdog is asked too, since a step may have swallowed its interrupt. */
    private static boolean isCancelled(@Nullable Watchdog watchdog) {
        return Thread.currentThread().isInterrupted() || (watchdog != null && watchdog.hasFired());
    }

    /** Readies a sub-container that was just opened. */
    static Container prepare(LiveContainer sub, @Nullable Consumer<? super Container> setup) {
        try {
            if (setup != null) {
                setup.accept(sub);
            }
            for (Node node : sub.plan().eager(sub.level())) {
                sub.fetch(node);
            }
            return sub;
        } catch (Throwable thrown) {
            throw rollBack(sub, thrown);
        }
    }

    private static RuntimeException rollBack(LiveContainer container, Throwable cause) {
        container.fail(cause);
        return Failures.after(
                cause,
                Closing.force(container, null),
                () -> cause instanceof RuntimeException unchecked
                        ? unchecked
                        : LifecycleErrors.threw(cause, () -> List.of("the setup of a sub-container")));
    }
}
