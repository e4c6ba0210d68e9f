package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.support.Log;
import io.github.scopedi.internal.support.Watchdog;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Starts the container that {@code build()} or {@code child} returns. The start fails if a step throws, if the thread
 * is interrupted, if the time limit passes, or if the parent closes. Everything that had started is then closed again.
 */
final class Startup {
    final Components components;

    private final ScopeConfig config;
    private final @Nullable String childName;

    Startup(ScopeConfig config, @Nullable String childName) {
        this.config = config;
        this.childName = childName;
        this.components = new Components(config);
    }

    Container start(ScopeContainer container) {
        debug("Starting");
        Blueprint blueprint = config.plan.blueprint;
        if (blueprint.allowsNarrowerProviders || blueprint.order.hasLazy()) {
            container.threads().trackEntering();
        }
        Duration limit = config.services.startTimeout;
        Watchdog watchdog = null;
        Throwable thrown = null;
        Container.Entered entered = container.enterListeners();
        try (entered) {
            watchdog = limit == null ? null : new Watchdog(limit);
            runSteps(container, watchdog);
        } catch (Throwable e) {
            thrown = e;
        }
        boolean timedOut = watchdog != null && watchdog.stop();
        if (!(thrown instanceof Error) && (timedOut || Thread.currentThread().isInterrupted())) {
            Problem problem = timedOut
                    ? LifecycleErrors.startTimedOut(requireNonNull(limit))
                    : LifecycleErrors.startInterrupted();
            thrown = thrown instanceof DIException step
                    ? problem.at(step.path(), step.getCause() != null ? step.getCause() : step)
                    : problem.at(List.of(), thrown);
        }
        if (thrown != null) {
            throw Closing.afterFailedStart(container, thrown, "starting");
        }
        debug("Started");
        return container;
    }

    private void runSteps(ScopeContainer container, @Nullable Watchdog watchdog) {
        Plan plan = config.plan;
        rememberValuesAndComponents(container.requireStore(null));
        List<Runnable> stages = components.stages(container);
        for (int i = 0; i < stages.size() && mayContinue(container, watchdog); i++) {
            stages.get(i).run();
        }
        for (int i = 0; i < plan.statics.size() && mayContinue(container, watchdog); i++) {
            injectStatics(container, plan.statics.get(i));
        }
        for (int i = 0; i < config.eager.size() && mayContinue(container, watchdog); i++) {
            container.fetch(config.eager.get(i));
        }
        for (int i = 0; i < plan.blueprint.onStart.size() && mayContinue(container, watchdog); i++) {
            try {
                plan.blueprint.onStart.get(i).run(container);
            } catch (Throwable e) {
                List<String> path = List.of("onStart action " + (i + 1));
                throw LifecycleErrors.threw(e, () -> path);
            }
        }
        // The start fails only if the parent has closed. A program that does all its work in an onStart action may
        // close its own container.
        container.requireParentOpen();
    }

    /**
     * Returns false if the start has been cancelled. The watchdog is asked too, because a step may have swallowed the
     * watchdog's interrupt.
     */
    private static boolean mayContinue(ScopeContainer container, @Nullable Watchdog watchdog) {
        container.requireParentOpen();
        return !Thread.currentThread().isInterrupted() && (watchdog == null || !watchdog.hasFired());
    }

    /**
     * Records the values and components before any factory runs, so that a factory which returns such an object does
     * not become its owner.
     */
    private void rememberValuesAndComponents(Store store) {
        for (Node node : config.plan.ownNodes()) {
            if (node.origin instanceof Origin.Value value) {
                store.remember(value.object());
            } else if (node.origin instanceof Origin.Component component) {
                store.remember(component.object());
            }
        }
    }

    private static void injectStatics(ScopeContainer container, Node node) {
        Creation.runStep(new Instance(container.stateOf(node), container, null), null, instance -> {
            requireNonNull(node.recipe).inject(null, new Deps(instance).evaluate(node.arguments()));
            return node.origin.givenClass();
        });
    }

    void debug(String event) {
        Log log = config.services.log;
        if (log.debugging) {
            log.debug(() -> event
                    + (childName == null
                            ? " the " + config.scope + " container"
                            : " the child " + Names.quote(childName)));
        }
    }
}
