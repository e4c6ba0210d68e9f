package io.github.scopedi.internal.diagnostics;

import io.github.scopedi.internal.plan.Node;
import java.util.List;

/**
 * The dependencies that the objects of one node have been seen to use. A factory does not declare its dependencies, so
 * they are known only from this record.
 */
public final class ObservedDependencies {
    private final GrowingSet<Node> fetched = new GrowingSet<>();
    private final GrowingSet<Node> needed = new GrowingSet<>();
    private final GrowingSet<Node> provided = new GrowingSet<>();

    /** Notes that an object has asked for a node, or for a provider of the node. */
    public void noteFetched(Node dependency, boolean duringCreation) {
        if (!(duringCreation ? needed : fetched).contains(dependency)) {
            fetched.add(dependency);
            if (duringCreation) {
                needed.add(dependency);
            }
        }
    }

    /**
     * Notes that an object of this node was given a provider. The providers of the unshared objects that live as long
     * as that object count too.
     */
    public void noteProviderOf(Node target) {
        if (!provided.contains(target)) {
            provided.add(target);
        }
    }

    List<Node> fetched() {
        return fetched.from(0);
    }

    /** Returns the nodes that were fetched while an object was being created. */
    List<Node> needed() {
        return needed.from(0);
    }

    /** Returns the targets of the providers in the order seen, without the first {@code skipped} targets. */
    List<Node> providedFrom(int skipped) {
        return provided.from(skipped);
    }
}
