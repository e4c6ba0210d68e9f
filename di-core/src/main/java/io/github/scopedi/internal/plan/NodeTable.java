package io.github.scopedi.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.RegistryType;
import io.github.scopedi.internal.types.TypeKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The nodes of one plan. Linkers add to them: at {@code build()}, and when a registry type is first asked for. */
final class NodeTable {
    final Blueprint blueprint;
    final Layout layout;
    final Lookup lookup;

    private final @Nullable NodeTable parent;

    private final Map<TypeKey, Node> registryNodes = new ConcurrentHashMap<>();
    private final List<Node> registryNodesInOrder = new ArrayList<>();
    private final List<Node> wrappers = new ArrayList<>(0);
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
        NodeTable keeper = ofGeneration(type.generation());
        Node known = keeper.registryNode(type.definition().key());
        return known != null ? known : keeper.link(type);
    }

    private synchronized Source link(RegistryType type) {
        Linker linker = new Linker(this, new ArrayList<>());
        Source source = linker.nodeFor(type);
        linker.linkInjectionPoints();
        linker.commit();
        return source;
    }

    /** Returns the node of a registry type that is in use. */
    @Nullable
    Node registryNode(TypeKey key) {
        return registryNodes.get(key);
    }

    /** Returns how many nodes have been numbered. */
    synchronized int size() {
        return size;
    }

    synchronized void publish(Map<TypeKey, Node> types, int numbered) {
        registryNodes.putAll(types);
        registryNodesInOrder.addAll(types.values());
        size += numbered;
    }

    synchronized void addWrappers(List<Node> added) {
        wrappers.addAll(added);
    }

    /** Returns its definitions' nodes in the order added, and then its decorators'. */
    synchronized List<Node> declared() {
        List<Node> nodes = new ArrayList<>(lookup.index.own());
        nodes.addAll(wrappers);
        return nodes;
    }

    /** Adds those, and then the nodes of the registry types in use. */
    synchronized void addNodesTo(List<Node> nodes) {
        nodes.addAll(declared());
        nodes.addAll(registryNodesInOrder);
    }
}
