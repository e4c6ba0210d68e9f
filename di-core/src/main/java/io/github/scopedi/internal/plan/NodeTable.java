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
 * first requested. A thread that links such a type holds this table's lock, and may then take the lock of an ancestor's
 * table. The locks are never taken in the opposite order, so two linking threads cannot deadlock.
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

    /**
     * The names of this registry's scoped types that contain a plug-in's class and that some plan has linked. The key
     * is the plug-in's class.
     */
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

    /**
     * Returns the node of a registry type. On first use, the type is linked and checked in the table that
     * {@link #keeperOf} chooses.
     */
    Source nodeFor(RegistryType type) {
        Node known = registryNode(type);
        return known != null ? known : keeperOf(type).link(type);
    }

    /**
     * Returns the table that is to store the node of a registry type which this plan asks for.
     *
     * <p>Normally that is the table of the plan that has the registry. But if the type contains a plug-in's class, a
     * node in that table would keep the plug-in's class loader alive after the plug-in's child container has closed. So
     * such a node is stored by the outermost plan that already keeps the type's class loaders alive, or else by this
     * plan.
     *
     * <p>Two kinds of scoped type stay with the registry even so. The first is a type whose plug-in classes all lie
     * outside the registry's packages, such as a singleton {@code Box<PluginClass>}, because the children must share
     * its object. The second is a type of a lazy scope, because the sessions or tenants may have been opened without
     * the child.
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

    /** Links and checks a registry type that this table stores, and any new registry types that the type needs. */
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

    /**
     * Warns if a second plan links the same scoped type of a plug-in. Each plan then has its own object, although the
     * scope annotation suggests that there is only one.
     */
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
