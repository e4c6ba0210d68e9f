package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Scope;
import io.github.scopedi.Tag;
import io.github.scopedi.internal.define.Bindings;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.define.Match;
import io.github.scopedi.internal.define.RegistryType;
import io.github.scopedi.internal.support.Warnings;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.wiring.InjectionPoint;
import io.github.scopedi.spi.Tags;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The linked and checked definitions of one {@code build()} or one child. The resulting container and all its
 * sub-containers share the plan, and use it for their lookups. The plan never changes, except for its caches and for
 * registry types that are first requested later.
 *
 * <p>A lookup returns null if nothing matches. The {@code dependent} parameter is the node whose factory is asking, or
 * null if the lookup does not come from a factory.
 */
public final class Plan {
    public final Blueprint blueprint;
    public final Layout layout;

    /** The components, each after the components that it needs. */
    public final List<Node> components;

    public final List<Node> statics;

    /** Whether a definition of this plan or of an ancestor has an {@code onSuccess} action. */
    public final boolean hasSuccessActions;

    /** Whether a definition of this plan or of an ancestor has {@link Tags#PARTICIPANT}. */
    public final boolean hasParticipants;

    /** The node tables of the ancestors and of this plan, indexed by generation. */
    private final List<NodeTable> lineage;

    private final List<Node> finders;
    private final NodeTable own;
    private final Lookup lookup;

    private final List<List<Node>> eager = new ArrayList<>();

