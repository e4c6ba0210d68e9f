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
 * A definition in one plan: where its object lives, and what it declares that it needs. Nodes may refer to each other
 * in a circle, so the linker gives each its edges after all exist. That is before any container can see it, and it
 * never changes from then on.
 */
public final class Node implements Source, Indexable {
    /** The level and the home of an object that goes with its asker. */
    public static final int FLOATING = -1;

    /** The most definitions that one chain of dependencies may have. */
    public static final int MAX_DEPTH = 500;

    private static final Source[] NO_SOURCES = {};

    /** The definition's, except that a component's second name is an alias. */
    public final Origin origin;

    public final Hooks hooks;
    public final @Nullable Recipe recipe;

    /** The class of its own key; for a typeless one {@code void}, which is assignable to no other class. */
    public final Class<?> declaredClass;

    /** The generation of its plan, and its number there, counted from zero. */
    public final int generation;

    public final int number;

    /** The index of its scope. */
    public final int level;

    /** Which container owns the object: the one that {@link Layout#home} gave the same number. */
    public final int home;

    /** Whether a container keeps the object in a slot. */
    public final boolean shared;

    /** If it is shared: a number that no other node of its containers has. */
    public final long slot;

    private final Definition<?> definition;
    private final @Nullable Scope scope;

    /** For a registry type: what first asked for it while it was being checked. */
    private final @Nullable Node wantedBy;

    private Source[] arguments = NO_SOURCES;
    private List<Node> needs = List.of();
    private List<Node> declared = List.of();
    private Node canonical = this;
    private @Nullable Node towardsNarrowest;
    private Node narrowest = this;
    private boolean replaces;

    /** The wrappers of its object, the innermost first. */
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

    /** Links an assisted factory to its products. It needs none of them in order to be made, but it closes them all. */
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

    /** Returns the wrappers that are attached to this very node, the innermost first. */
    List<Node> wrappers() {
        return wrappers;
    }

    /** Returns the node that this wrapper is attached to, or this node if it is no wrapper. */
    Node undecorated() {
        return decorated != null ? decorated : this;
    }

    /** Returns whether its own handle leads to a wrapper. */
    public boolean isWrapped() {
        return Decorators.apply(this, key()) != this;
    }

    /** Returns whether a wrapper has another inside it. */
    boolean wraps(Node other) {
        return decorated != null && (arguments[0] == other || ((Node) arguments[0]).wraps(other));
    }

    /** Returns the next node on an alias's way to its object; null for any other node, or an alias that leads nowhere. */
    @Nullable
    Node aliasTarget() {
        return canonical != this && arguments[0] instanceof Node next ? next : null;
    }

    /** Returns the node that makes its object, beneath all aliases and wrappers. */
    public Node core() {
        return canonical.undecorated().canonical;
    }

    @Override
    public boolean givesObjectOf(@Nullable Indexable other) {
        return other instanceof Node node && core() == node.core();
    }

    /** Returns the interface of an assisted factory. Its {@link #arguments} are its products. */
    public AssistedFactory factory() {
        return requireNonNull(factory);
    }

    void resolveAliasTo(Node target) {
        canonical = target;
    }

    /** Says that by way of {@code next} this floating node reaches the narrowest scope that it reaches at all. */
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

    /** Returns a source for each point of the recipe; for an alias, its target. Callers must not change the array. */
    public Source[] arguments() {
        return arguments;
    }

    /** Returns what must exist before it can be made; that is, not what it has a provider for. */
    public List<Node> needs() {
        return needs;
    }

    /** Returns all that it declares, providers included. A lambda declares nothing. */
    public List<Node> declared() {
        return declared;
    }

    /** Returns itself if it has a scope; else the narrowest that it declares, directly or through floating nodes. */
    public Node narrowest() {
        return narrowest;
    }

    @Nullable
    Node towardsNarrowest() {
        return towardsNarrowest;
    }

    public boolean isFloating() {
        return level == FLOATING;
    }

    /** Returns the level of the widest container that can give it, which for an alias also depends on its target. */
    public int effectiveLevel() {
        return Math.max(level, canonical.level);
    }

    /** Returns the class of the object that a node with a recipe makes or injects. */
    Class<?> createdClass() {
        return !(origin instanceof Origin.Method)
                ? origin.givenClass()
                : key().hasType() ? declaredClass : Object.class;
    }

    /** Returns the name of its scope, which it must have. */
    public String scopeName() {
        return requireNonNull(scope).name();
    }

    /** Says that this node, which has a scope, cannot use one of a scope that it does not reach. */
    public Problem outlives(Node narrower, ScopeOrder order) {
        return order.isLazy(level) && order.isLazy(narrower.level)
                ? LazyScopeErrors.apart(shortName(), scopeName(), narrower.shortName(), narrower.scopeName())
                : LookupErrors.outlives(shortName(), scopeName(), narrower.shortName(), narrower.scopeName());
    }

    /** Says that it needs itself. */
    public Problem cycle() {
        return replaces ? LookupErrors.overrideNeedsOriginal(shortName()) : LookupErrors.cycle(shortName());
    }

    boolean isReplacement() {
        return replaces;
    }

    public String shortName() {
        return origin instanceof Origin.Finder ? toString() : key().shortName();
    }

    /** Returns the way here from the definition that asked for this registry type, or just this node. */
    List<String> path(String... further) {
        Deque<String> path = new ArrayDeque<>(List.of(further));
        for (Node node = this; node != null; node = node.wantedBy) {
            path.addFirst(node.toString());
        }
        return List.copyOf(path);
    }

    /** Returns whether the way of {@link #path} has at least this many steps. */
    boolean isWantedThrough(int steps) {
        return steps <= 1 || (wantedBy != null && wantedBy.isWantedThrough(steps - 1));
    }

    @Override
    public String toString() {
        return definition.toString();
    }
}
