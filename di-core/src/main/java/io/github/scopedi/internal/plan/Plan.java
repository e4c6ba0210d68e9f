package io.github.scopedi.internal.plan;

import io.github.scopedi.Action;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.wiring.Point;
import io.github.scopedi.internal.wiring.Recipes;
import io.github.scopedi.internal.wiring.TypeKey;
import io.github.scopedi.internal.wiring.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The checked definitions of one {@code build()} or one child, which all its containers share. It answers lookups,
 * and is frozen but for its caches and for registry types that are first asked for later.
 *
 * <p>A lookup returns null if nothing answers. Its {@code asker} is the node whose factory asks, if any.
 */
public final class Plan {
    /** A sub-container is opened for every request, so it gets few slots however many definitions there are. */
    private static final int MOST_SUB_SLOTS = 64;

    private static final int LEVEL_SHIFT = 16;

    public final List<Scope> scopes;

    /** The index of the widest scope that this plan's own definitions can have. */
    public final int level;

    /** In dependency order. */
    public final List<Node> components = new ArrayList<>();

    public final List<Node> statics = new ArrayList<>();
    public final List<Action<Resolver>> onStart;
    public final Recipes recipes;

    final @Nullable Plan parent;
    final boolean lastWins;
    final Map<String, List<DIModule>> childOverrides;
    final Lifetimes lifetimes;
    final KeyIndex index;
    final Catalog catalog;
    final Defines defines;
    final IdentityHashMap<Object, Node> componentsByObject = new IdentityHashMap<>(2);
    final Map<TypeKey, Node> adopted = new ConcurrentHashMap<>();

    private final int generation;
    private final List<Node> adoptedInOrder = new ArrayList<>();
    private final int[] slotsUsed;
    private final int[] tableSizes;
    private final Node[][] eager;

    /** Lookups that succeeded, by class or by key. */
    private final ConcurrentHashMap<Object, Source> found = new ConcurrentHashMap<>();

    Plan(Bindings bindings, List<Scope> scopes, int level, boolean lastWins, @Nullable Plan parent) {
        this.scopes = scopes;
        this.level = level;
        this.lastWins = lastWins;
        this.parent = parent;
        this.generation = parent == null ? 0 : parent.generation + 1;
        this.recipes = bindings.recipes;
        this.onStart = List.copyOf(bindings.onStart);
        this.childOverrides = new HashMap<>(bindings.childOverrides);
        this.lifetimes = new Lifetimes(
                scopes.subList(level, scopes.size()),
                bindings.scopeAnnotations,
                parent == null ? null : parent.lifetimes);
        this.index = new KeyIndex(parent == null ? null : parent.index);
        this.catalog = new Catalog(bindings.registries, recipes, parent == null ? null : parent.catalog);
        this.defines = new Defines(bindings, parent == null ? null : parent.defines);
        this.slotsUsed = parent == null ? new int[scopes.size()] : parent.slotsUsed.clone();
        this.slotsUsed[level] = 0;
        this.tableSizes = new int[scopes.size()];
        this.eager = new Node[scopes.size()][];
    }

    /**
     * Numbers the container of this plan at a level, so that numbers fall from any container to its parent. A child has
     * its parent's level, so children are told apart by generation.
     */
    public int home(int at) {
        return (at << LEVEL_SHIFT) + (at == level ? generation : 0);
    }

    public static int levelOf(int home) {
        return home >> LEVEL_SHIFT;
    }

    /** Returns a power of two. Nodes whose slots are equal modulo it share a chain, so any size is correct. */
    public int tableSize(int at) {
        return tableSizes[at];
    }

    /** Returns what to make as a container of this level starts or opens. Callers must not change the array. */
    public Node[] eager(int at) {
        return eager[at];
    }

    void place(Node node, @Nullable Scope scope, boolean shared) {
        if (scope != null) {
            node.level = scopes.indexOf(scope);
            node.home = home(node.level);
            node.shared = shared;
            node.slot = shared ? slotsUsed[node.level]++ : 0;
        }
    }