    /** The cache of successful lookups, by name, class or key. */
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
        boolean participating = parent != null && parent.hasParticipants;
        for (Node node : own.declared()) {
            List<Tag> tags = node.definition().tags();
            participating |= !tags.isEmpty() && tags.contains(Tags.PARTICIPANT);
            succeeding |= !node.hooks.onSuccess.isEmpty();
            if (node.definition().isEager()) {
                eager.get(Math.max(blueprint.level, node.effectiveLevel())).add(node);
            }
        }
        this.hasSuccessActions = succeeding;
        this.hasParticipants = participating;
    }

    /** Plans the container of the widest scope, or throws an exception with every problem that was found. */
    public static Plan of(Bindings bindings, List<Scope> scopes, boolean lastWins, Warnings warnings) {
        List<DIException> problems = new ArrayList<>();
        return new Plan(Blueprint.of(bindings, scopes, lastWins, problems, warnings), null, problems);
    }

    /** Plans a child of a container at this level, or throws an exception with every problem that was found. */
    public Plan child(int level, String name, DIModule... modules) {
        List<DIException> problems = new ArrayList<>();
        return new Plan(blueprint.child(level, name, modules, lookup.index, problems), this, problems);
    }

    /** Returns whether the plan has, or may later have, enough nodes for a chain longer than {@link Node#MAX_DEPTH}. */
    public boolean mayBeTooDeep() {
        int size = blueprint.registries.size();
        for (NodeTable generation : lineage) {
            size += generation.size();
        }
        return size > Node.MAX_DEPTH || blueprint.registries.areOpenEnded();
    }

    /**
     * Returns whether a node of the plan {@code other} is also part of this plan, because the node belongs to a common
     * ancestor.
     */
    public boolean shares(Node node, Plan other) {
        return node.generation < lineage.size() && lineage.get(node.generation) == other.lineage.get(node.generation);
    }

    /** Returns the node of the finder for the lazy scope at this level. */
    public Node finderOf(int level) {
        return finders.get(level - 1);
    }

    /** Returns the nodes whose objects are created when a container of this level starts or opens. */
    public List<Node> eager(int level) {
        return Collections.unmodifiableList(eager.get(level));
    }

    /** Returns the nodes of this builder's or child's own definitions. */
    public List<Node> ownNodes() {
        return lookup.index.own();
    }

    /** Returns every node, starting with those of the outermost ancestor. */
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

    /**
     * Creates and links a wired, unshared definition of a class. The definition is linked as a registry type is, so it
     * is not added to the index of keys, and only its handle finds it.
     */
    public Definition<?> unsharedDefinition(Class<?> type) {
        Definition<?> definition = Definition.wired(type)
                .named("unshared " + type.getName())
                .unshared()
                .tagged(Tags.INFRASTRUCTURE);
        return ((Node) own.nodeFor(new RegistryType(definition, blueprint.generation))).definition();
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
        return isUsableFor(source, dependent) ? source : lookUp(type, TypeKey.of(type), dependent);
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
        return isUsableFor(source, dependent) ? source : lookUp(key, key, dependent);
    }

    /**
     * Returns whether a cached source may be used for this dependent node. The cached source must not lead to the
     * dependent node's own object, because a lookup by type leaves that node out.
     */
    private static boolean isUsableFor(@Nullable Source source, @Nullable Node dependent) {
        return source != null && !(source instanceof Node node && node.givesObjectOf(dependent));
    }

    private @Nullable Source lookUp(Object cacheKey, TypeKey key, @Nullable Node dependent) {
        Source source = lookup.byKey(key, null, null);
        if (source == null) {
            return Source.Context.withoutDefinition(key);
        }
        boolean usable = !(source instanceof Source.Failed);
        if (usable && (isHeldBy(source, key.type()) || mayKeep(key.type()))) {
            found.put(cacheKey, source);
        }
        return dependent == null || (usable && isUsableFor(source, dependent))
                ? source
                : lookup.byKey(key, dependent, null);
    }

    /** Returns whether a cache may hold this type for as long as the plan lives. A plug-in's type must not be held. */
    public boolean mayKeep(Type type) {
        return lookup.index.mayKeep(type) || blueprint.registries.keepLoadersOf(type);
    }

    /** Returns whether the source already keeps the type reachable, so that caching the type cannot cause a leak. */
    private static boolean isHeldBy(Source source, Type type) {
        return source instanceof Node node
                && (type instanceof Class<?> || node.definition().types().contains(type));
    }

    /** Returns whether anything matches a handle or a key. A registry type is not linked or checked for this. */
    public boolean defines(Ref<?> ref) {
        return ref instanceof Key<?> key ? lookup.defines(TypeKey.of(key)) : find(ref, null) instanceof Node;
    }

    /** Returns one node for each object that fits the key and that a container of this level reaches. */
    public List<Node> all(Key<?> key, @Nullable Node dependent, int level) {
        TypeKey wanted = TypeKey.of(key);
        lookup.warnOfUnknownArguments(wanted, true, "all(...)");
        List<Node> fitting = lookup.fitting(wanted, dependent);
        fitting.removeIf(node -> !blueprint.order.reaches(level, node.effectiveLevel()));
        return Decorators.applyToAll(fitting, wanted);
    }

    /**
     * Works like {@link #find(Ref, Node)} for a caller that accepts a missing object, so blank text counts as missing.
     */
    public @Nullable Source findOptional(Ref<?> ref, @Nullable Node dependent) {
        Source source = find(ref, dependent);
        if (source == null && ref instanceof Key<?> key) {
            lookup.warnOfUnknownArguments(TypeKey.of(key), true, "find(...)");
        }
        return source instanceof Source.Cast cast ? cast.orAbsent() : source;
    }

    /**
     * Returns the source for the registry type of this name, or a {@link Source.Failed} that says why there is none.
     */
    public Source typeNamed(String name, @Nullable Node dependent) {
        Match<Class<?>> match = blueprint.registries.named(name);
        if (!(match instanceof Match.One<Class<?>> one)) {
            return Lookup.failure((Match.Refused<Class<?>>) match);
        }
        Source source = find(one.found(), dependent);
        return source != null ? source : missing(Key.of(one.found()));
    }

    /** Returns the source for an injection point of an object that has no definition, or a {@link Source.Failed}. */
    public Source sourceOf(InjectionPoint point, Class<?> owner, @Nullable Node dependent) {
        return InjectionPointLookup.sourceOf(point, owner, own, this::find, dependent);
    }

    public Source missing(String name) {
        return lookup.missing(name);
    }

    /**
     * Explains a lookup that found nothing. If the dependent node itself has the key, returns that node, so that the
     * lookup is reported as a cycle.
     */
    public Source missing(Ref<?> ref) {
        return lookup.missing(ref);
    }
}
