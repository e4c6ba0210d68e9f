package io.github.scopedi.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.define.Hooks;
import io.github.scopedi.internal.define.Indexable;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.define.ScopeOrder;
import io.github.scopedi.internal.errors.LazyScopeErrors;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.AssistedFactory;
import io.github.scopedi.internal.wiring.Recipe;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A definition as part of one plan: where its object lives, and which dependencies it declares.
 *
 * <p>A node without a scope is <i>floating</i>. Each object of such a node belongs to the container of the dependent
 * object, or to the container that was asked for the object.
 *
 * <p>Nodes may refer to each other in a cycle, so the linker first creates the nodes and then sets their dependencies.
 * The linker finishes before any container can see a node, and the node never changes afterwards.
 */
public final class Node implements Source, Indexable {
    /** The level and the home of a floating node. */
    public static final int FLOATING = -1;

    /** The most definitions that one chain of dependencies may have. */
    public static final int MAX_DEPTH = 500;

    private static final Source[] NO_SOURCES = {};

    /** The origin of the definition, except that a second definition of the same component is an alias. */
    public final Origin origin;

    public final Hooks hooks;
    public final @Nullable Recipe recipe;

    /**
     * The class of the definition's own key. For a typeless definition it is {@code void}, which fits no other class.
     */
    public final Class<?> declaredClass;

    /** The generation of the node's plan. The generation and the {@link #number} together identify the node. */
    public final int generation;

    /** The position of the node in its plan, counted from zero. */
    public final int number;

    /** The level of the node's scope (see {@link ScopeOrder}), or {@link #FLOATING}. */
    public final int level;

    /** Identifies the container that owns the object, which is the one whose {@link Layout#home} is this number. */
    public final int home;

    /** Whether a container stores the object in a slot. */
    public final boolean shared;

    /** For a shared node, the slot of its object. No other node with the same home has this number. */
    public final long slot;

    private final Definition<?> definition;
    private final @Nullable Scope scope;

    /** For a registry type: the node that was being linked when the type was first needed. Error paths show it. */
    private final @Nullable Node wantedBy;

    private Source[] arguments = NO_SOURCES;
    private List<Node> needs = List.of();
    private List<Node> declared = List.of();
    private Node canonical = this;
    private @Nullable Node towardsNarrowest;
    private Node narrowest = this;
    private boolean replaces;

    /** The wrappers that decorators put around this node's object, the innermost first. */
    private List<Node> wrappers = List.of();

    /** For a wrapper: the node that was decorated. */
    private @Nullable Node decorated;

    private @Nullable AssistedFactory factory;

    Node(
            Definition<?> definition,
            Definition<?> inEffect,
            @Nullable Recipe recipe,
            Layout.Place place,
            int number,
            @Nullable Node wantedBy) {
        this.definition = definition;
        this.origin = inEffect.origin();
        this.hooks = inEffect.hooks();
        this.recipe = recipe;
        this.declaredClass = key().hasType() ? Types.raw(key().type()) : void.class;
        this.generation = place.generation();
        this.number = number;
        this.scope = place.scope();
        this.level = place.level();
        this.home = place.home();
        this.shared = place.slot() >= 0;
        this.slot = place.slot();
        this.wantedBy = wantedBy;
    }

    void link(Source[] sources) {
        List<Node> direct = new ArrayList<>(sources.length);
        List<Node> all = new ArrayList<>(sources.length);
        for (Source source : sources) {
            source.addNodes(direct, all);
        }
        arguments = sources;
        needs = distinct(direct);
        declared = all.size() == direct.size() ? needs : distinct(all);
    }

    private static List<Node> distinct(List<Node> nodes) {
        return List.copyOf(nodes.size() < 2 ? nodes : new LinkedHashSet<>(nodes));
    }

    /**
     * Links an assisted factory to its products. The factory can be created without any product, so the products are
     * not among its {@link #needs}. But the factory closes its products, so they count for the scope check.
     */
    void link(AssistedFactory read, List<Node> products) {
        factory = read;
        arguments = products.toArray(NO_SOURCES);
        declared = List.copyOf(products);
    }

    void markAsReplacement() {
        replaces = true;
    }

    void wrapIn(List<Node> innermostFirst) {
        wrappers = List.copyOf(innermostFirst);
        wrappers.forEach(wrapper -> wrapper.decorated = this);
    }

    /** Returns the wrappers of this node, the innermost first. For an alias, its target's wrappers are not included. */
    List<Node> wrappers() {
        return wrappers;
    }

    /** Returns the node that this wrapper is attached to, or this node if it is not a wrapper. */
    Node undecorated() {
        return decorated != null ? decorated : this;
    }

