package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Bindings;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.define.Match;
import io.github.scopedi.internal.define.RegistryType;
import io.github.scopedi.internal.errors.Warnings;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.wiring.InjectionPoint;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The checked definitions of one {@code build()} or one child, which all its containers share. It answers lookups,
 * and is frozen but for its caches and for registry types that are first asked for later.
 *
 * <p>A lookup returns null if nothing answers. Its {@code asker} is the node whose factory asks, if any.
 */
public final class Plan {
    public final Blueprint blueprint;
    public final Layout layout;

    /** In dependency order. */
    public final List<Node> components;

    public final List<Node> statics;

    /** Whether one of its definitions or of its ancestors' has {@code onSuccess}. */
    public final boolean hasSuccessActions;

    /** The outermost first, so that a generation is an index. */
    private final List<NodeTable> lineage;

    private final List<Node> finders;
    private final NodeTable own;
    private final Lookup lookup;

    private final List<List<Node>> eager = new ArrayList<>();

    /** Lookups that succeeded, by name, class or key. */
    private final ConcurrentHashMap<Object, Source> found = new ConcurrentHashMap<>();

    private Plan(Blueprint blueprint, @Nullable Plan parent, List<DIException> problems) {
        this.blueprint = blueprint;
        this.own = new NodeTable(blueprint, parent == null ? null : parent.own);
        this.layout = own.layout;
        this.lookup = own.lookup;
        this.lineage = new ArrayList<>(parent == null ? List.of() : parent.lineage);
        lineage.add(own);

        Planner planner = new Planner(own, problems);
        planner.run();
        this.components = List.copyOf(planner.components);
        this.statics = List.copyOf(planner.statics);
        this.finders = parent == null ? planner.finders : parent.finders;
        for (int level = 0; level < blueprint.scopes.size(); level++) {
            eager.add(new ArrayList<>(parent == null || level <= blueprint.level ? List.of() : parent.eager(level)));
        }
        boolean succeeding = parent != null && parent.hasSuccessActions;
        for (Node node : own.declared()) {
            succeeding |= !node.hooks.onSuccess.isEmpty();
            if (node.definition().isEager()) {
                eager.get(Math.max(blueprint.level, node.effectiveLevel())).add(node);
            }
        }
        this.hasSuccessActions = succeeding;
    }

    /** Plans the container of the widest scope, or throws all that is wrong. */
    public static Plan of(Bindings bindings, List<Scope> scopes, boolean lastWins, Warnings warnings) {
        List<DIException> problems = new ArrayList<>();
        return new Plan(Blueprint.of(bindings, scopes, lastWins, problems, warnings), null, problems);
    }

    /** Plans a child of a container at this level, or throws all that is wrong. */
    public Plan child(int level, String name, DIModule... modules) {
        List<DIException> problems = new ArrayList<>();
        return new Plan(blueprint.child(level, name, modules, lookup.index, problems), this, problems);
    }

    /** Returns whether it has, or may come to have, enough definitions for a chain that is too deep. */
    public boolean mayBeTooDeep() {
        int size = blueprint.registries.size();
        for (NodeTable generation : lineage) {
            size += generation.size();
        }
        return size > Node.MAX_DEPTH || blueprint.registries.areOpenEnded();
    }

    /** Returns whether its containers can make a node that {@code other} has, as the node is of a common ancestor. */
    public boolean shares(Node node, Plan other) {
        return node.generation < lineage.size() && lineage.get(node.generation) == other.lineage.get(node.generation);
    }

    /** Returns the node that finds the container of a lazy level. */
    public Node finderOf(int level) {
        return finders.get(level - 1);
    }

    /** Returns what to make as a container of this level starts or opens. */
    public List<Node> eager(int level) {
        return Collections.unmodifiableList(eager.get(level));
    }

    /** Returns the nodes of this builder's or child's own definitions. */
    public List<Node> ownNodes() {
        return lookup.index.own();
    }

    /** Returns every node, the ancestors' first. */
    public List<Node> nodes() {
        List<Node> nodes = new ArrayList<>();
        lineage.forEach(generation -> generation.addNodesTo(nodes));
        return nodes;
    }

    public @Nullable Source find(Ref<?> ref, @Nullable Node dependent) {
        if (ref instanceof Definition<?> handle) {
            Source source = lookup.byHandle(handle);
            return source != null ? source : registryNodeOf(handle);
        }
        return find(TypeKey.of((Key<?>) ref), dependent);
    }