    void freeze() {
        int unplaced = 0; // registry types that may yet need a slot
        for (Plan plan = this; plan != null; plan = plan.parent) {
            unplaced += plan.catalog.size();
        }
        for (int at = level; at < scopes.size(); at++) {
            int wanted = at == level
                    ? slotsUsed[at] + catalog.size()
                    : Math.min(MOST_SUB_SLOTS, slotsUsed[at] + unplaced / 4);
            tableSizes[at] = wanted <= 1 ? 1 : Integer.highestOneBit(wanted - 1) << 1;
            List<Node> first = new ArrayList<>(parent == null || at == level ? List.of() : List.of(parent.eager[at]));
            for (Node node : index.own()) {
                if (node.definition.parts.eager && Math.max(level, Math.max(node.level, node.canonical.level)) == at) {
                    first.add(node);
                }
            }
            eager[at] = first.toArray(new Node[0]);
        }
    }

    synchronized void publish(Map<TypeKey, Node> types) {
        adopted.putAll(types);
        adoptedInOrder.addAll(types.values());
    }

    @Nullable
    Node componentOf(Object object) {
        Node node = componentsByObject.get(object);
        return node != null || parent == null ? node : parent.componentOf(object);
    }

    /** Returns every node, the ancestors' first. */
    public List<Node> nodes() {
        List<Node> nodes = parent == null ? new ArrayList<>() : parent.nodes();
        nodes.addAll(index.own());
        synchronized (this) {
            nodes.addAll(adoptedInOrder);
        }
        return nodes;
    }

    public @Nullable Source find(Ref<?> ref, @Nullable Node asker) {
        if (ref instanceof Definition<?> handle) {
            Source source = index.handle(handle);
            return source != null ? source : adoptedHandle(handle);
        }
        return find(TypeKey.of((Key<?>) ref), asker, null);
    }

    private @Nullable Node adoptedHandle(Definition<?> handle) {
        Node node = adopted.get(handle.parts.key);
        return node != null && node.definition == handle ? node : parent == null ? null : parent.adoptedHandle(handle);
    }

    public @Nullable Source find(Class<?> type, @Nullable Node asker) {
        Source source = found.get(type);
        return serves(source, asker) ? source : remember(type, TypeKey.of(type), asker);
    }

    public @Nullable Source find(String name) {
        Source source = found.get(name);
        return source != null ? source : keep(name, index.findByName(name));
    }

    public @Nullable Source find(String name, Class<?> type, @Nullable Node asker) {
        return find(name) instanceof Node only && type.isAssignableFrom(only.declaredClass)
                ? only
                : find(TypeKey.of(type).named(name), asker, null);
    }

    @Nullable
    Source find(TypeKey key, @Nullable Node asker, @Nullable Linker linker) {
        if (linker != null) {
            return lookUp(key, asker, linker); // not remembered: the linker may yet be thrown away
        }
        Source source = found.get(key);
        return serves(source, asker) ? source : remember(key, key, asker);
    }

    /** The one answer for all askers is also the answer for any asker but itself. */
    private static boolean serves(@Nullable Source source, @Nullable Node asker) {
        return source != null && !(source instanceof Node node && KeyIndex.isAsker(node, asker));
    }

    private @Nullable Source remember(Object cacheKey, TypeKey key, @Nullable Node asker) {
        Source source = keep(cacheKey, lookUp(key, null, null));
        boolean settled =
                asker == null || source == null || (serves(source, asker) && !(source instanceof Source.Failed));
        return settled ? source : lookUp(key, asker, null);
    }

    private @Nullable Source keep(Object cacheKey, @Nullable Source source) {
        if (source != null && !(source instanceof Source.Failed)) {
            found.put(cacheKey, source);
        }
        return source;
    }

    private @Nullable Source lookUp(TypeKey key, @Nullable Node asker, @Nullable Linker linker) {
        Source source = index.find(key, asker);
        return source != null ? source : fromRegistry(key, asker, linker);
    }

