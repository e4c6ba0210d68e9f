package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds the {@link Producer} of a node of one plan or of its ancestors. Reading takes no lock. */
final class Producers {
    private static final int HANDLES_AT_HAND = 256;
    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(Producer[].class);

    final Plan plan;

    private final @Nullable Producers parent;
    private final int generation;
    private final boolean logged;

    /** A shortcut past the plan, by the handles' hashes. Of two with one place, the second takes the long way. */
    private final @Nullable Producer[] byHandle = new Producer[HANDLES_AT_HAND];

    /** By the nodes' numbers. */
    @SuppressWarnings("VolatileArrayField")
    private volatile @Nullable Producer[] byNumber;

    Producers(Plan plan, @Nullable Producers parent, Log log) {
        this.logged = log.debugging;
        this.plan = plan;
        this.parent = parent;
        this.generation = plan.blueprint.generation;
        this.byNumber = new Producer[plan.ownNodes().size()];
    }

    /** Returns null if the handle is not one of this plan's, or not usable. */
    @Nullable
    Producer ofHandle(Definition<?> handle) {
        int place = System.identityHashCode(handle) & (HANDLES_AT_HAND - 1);
        Producer known = (Producer) CELL.getAcquire(byHandle, place);
        if (known != null && known.handle == handle) {
            return known;
        }
        Producer found = plan.find(handle, null) instanceof Node node ? of(node) : null;
        if (known == null) {
            CELL.setRelease(byHandle, place, found);
        }
        return found;
    }

    Producer of(Node node) {
        if (node.generation != generation) {
            return requireNonNull(parent).of(node);
        }
        @Nullable Producer[] known = byNumber;
        Producer producer = node.number < known.length ? (Producer) CELL.getAcquire(known, node.number) : null;
        return producer != null ? producer : add(node);
    }

    private synchronized Producer add(Node node) {
        @Nullable Producer[] known = byNumber;
        if (node.number >= known.length) {
            known = Arrays.copyOf(known, 2 * node.number + 1);
            byNumber = known;
        }
        Producer producer = known[node.number];
        if (producer == null) {
            producer = new Producer(node, plan, logged);
            CELL.setRelease(known, node.number, producer);
        }
        return producer;
    }

    /** Lets go of the objects of the plan's widest container, which has closed. */
    synchronized void forgetObjects() {
        for (Producer producer : byNumber) {
            if (producer != null) {
                producer.forgetOnlyObject();
            }
        }
    }
}
