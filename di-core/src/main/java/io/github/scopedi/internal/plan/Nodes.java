package io.github.scopedi.internal.plan;

import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.types.TypeKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The nodes of one plan. Linkers add to them: at {@code build()}, and when a registry type is first asked for. */
final class Nodes {
    final Blueprint blueprint;
    final Layout layout;
    final Lookup lookup;

    /** Takes in the types of the ancestors' registries. */
    final @Nullable Adopter ancestors;

    private final Map<TypeKey, Node> adopted = new ConcurrentHashMap<>();
    private final List<Node> adoptedInOrder = new ArrayList<>();
    private final List<Node> wrappers = new ArrayList<>(0);
    private int size;

    Nodes(Blueprint blueprint, @Nullable Nodes parent, @Nullable Adopter ancestors) {
        this.blueprint = blueprint;
        this.layout = new Layout(blueprint, parent == null ? null : parent.layout);
        this.lookup = new Lookup(blueprint.registries, blueprint.warnings, parent == null ? null : parent.lookup);
        this.ancestors = ancestors;
    }

    /** Returns the node of a registry type that is in use. */
    @Nullable
    Node adopted(TypeKey key) {
        return adopted.get(key);
    }

    /** Returns how many nodes have been numbered. */
    synchronized int size() {
        return size;
    }

    synchronized void publish(Map<TypeKey, Node> types, int numbered) {
        adopted.putAll(types);
        adoptedInOrder.addAll(types.values());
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
        nodes.addAll(adoptedInOrder);
    }
}
