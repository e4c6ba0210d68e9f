package io.github.scopedi.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.RegistryType;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.types.RetainedLoaders;
import java.lang.ref.WeakReference;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of one plan. A {@link Linker} adds nodes while the plan is built, and again whenever a registry type is
 * first requested. A later linker holds this table's lock and may then take an ancestor's, never the other way round.
 */
final class NodeTable {
    final Blueprint blueprint;
    final Layout layout;
    final Lookup lookup;

    private final @Nullable NodeTable parent;

    /** The context class loader of the thread that built this plan. Its classes count as the plan's own. */
    private final WeakReference<ClassLoader> contextLoader =
            new WeakReference<>(Thread.currentThread().getContextClassLoader());

    private final Map<RegistryType, Node> registryNodes = new ConcurrentHashMap<>();
    private final List<Node> registryNodesInOrder = new ArrayList<>();
    private final List<Node> wrappers = new ArrayList<>(0);

    /** The names of this registry's scoped types that some plan has linked, by the plug-in's class that they contain. */
    private final Map<Class<?>, Set<String>> scopedPluginTypes = new WeakHashMap<>(2);

    private int size;

    NodeTable(Blueprint blueprint, @Nullable NodeTable parent) {
        this.blueprint = blueprint;
        this.layout = new Layout(blueprint, parent == null ? null : parent.layout);
        this.lookup = new Lookup(this, blueprint, parent == null ? null : parent.lookup);
        this.parent = parent;
    }

    /** Returns this table or the ancestor's table that has this generation. */
    NodeTable ofGeneration(int generation) {
        return generation == blueprint.generation
                ? this
                : requireNonNull(parent).ofGeneration(generation);
    }

    /** Returns the node of a registry type. On first use, the type is linked and checked in the plan that keeps it. */
    Source nodeFor(RegistryType type) {
        Node known = registryNode(type);
        return known != null ? known : keeperOf(type).link(type);
    }

    /**
     * Returns the table that is to keep the node of a registry type which this plan asks for.
     *
     * <p>That is normally the table that has the registry. A node there, however, would keep the type's class loaders alive
     * after a child has closed. So a plug-in's type is kept by the outermost plan that has its class loaders anyway,
     * or else by this plan. But a scoped generic type, such as a singleton {@code Box<PluginClass>}, stays with the
     * registry unless the plug-in's class is in the registry's packages, since children must go on sharing its object.
     * So does a type of a lazy scope, because the sessions or tenants may have been opened without the child.
     */
    NodeTable keeperOf(RegistryType type) {
        if (type.generation() == blueprint.generation) {
            return this;
        }
        NodeTable ofRegistry = ofGeneration(type.generation());
        List<Class<?>> foreign = ofRegistry.foreignClassesOf(type);
        if (foreign.isEmpty()) {
            return ofRegistry;
        }
        Blueprint declaring = ofRegistry.blueprint;
        Scope scope =
                declaring.lifetimes.of(type.definition(), new ArrayList<>()).scope();
        if (scope != null
                && (declaring.order.isLazy(declaring.scopes.indexOf(scope))
                        || foreign.stream().noneMatch(declaring.registries::havePackageOf))) {
            return ofRegistry;
        }
        NodeTable keeper = this;
        for (int generation = blueprint.generation - 1; generation > type.generation(); generation--) {
            NodeTable ancestor = ofGeneration(generation);
            keeper = ancestor.foreignClassesOf(type).isEmpty() ? ancestor : keeper;
        }
        return keeper;
    }

    /** Returns the classes in a registry type whose class loaders are not this plan's own. */
    private List<Class<?>> foreignClassesOf(RegistryType registryType) {
        Type type = registryType.definition().key().type();
        if (lookup.index.mayKeep(type)) {
            return List.of();
        }
        RetainedLoaders own = lookup.index.loaders();
        for (NodeTable table = this; table != null; table = table.parent) {
            own = own.plus(table.contextLoader.get());
        }
        List<Class<?>> foreign = new ArrayList<>(own.foreignClassesIn(type));
        foreign.removeIf(blueprint.registries::keepLoadersOf);
        return foreign;
    }

    /** Links and checks a registry type that this table keeps, and the new types that it needs. */
    synchronized Source link(RegistryType type) {
        Linker linker = new Linker(this, new ArrayList<>());
        Source source = linker.nodeFor(type);
        linker.linkInjectionPoints();
        linker.commit();
        return source;
    }

    /** Returns the node that this plan or else the nearest ancestor already has for a registry type, if any. */
    @Nullable
    Node registryNode(RegistryType type) {
        Node node = registryNodes.get(type);
        return node != null || parent == null || type.generation() >= blueprint.generation
                ? node
                : parent.registryNode(type);
    }

    /** Returns how many nodes have been published, which is also the number of the next node. */
    synchronized int size() {
        return size;
    }

    synchronized void publish(Map<RegistryType, Node> types, int numbered) {
        for (Map.Entry<RegistryType, Node> entry : types.entrySet()) {
            if (!entry.getValue().isFloating()) {
                ofGeneration(entry.getKey().generation()).warnIfLinkedAgain(entry.getKey(), entry.getValue());
            }
        }
        registryNodes.putAll(types);
        registryNodesInOrder.addAll(types.values());
        size += numbered;
    }

    /** A plug-in's scoped type that two plans keep has two objects, which its scope annotation does not lead to expect. */
    private synchronized void warnIfLinkedAgain(RegistryType type, Node node) {
        List<Class<?>> foreign = foreignClassesOf(type);
        if (!foreign.isEmpty()
                && !scopedPluginTypes
                        .computeIfAbsent(foreign.get(0), unused -> new HashSet<>())
                        .add(node.toString())) {
            blueprint.warnings.warn(WarningTexts.pluginObjectIsNotShared(node.toString()));
        }
    }

    synchronized void addWrappers(List<Node> added) {
        wrappers.addAll(added);
    }

    /** Returns the nodes of the definitions in the order added, followed by the wrappers. */
    synchronized List<Node> declared() {
        List<Node> nodes = new ArrayList<>(lookup.index.own());
        nodes.addAll(wrappers);
        return nodes;
    }

    /** Adds the {@link #declared} nodes to the list, followed by the nodes of the registry types in use. */
    synchronized void addNodesTo(List<Node> nodes) {
        nodes.addAll(declared());
        nodes.addAll(registryNodesInOrder);
    }
}