    /** Returns whether this node is a wrapper that has {@code other} inside it, at any depth. */
    boolean wraps(Node other) {
        return decorated != null && (arguments[0] == other || ((Node) arguments[0]).wraps(other));
    }

    /** Returns the direct target of a resolved alias. Returns null for any other node, and for an alias that casts. */
    @Nullable
    Node aliasTarget() {
        return canonical != this && arguments[0] instanceof Node next ? next : null;
    }

    /** Returns the node that creates this node's object, beneath all aliases and wrappers. */
    public Node core() {
        return canonical.undecorated().canonical;
    }

    @Override
    public boolean givesObjectOf(@Nullable Indexable other) {
        return other instanceof Node node && core() == node.core();
    }

    /** Returns the interface of an assisted factory. The {@link #arguments} of such a node are its products. */
    public AssistedFactory factory() {
        return requireNonNull(factory);
    }

    void resolveAliasTo(Node target) {
        canonical = target;
    }

    /** Records that this floating node depends on its narrowest scope through {@code next}. */
    void reachNarrowestThrough(Node next) {
        towardsNarrowest = next;
        narrowest = next.narrowest;
    }

    @Override
    public void addNodes(Collection<Node> direct, Collection<Node> all) {
        direct.add(this);
        all.add(this);
    }

    @Override
    public Definition<?> definition() {
        return definition;
    }

    @Override
    public boolean isAlias() {
        return origin instanceof Origin.Alias;
    }

    @Override
    public Node canonical() {
        return canonical;
    }

    TypeKey key() {
        return definition.key();
    }

    /**
     * Returns a source for each injection point of the recipe. For an alias the only source is the target, and for a
     * wrapper it is the wrapped node. Callers must not change the array.
     */
    public Source[] arguments() {
        return arguments;
    }

    /**
     * Returns the nodes whose objects must exist before this node's object is created. A dependency that is injected
     * through a provider is not included.
     */
    public List<Node> needs() {
        return needs;
    }

    /**
     * Returns all the declared dependencies, including those that are injected through a provider. A {@code Def.of}
     * factory declares no dependencies.
     */
    public List<Node> declared() {
        return declared;
    }

    /**
     * Returns the node whose scope limits where this node can be used. A node with a scope returns itself. A floating
     * node returns the dependency with the narrowest scope, whether that dependency is direct or is reached through
     * other floating nodes. If no such dependency is narrower than the widest scope, the floating node returns itself.
     */
    public Node narrowest() {
        return narrowest;
    }

    /** Returns the next node on the path to {@link #narrowest()}, or null if the path ends at this node. */
    @Nullable
    Node towardsNarrowest() {
        return towardsNarrowest;
    }

    public boolean isFloating() {
        return level == FLOATING;
    }

    /**
     * Returns the level of the widest container that can provide the object. For an alias, the target's level counts
     * too.
     */
    public int effectiveLevel() {
        return Math.max(level, canonical.level);
    }

    /** Returns the class of the object that a node with a recipe creates or injects. */
    Class<?> createdClass() {
        return !(origin instanceof Origin.Method)
                ? origin.givenClass()
                : key().hasType() ? declaredClass : Object.class;
    }

    /** Returns the name of the node's scope. The node must not be floating. */
    public String scopeName() {
        return requireNonNull(scope).name();
    }

    /** Returns the problem to report if this scoped node depends on a node whose scope it cannot use. */
    public Problem outlives(Node narrower, ScopeOrder order) {
        return order.isLazy(level) && order.isLazy(narrower.level)
                ? LazyScopeErrors.apart(shortName(), scopeName(), narrower.shortName(), narrower.scopeName())
                : LookupErrors.outlives(shortName(), scopeName(), narrower.shortName(), narrower.scopeName());
    }

    /** Returns the problem to report if this node depends on itself. */
    public Problem cycle() {
        return replaces ? LookupErrors.overrideNeedsOriginal(shortName()) : LookupErrors.cycle(shortName());
    }

    public boolean isReplacement() {
        return replaces;
    }

    public String shortName() {
        return origin instanceof Origin.Finder ? toString() : key().shortName();
    }

    /**
     * Returns the path from the definition that first needed this registry type to this node, followed by
     * {@code further}. For a definition's own node, the path starts at the node.
     */
    List<String> path(String... further) {
        Deque<String> path = new ArrayDeque<>(List.of(further));
        for (Node node = this; node != null; node = node.wantedBy) {
            path.addFirst(node.toString());
        }
        return List.copyOf(path);
    }

    /** Returns whether the {@link #path} to this node has at least this many steps. */
    boolean isWantedThrough(int steps) {
        return steps <= 1 || (wantedBy != null && wantedBy.isWantedThrough(steps - 1));
    }

    @Override
    public String toString() {
        return definition.toString();
    }
}
