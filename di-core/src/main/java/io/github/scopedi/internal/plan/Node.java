package io.github.scopedi.internal.plan;

import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Definition.Kind;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.internal.wiring.TypeKey;
import io.github.scopedi.internal.wiring.Types;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A definition in one plan: its scope, its slot and what it needs. The planner fills it in before any container can see
 * it. After that only {@link #learn} and {@link #traitsOf} change it.
 */
public final class Node implements Source {
    /** The level and the home of an object that goes with its asker. */
    public static final int FLOATING = -1;

    /** The most definitions that one chain of dependencies may have. */
    public static final int MAX_DEPTH = 500;

    private static final Node[] NO_NODES = {};
    private static final Source[] NO_SOURCES = {};

    public final Definition<?> definition;
    public final Plan plan;
    final TypeKey key;
    final List<TypeKey> keys;

    /** The class of its own key; for a typeless one {@code void}, which is assignable to no other class. */
    public final Class<?> declaredClass;

    /** The factory, the object or the alias's target. */
    public final Object source;

    /** What a factory method is called on. */
    public final @Nullable Object holder;

    /** The definition's, except that a component's second name is an alias. */
    public Kind kind;

    public Hooks hooks;

    /** The index of its scope. */
    public int level = FLOATING;

    /** Which container owns the object: the one that {@link Plan#home} gave the same number. */
    public int home = FLOATING;

    /** Whether a container keeps the object in a slot. */
    public boolean shared;

    public int slot;
    public @Nullable Recipe recipe;

    /** One for each point of the recipe; for an alias, its target. */
    public Source[] arguments = NO_SOURCES;

    /** The node whose object this is: itself, but for an alias or a component's step. */
    public Node canonical = this;

    /** For a component: the steps that inject and post-construct it. */
    public List<Node> steps = List.of();

    /** What must exist before it can be made; that is, not what it has a provider for. */
    public List<Node> needs = List.of();

    /** For a registry type: what first asked for it while it was being checked. */
    @Nullable
    Node wantedBy;

    /** Of the last object that it made. They are immutable, so a race only works them out again. */
    private @Nullable Traits traits;

    @SuppressWarnings("VolatileArrayField") // replaced whole, never changed
    private volatile Node[] dependencies = NO_NODES;

    Node(Definition<?> definition, Plan plan) {
        this.definition = definition;
        this.plan = plan;
        this.key = definition.parts.key;
        this.keys = definition.keys();
        this.declaredClass = key.hasType() ? Types.raw(key.type()) : void.class;
        this.source = definition.parts.source;
        this.holder = definition.parts.holder;
        this.kind = definition.parts.kind;
        this.hooks = definition.parts.hooks;
    }

    /** Returns all that it is known to use. Callers must not change the array. */
    public Node[] dependencies() {
        return dependencies;
    }

    void declare(Collection<Node> declared) {
        dependencies = declared.toArray(NO_NODES);
    }

    /** Notes that it fetched another node, which for a lambda cannot be known sooner. */
    public void learn(Node dependency) {
        if (!uses(dependency)) {
            add(dependency);
        }
    }

    private boolean uses(Node dependency) {
        for (Node known : dependencies) {
            if (known == dependency) {
                return true;
            }
        }
        return false;
    }

    private synchronized void add(Node dependency) {
        if (!uses(dependency)) {
            Node[] more = Arrays.copyOf(dependencies, dependencies.length + 1);
            more[more.length - 1] = dependency;
            dependencies = more;
        }
    }

    public Traits traitsOf(Object object) {
        Traits known = traits;
        if (known == null || known.type != object.getClass()) {
            known = new Traits(object, this);
            traits = known;
        }
        return known;
    }

    /** Returns whether its factory is the user's code, and so may return an object that it only fetched. */
    public boolean mayPassOn() {
        return kind == Kind.LAMBDA || kind == Kind.METHOD;
    }

    public boolean isStepOf(Node component) {
        return canonical == component && (kind == Kind.INJECTION || kind == Kind.POST_CONSTRUCTION);
    }

    /** Returns the name of its scope, which it must have. */
    public String scopeName() {
        return plan.scopes.get(level).name();
    }

    /** Says that this node, which has a scope, cannot use one of a narrower scope. */
    public Problem outlives(Node narrower) {
        return LookupErrors.outlives(shortName(), scopeName(), narrower.shortName(), narrower.scopeName());
    }

    public String shortName() {
        return key.shortName();
    }

    /** Returns the way here from the definition that asked for this registry type, or just this node. */
    List<String> path(String... further) {
        Deque<String> path = new ArrayDeque<>(List.of(further));
        for (Node node = this; node != null; node = node.wantedBy) {
            path.addFirst(node.toString());
        }
        return List.copyOf(path);
    }

    static List<String> labels(Collection<Node> nodes) {
        return nodes.stream().map(Node::toString).toList();
    }

    @Override
    public String toString() {
        return key.toString();
    }
}
