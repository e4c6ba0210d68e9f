package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The container that {@code build()} or {@code child} gives. It starts, and closes what had started if that fails, is
 * interrupted or takes too long.
 */
final class RootContainer extends LiveContainer {
    private final @Nullable String childName;
    private final Components components = new Components(this);

    private RootContainer(@Nullable Maker parent, Tier tier, @Nullable String childName) {
        super(parent, tier, tier.newStore(parent == null ? null : parent.store()), false);
        this.childName = childName;
    }

    static Container start(Family family, Plan plan) {
        return new RootContainer(null, Tier.of(family, new Producers(plan, null, family.log)), null).start();
    }

    static Container startChild(Maker parent, String name, Plan plan) {
        Tier tier = Tier.of(parent.tier.family, new Producers(plan, parent.tier.producers, parent.tier.family.log));
        return parent.adopt(new RootContainer(parent, tier, name)).start();
    }

    private Container start() {
        debug("Starting");
        if (plan().blueprint.allowsNarrowerProviders || plan().blueprint.order.hasLazy()) {
            entries().use();
        }
        Duration limit = tier.family.startTimeout;
        Watchdog watchdog = null;
        Throwable thrown = null;
        try {
            watchdog = limit == null ? null : new Watchdog(limit);
            runSteps(watchdog);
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
            throw rollBack(thrown, "starting");
        }
        debug("Started");
        return this;
    }

    private void runSteps(@Nullable Watchdog watchdog) {
        Plan plan = plan();
        rememberReadyMade();
        List<Runnable> steps = components.stages();
        for (Node statics : plan.statics) {
            steps.add(() -> injectStatics(statics));
        }
        for (int i = 0; i < steps.size() && !isCancelled(watchdog); i++) {
            steps.get(i).run();
        }
        for (int i = 0; i < tier.eager.size() && !isCancelled(watchdog); i++) {
            fetch(tier.eager.get(i));
        }
        for (int i = 0; i < plan.blueprint.onStart.size() && !isCancelled(watchdog); i++) {
            try {
                plan.blueprint.onStart.get(i).run(this);
            } catch (Throwable e) {
                List<String> path = List.of("onStart action " + (i + 1));
                throw LifecycleErrors.threw(e, () -> path);
            }
        }
    }

    /** Values and components are had by their definitions from the start, so no factory can take them over. */
    private void rememberReadyMade() {
        Store store = store();
        for (Node node : store == null ? List.<Node>of() : plan().ownNodes()) {
            if (node.origin instanceof Origin.Value value) {
                requireNonNull(store).remember(value.object());
            } else if (node.origin instanceof Origin.Component component) {
                requireNonNull(store).remember(component.object());
            }
        }
    }

    private void injectStatics(Node node) {
        Deps deps = new Deps(producerOf(node), this, null);
        Store store = store();
        if (store == null) {
            throw closed(deps);
        }
        try {
            starting(deps, store);
            requireNonNull(node.recipe).inject(null, deps.evaluate(node.arguments()));
        } catch (Throwable thrown) {
            throw deps.failure(thrown);
        } finally {
            deps.abandon();
            ended(deps, store);
        }
    }

    /** The watchdog is asked too, since a step may have swallowed its interrupt. */
    private static boolean isCancelled(@Nullable Watchdog watchdog) {
        return Thread.currentThread().isInterrupted() || (watchdog != null && watchdog.hasFired());
    }

    @Override
    Object prepareComponent(Deps component) {
        return components.prepare(component);
    }

    @Override
    @Nullable
    Failures stopUnlisted(@Nullable Failures earlier) {
        return components.stopHalfStarted(earlier);
    }

    @Override
    boolean idles() {
        return true;
    }

    @Override
    void closingBegins() {
        debug("Stopping");
    }

    @Override
    void closingEnded() {
        tier.producers.forgetObjects();
        debug("Stopped");
    }

    private void debug(String event) {
        if (tier.family.log.debugging) {
            tier.family.log.debug(() -> event
                    + (childName == null ? " the " + scope() + " container" : " the child " + Names.quote(childName)));
        }
    }
}
