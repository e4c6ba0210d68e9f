package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Initializer;
import io.github.scopedi.internal.plan.Definition.Kind;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.plan.Traits;
import io.github.scopedi.internal.wiring.Recipe;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Starts ready-made objects in stages: all are injected, then all are post-constructed, then each is initialised. */
final class Components {
    private static final int INJECTION = 0;
    private static final int POST_CONSTRUCTION = 1;

    private Components() {}

    /** Returns the nodes to fetch, in order, to start all of a plan's components. */
    static List<Node> stages(Plan plan) {
        List<Node> stages = new ArrayList<>();
        for (int step = INJECTION; step <= POST_CONSTRUCTION; step++) {
            for (Node component : plan.components) {
                stages.add(component.steps.get(step));
            }
        }
        stages.addAll(plan.components);
        return stages;
    }

    /** The factory of a component, of its steps, and of a class's static members. */
    static Object create(Instance made) throws Throwable {
        Node node = made.node;
        Recipe recipe = requireNonNull(node.recipe);
        if (node.kind == Kind.INJECTION || node.kind == Kind.STATICS) {
            recipe.inject(node.kind == Kind.STATICS ? null : node.source, made.evaluate(node.arguments));
            return node.kind;
        }
        made.owner.fetch(node.canonical.steps.get(INJECTION), made);
        if (node.kind == Kind.POST_CONSTRUCTION) {
            recipe.postConstruct(node.source);
            return new AtomicBoolean(); // whether the last stage has begun
        }
        for (Node needed : node.needs) {
            if (needed.canonical.kind == Kind.COMPONENT) {
                made.fetch(needed);
            }
        }
        ((AtomicBoolean) made.owner.fetch(node.steps.get(POST_CONSTRUCTION), made)).set(true);
        return node.source;
    }

    /** After a failed start, has the container close the components for which {@code @PostConstruct} was the start. */
    static void registerPostConstructed(LiveContainer container) {
        for (Node component : container.plan().components) {
            if (container.peek(component.steps.get(POST_CONSTRUCTION)) instanceof AtomicBoolean lastStage
                    && !lastStage.get()
                    && requireNonNull(component.recipe).hasPostConstruct()
                    && !(component.source instanceof Initializer)
                    && container.isOpen()) {
                Traits traits = component.traitsOf(component.source);
                container.register(new Closer(null, component.source, traits, traits.needsClosing), container);
            }
        }
    }
}
