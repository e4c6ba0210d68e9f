package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Source;
import io.github.scopedi.internal.support.Failures;
import io.github.scopedi.internal.wiring.Recipe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Starts the components of one container, which are the existing objects that were given to {@code Def.component}.
 * There are three stages: all components are injected, then all {@code @PostConstruct} methods run, and then each
 * component is initialised.
 *
 * <p>The last stage is an ordinary {@link Creation}. Each of the first two stages has its own table of {@link Slots},
 * so that the stage runs once, whichever thread or object needs the component first.
 *
 * <p>A component that is not an {@code Initializer} has started once its {@code @PostConstruct} methods have run. From
 * then until its last stage, the component is <i>half-started</i>, and this class has to stop it.
 */
final class Components {
    private final Object[] injected;
    private final Object[] postConstructed;

    /**
     * The half-started components, in the order in which they started. A starting thread and the closing thread may
     * both try to remove a component, under this object's lock. The thread that removes the component is responsible
     * for stopping it.
     */
    private final Map<Node, Cleanup> halfStarted = new LinkedHashMap<>();

    /** How long the first two stages of each component have taken. Empty unless the application has listeners. */
    private final Map<Node, Long> earlyNanos = new HashMap<>();

    private interface Stage {
        void run(Instance instance, Store store) throws Throwable;
    }

    Components(ScopeConfig config) {
        int size = config.plan.components.isEmpty() ? 0 : config.tableSize;
        this.injected = new Object[size];
        this.postConstructed = new Object[size];
    }

    /** Returns the steps that start all the components. */
    List<Runnable> stages(ScopeContainer container) {
        List<Node> all = container.plan().components;
        List<Runnable> steps = new ArrayList<>();
        for (Node component : all) {
            steps.add(() -> inject(container, component, null));
        }
        for (Node component : all) {
            steps.add(() -> postConstruct(container, component, null));
        }
        for (Node component : all) {
            steps.add(() -> container.fetch(component));
        }
        return steps;
    }

    /**
     * Runs the first two stages of a component, and returns the component. From then on, the last stage is responsible
     * for stopping the component.
     */
    static Object prepare(Instance lastStage) {
        ScopeContainer container = lastStage.container;
        Components components = requireNonNull(container.startup).components;
        Node component = lastStage.node();
        components.inject(container, component, lastStage);
        for (Node needed : component.needs()) {
            if (needed.canonical().origin instanceof Origin.Component) {
                lastStage.fetch(container.stateOf(needed));
            }
        }
        components.postConstruct(container, component, lastStage);
        if (components.takeOut(component) == null) {
            container.requireOpen(lastStage); // the closing thread may have taken the component out and stopped it
        }
        return objectOf(component);
    }

    private void inject(ScopeContainer container, Node component, @Nullable Instance dependent) {
        runOnce(injected, container, component, dependent, (instance, store) -> {
            Source[] sources = component.arguments().clone();
            Arrays.setAll(sources, i -> unstarted(sources[i]));
            requireNonNull(component.recipe).inject(objectOf(component), new Deps(instance).evaluate(sources));
        });
    }

    /**
     * Replaces each component in a source with the component's object, because components are injected into each other
     * before any of them has started.
     */
    private static Source unstarted(Source source) {
        if (source instanceof Node node && node.canonical().origin instanceof Origin.Component component) {
            return new Source.Constant(component.object());
        }
        if (source instanceof Source.Maybe maybe) {
            return new Source.Maybe(unstarted(maybe.source()));
        }
        if (source instanceof Source.IfPresent optional) {
            return new Source.IfPresent(unstarted(optional.source()), optional.fallback());
        }
        if (source instanceof Source.Group group) {
            return new Source.Group(
                    group.type(),
                    group.members().stream().map(Components::unstarted).toList(),
                    group.names());
        }
        return source;
    }

    private void postConstruct(ScopeContainer container, Node component, @Nullable Instance dependent) {
        runOnce(postConstructed, container, component, dependent, (instance, store) -> {
            inject(container, component, instance);
            Object object = objectOf(component);
            Recipe recipe = requireNonNull(component.recipe);
            recipe.postConstruct(object);
            LifecycleMethods lifecycle = instance.state.lifecycleOf(object);
            if (recipe.hasPostConstruct() && !lifecycle.startsObject() && Ownership.closerOf(object, store) == null) {
                keepHalfStarted(
                        instance, Ownership.cleanupFor(instance, object, lifecycle, Ownership.Decision.OWNED, store));
            }
        });
    }

    private void keepHalfStarted(Instance instance, @Nullable Cleanup cleanup) {
        if (cleanup == null) {
            return;
        }
        synchronized (this) {
            halfStarted.put(instance.node(), cleanup);
        }
        // The closing thread may have looked for half-started components before this thread added the component.
        if (!instance.container.isOpen() && takeOut(instance.node()) != null) {
            cleanup.reportHolding(instance.container);
            throw Ownership.refuse(cleanup, instance.container, instance);
        }
    }

    private void runOnce(
            Object[] table, ScopeContainer container, Node component, @Nullable Instance dependent, Stage stage) {
        NodeState state = container.stateOf(component);
        while (true) {
            Store store = container.store();
            if (store == null || !container.isOpen()) {
                throw container.closedError(dependent, component.toString());
            }
            Instance done = Slots.find(table, state);
            if (done != null && done.value() != null) {
                if (dependent != null) {
                    dependent.use(done, store); // the component's providers record their edges on that instance
                }
                return;
            }
            Creation.runStep(new Instance(state, container, dependent), table, instance -> {
                runTimed(stage, instance, store);
                return objectOf(component);
            });
        }
    }

    private void runTimed(Stage stage, Instance instance, Store store) throws Throwable {
        CreationTimer timer = CreationTimer.start(instance);
        if (timer == null) {
            stage.run(instance, store);
            return;
        }
        try {
            stage.run(instance, store);
        } catch (Throwable thrown) {
            // If a later stage of the same component has asked for this stage, the later stage reports the failure.
            Instance dependent = instance.dependent();
            if (dependent == null || dependent.state != instance.state) {
                timer.fail(thrown);
                timer.report(false);
            }
            throw thrown;
        }
        long nanos = timer.endStage();
        synchronized (this) {
            earlyNanos.merge(instance.node(), nanos, Long::sum);
        }
    }

    synchronized long nanosOfEarlyStages(Node component) {
        return earlyNanos.getOrDefault(component, 0L);
    }

    private static Object objectOf(Node component) {
        return ((Origin.Component) component.origin).object();
    }

    private synchronized @Nullable Cleanup takeOut(Node component) {
        return halfStarted.remove(component);
    }

    /** Stops the half-started components, newest first. */
    void stopHalfStarted(ScopeContainer container, Failures failures) {
        List<Cleanup> taken;
        synchronized (this) {
            taken = new ArrayList<>(halfStarted.values());
            halfStarted.clear();
        }
        for (int i = taken.size() - 1; i >= 0; i--) {
            taken.get(i).runUnlisted(container, container.failedWith(), failures);
        }
    }
}