    /** Returns what an alias stands for, or why there is nothing. */
    Source findTarget(Ref<?> target, Node alias, Linker linker) {
        Source source = index.findDirectly(target, alias);
        if (source == null && target instanceof Key<?> key) {
            source = fromRegistry(TypeKey.of(key), null, linker);
        }
        return source != null ? source : missing(target);
    }

    /** A registry type is linked and checked in the plan that has the registry, against that plan's definitions. */
    private @Nullable Source fromRegistry(TypeKey key, @Nullable Node asker, @Nullable Linker linker) {
        Source source = null;
        for (Plan plan = this; plan != null && source == null && !key.isLabelled(); plan = plan.parent) {
            if (plan.catalog.size() > 0) {
                source = plan.catalog.find(
                        key.type(), asker, linker != null && linker.serves(plan) ? linker::adopt : plan::adoptNow);
            }
        }
        return source;
    }

    private Source adoptNow(Definition<?> definition) {
        Node known = adopted.get(definition.parts.key);
        return known != null ? known : linkNow(definition);
    }

    private synchronized Source linkNow(Definition<?> definition) {
        Linker linker = new Linker(this, new ArrayList<>());
        Source source = linker.adopt(definition);
        linker.link();
        linker.commit();
        return source;
    }

    /** Returns whether anything answers to a handle or a key, without checking a registry type. */
    public boolean defines(Ref<?> ref) {
        if (!(ref instanceof Key<?> given)) {
            return find(ref, null) instanceof Node;
        }
        TypeKey key = TypeKey.of(given);
        Source source = index.find(key, null);
        for (Plan plan = this; plan != null && source == null && !key.isLabelled(); plan = plan.parent) {
            source = plan.catalog.find(key.type(), null, unused -> Source.ABSENT);
        }
        return source instanceof Source.Failed failed
                ? failed.problem().kind() == DIException.Kind.AMBIGUOUS
                : source != null;
    }

    /** Returns the nodes that fit and are of this level or a wider one, once for each object. */
    public List<Node> all(Key<?> key, @Nullable Node asker, int at) {
        List<Node> fitting = index.fitting(TypeKey.of(key), asker);
        fitting.removeIf(node -> Math.max(node.level, node.canonical.level) > at);
        return KeyIndex.distinct(fitting);
    }

    /** Returns the source for a registry type's name, or why there is none. */
    public Source typeNamed(String name, @Nullable Node asker) {
        List<Class<?>> types = catalog.named(name);
        if (types.size() != 1) {
            return new Source.Failed(catalog.whyNotOne(name), Names.quote(name));
        }
        Source source = find(types.get(0), asker);
        return source != null ? source : missing(Key.of(types.get(0)));
    }

    /** Returns the source for a point of an object that has no definition, or why there is none. */
    public Source sourceOf(Point point, Class<?> owner, @Nullable Node asker) {
        return PointLookup.sourceOf(point, owner, this, null, asker);
    }

    public Source missing(String name) {
        return new Source.Failed(LookupErrors.unknownName(name, index.names()), Names.quote(name));
    }

    /** Explains a lookup that found nothing. If only the asker has the key, it gets itself, and so a cycle. */
    public Source missing(Ref<?> ref) {
        if (!(ref instanceof Key<?> key)) {
            return new Source.Failed(LookupErrors.unknownHandle(ref.toString()), ref.toString());
        }
        Node asker = index.exact(TypeKey.of(key));
        return asker != null ? asker : missing(TypeKey.of(key), true);
    }

    Source missing(TypeKey key, boolean suggest) {
        String name = key.name();
        if (name != null) {
            return new Source.Failed(
                    LookupErrors.unknownName(name, suggest ? index.names() : Set.of()), key.toString());
        }
        List<Node> similar = suggest ? index.subclassesOf(Types.raw(key.type())) : List.of();
        return new Source.Failed(LookupErrors.unknownKey(key.toString(), Node.labels(similar)), key.toString());
    }
}
