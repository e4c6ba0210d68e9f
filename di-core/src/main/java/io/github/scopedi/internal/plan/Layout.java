package io.github.scopedi.internal.plan;

import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Blueprint;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Assigns homes and slots to the nodes of one plan, and estimates how many slots the plan's containers need.
 *
 * <p>A node's <i>home</i> is a number that tells which container owns the node's object: the container that was asked,
 * or one of its ancestors. A shared node's <i>slot</i> is the number under which the owning container stores the
 * object.
 */
public final class Layout {
    private static final int LEVEL_SHIFT = 16;

    /** Where the objects of a node live. The level, the home and the slot are each -1 if the node has none. */
    record Place(int generation, @Nullable Scope scope, int level, int home, long slot) {}

    private final Blueprint blueprint;

    /**
     * The next free slot of each level. A child's sub-containers also store the objects of its ancestors' definitions,
     * so the child shares the counters of those levels with its ancestors.
     */
    private final AtomicLong[] nextSlots;

    private final int[] slotsUsed;

    Layout(Blueprint blueprint, @Nullable Layout parent) {
        int levels = blueprint.scopes.size();
        this.blueprint = blueprint;
        this.nextSlots = new AtomicLong[levels];
        this.slotsUsed = new int[levels];
        for (int level = blueprint.level; level < levels; level++) {
            Layout shared = level == blueprint.level ? null : parent;
            nextSlots[level] = shared == null ? new AtomicLong() : shared.nextSlots[level];
            slotsUsed[level] = shared == null ? 0 : shared.slotsUsed(level);
        }
    }

    /**
     * Returns the home of a container that has this plan and this level. The home differs from those of all the
     * container's ancestors. A child has the same level as its parent, so the home also includes the generation.
     */
    public int home(int level) {
        return (level << LEVEL_SHIFT) + (level == blueprint.level ? blueprint.generation : 0);
    }

    synchronized Place place(@Nullable Scope scope, boolean inSlot) {
        if (scope == null) {
            return new Place(blueprint.generation, null, -1, -1, -1);
        }
        int level = blueprint.scopes.indexOf(scope);
        slotsUsed[level] += inSlot ? 1 : 0;
        return new Place(
                blueprint.generation, scope, level, home(level), inSlot ? nextSlots[level].getAndIncrement() : -1);
    }

    /** Returns how many of the nodes linked so far have a slot in a container of this level. */
    public synchronized int slotsUsed(int level) {
        return slotsUsed[level];
    }

    /** Estimates how many registry types may need a slot at this level later. */
    public int slotsInReserve(int level) {
        return level == blueprint.level ? blueprint.registries.ownSize() : blueprint.registries.size();
    }
}