    private @Nullable Node registryNodeOf(Definition<?> handle) {
        for (int generation = 0; generation <= blueprint.generation; generation++) {
            Node node = own.registryNode(new RegistryType(handle, generation));
            if (node != null && node.definition() == handle) {
                return Decorators.apply(node, handle.key());
            }
        }
        return null;
    }

    public @Nullable Source find(Class<?> type, @Nullable Node dependent) {
        Source source = found.get(type);
        return serves(source, dependent) ? source : lookUp(type, TypeKey.of(type), dependent);
    }

    public @Nullable Source find(String name) {
        Source source = found.get(name);
        if (source == null) {
            source = lookup.byName(name);
            if (source instanceof Node) {
                found.put(name, source);
            }
        }
        return source;
    }

    public @Nullable Source find(String name, Class<?> type, @Nullable Node dependent) {
        return find(name) instanceof Node only && type.isAssignableFrom(only.declaredClass)
                ? only
                : find(TypeKey.of(type).named(name), dependent);
    }

    private @Nullable Source find(TypeKey key, @Nullable Node dependent) {
        Source source = found.get(key);
        return serves(source, dependent) ? source : lookUp(key, key, dependent);
    }

    /** The one answer for all askers is also the answer for any asker but itself. */
    private static boolean serves(@Nullable Source source, @Nullable Node dependent) {
        return source != null && !(source instanceof Node node && node.givesObjectOf(dependent));
    }

    private @Nullable Source lookUp(Object cacheKey, TypeKey key, @Nullable Node dependent) {
        Source source = lookup.byKey(key, null, null);
        if (source == null) {
            return null;
        }
        boolean usable = !(source instanceof Source.Failed);
        if (usable && (isHeldBy(source, key.type()) || mayKeep(key.type()))) {
            found.put(cacheKey, source);
        }
        return dependent == null || (usable && serves(source, dependent)) ? source : lookup.byKey(key, dependent, null);
    }

    /** Returns whether a cache may hold this type for as long as the plan lives. It may not hold a plug-in's. */
    public boolean mayKeep(Type type) {
        return lookup.index.mayKeep(type) || blueprint.registries.keepLoadersOf(type);
    }

    private static boolean isHeldBy(Source source, Type type) {
        return source instanceof Node node
                && (type instanceof Class<?> || node.definition().types().contains(type));
    }

    /** Returns whether anything answers to a handle or a key, without checking a registry type. */
    public boolean defines(Ref<?> ref) {
        return ref instanceof Key<?> key ? lookup.defines(TypeKey.of(key)) : find(ref, null) instanceof Node;
    }

    /** Returns the nodes that fit and that this level reaches, once for each object. */
    public List<Node> all(Key<?> key, @Nullable Node dependent, int level) {
        TypeKey wanted = TypeKey.of(key);
        lookup.warnOfUnknownArguments(wanted, true, "all(...)");
        List<Node> fitting = lookup.fitting(wanted, dependent);
        fitting.removeIf(node -> !blueprint.order.reaches(level, node.effectiveLevel()));
        return Decorators.applyToAll(fitting, wanted);
    }

    /** As {@link #find(Ref, Node)}, for an asker who can do without. */
    public @Nullable Source findOptional(Ref<?> ref, @Nullable Node dependent) {
        Source source = find(ref, dependent);
        if (source == null && ref instanceof Key<?> key) {
            lookup.warnOfUnknownArguments(TypeKey.of(key), true, "find(...)");
        }
        return source instanceof Source.Cast cast ? cast.orAbsent() : source;
    }

    /** Returns the source for a registry type's name, or why there is none. */
    public Source typeNamed(String name, @Nullable Node dependent) {
        Match<Class<?>> match = blueprint.registries.named(name);
        if (!(match instanceof Match.One<Class<?>> one)) {
            return Lookup.failure((Match.Refused<Class<?>>) match);
        }
        Source source = find(one.found(), dependent);
        return source != null ? source : missing(Key.of(one.found()));
    }

    /** Returns the source for a point of an object that has no definition, or why there is none. */
    public Source sourceOf(InjectionPoint point, Class<?> owner, @Nullable Node dependent) {
        return InjectionPointLookup.sourceOf(point, owner, own, this::find, dependent);
    }

    public Source missing(String name) {
        return lookup.missing(name);
    }

    /** Explains a lookup that found nothing. If only the asker has the key, it gets itself, and so a cycle. */
    public Source missing(Ref<?> ref) {
        return lookup.missing(ref);
    }
}
