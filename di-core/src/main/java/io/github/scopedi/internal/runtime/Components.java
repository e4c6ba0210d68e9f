package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Source;
import io.github.scopedi.internal.wiring.Recipe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Starts the ready-made objects of one container in stages: all are injected, then all are post-constructed, then each
 * is initialised. The last stage is the making of any other object. The first two have tables of their own, so that each
 * runs once, whoever needs it first.
 *
 * <p>For a component that is no {@code Initializer}, {@code @PostConstruct} is its start. From then until its last stage
 * it is half-started, and it is this class that has to stop it.
 */
final class Components {
    private final Maker owner;
    private final Object[] injected;
    private final Object[] postConstructed;

    /** In the order of starting. Whoever takes one out, under the monitor, answers for it. */
    private final Map<Node, Cleanup> halfStarted = new LinkedHashMap<>();

    private interface Stage {
        void run(Deps deps, Store store) throws Throwable;
    }

    Components(Maker owner) {
        int size = owner.tier.plan.components.isEmpty() ? 0 : owner.tier.tableSize;
        this.owner = owner;
        this.injected = new Object[size];
        this.postConstructed = new Object[size];
    }

    /** Returns the steps that start them all. */
    List<Runnable> stages() {
        List<Node> all = owner.tier.plan.components;
        List<Runnable> steps = new ArrayList<>();
        for (Node component : all) {
            steps.add(() -> inject(component, null));
        }
        for (Node component : all) {
            steps.add(() -> postConstruct(component, null));
        }
        for (Node component : all) {
            steps.add(() -> owner.fetch(component));
        }
        return steps;
    }

    /** Readies a component for its last stage, which takes over the duty to stop it. */
    Object prepare(Deps last) {
        Node component = last.node();
        inject(component, last);
        for (Node needed : component.needs()) {
            if (needed.canonical().origin instanceof Origin.Component) {
                last.fetchDeclared(owner.producerOf(needed));
            }
        }
        postConstruct(component, last);
        if (takeOut(component) == null) {
            owner.requireOpen(last); // or it may have been stopped already
        }
        return objectOf(component);
    }

    private void inject(Node component, @Nullable Deps asker) {
        once(injected, component, asker, (deps, store) -> {
            Source[] sources = component.arguments().clone();
            Arrays.setAll(sources, i -> unstarted(sources[i]));
            requireNonNull(component.recipe).inject(objectOf(component), deps.evaluate(sources));
        });
    }

    /** Components are injected into each other as they are, before any of them has started. */
    private static Source unstarted(Source source) {
        if (source instanceof Node node && node.canonical().origin instanceof Origin.Component component) {
            return new Source.Constant(component.object());
        }
        if (source instanceof Source.Maybe maybe) {
            return new Source.Maybe(unstarted(maybe.source()));
        }
        if (source instanceof Source.Group group) {
            return new Source.Group(
                    group.type(),
                    group.members().stream().map(Components::unstarted).toList(),
                    group.names());
        }
        return source;
    }

    private void postConstruct(Node component, @Nullable Deps asker) {
        once(postConstructed, component, asker, (deps, store) -> {
            inject(component, deps);
            Object object = objectOf(component);
            Recipe recipe = requireNonNull(component.recipe);
            recipe.postConstruct(object);
            Traits traits = new Traits(object, component.hooks, recipe);
            Cleanup cleanup =
                    recipe.hasPostConstruct() && !traits.initializer && Ownership.closerOf(object, store) == null
                            ? Ownership.ofOwned(deps, object, traits, 0, owner.tier.family.log)
                            : null;
            if (cleanup != null) {
                keep(component, cleanup);
            }
            // The closing may have looked before it was kept.
            if (!store.isOpen() && takeOut(component) != null) {
                Failures failures = requireNonNull(cleanup).run(owner.failedWith(), null);
                DIException refusal = owner.closed(deps);
                throw Failures.after(refusal, failures, () -> refusal);
            }
        });
    }

    private void once(Object[] table, Node component, @Nullable Deps asker, Stage stage) {
        while (true) {
            Store store = owner.store();
            if (store == null || !store.isOpen()) {
                throw owner.closed(asker, component.toString());
            }
            Instance done = Slots.find(table, owner.producerOf(component));
            if (done != null && done.value() != null) {
                if (asker != null) {
                    asker.use(done, store); // its providers fetch through that one
                }
                return;
            }
            Deps deps = new Deps(owner.producerOf(component), owner, asker);
            if (owner.claim(table, deps, store)) {
                try {
                    owner.starting(deps, store);
                    stage.run(deps, store);
                    deps.publish(objectOf(component));
                } catch (Throwable thrown) {
                    throw deps.failure(thrown);
                } finally {
                    deps.abandon();
                    owner.ended(deps, store);
                }
            }
        }
    }

    private static Object objectOf(Node component) {
        return ((Origin.Component) component.origin).object();
    }

    private synchronized void keep(Node component, Cleanup cleanup) {
        halfStarted.put(component, cleanup);
    }

    private synchronized @Nullable Cleanup takeOut(Node component) {
        return halfStarted.remove(component);
    }

    /** Stops the half-started ones, the newest first. */
    @Nullable
    Failures stopHalfStarted(@Nullable Failures earlier) {
        List<Cleanup> taken;
        synchronized (this) {
            taken = new ArrayList<>(halfStarted.values());
            halfStarted.clear();
        }
        Failures failures = earlier;
        for (int i = taken.size() - 1; i >= 0; i--) {
            failures = taken.get(i).run(owner.failedWith(), failures);
        }
        return failures;
    }
}
