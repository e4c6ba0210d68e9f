package io.github.scopedi.internal.plan;

import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Blueprint;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Gives the nodes of one plan their homes and slots, and says how many slots its containers should expect. */
public final class Layout {
    private static final int LEVEL_SHIFT = 16;

    /** Where a node's objects live. The level, the home and the slot are -1 where there is none. */
    record Place(int generation, @Nullable Scope scope, int level, int home, long slot) {}

    private final Blueprint blueprint;

    /** For each level. A child's sub-containers hold its ancestors' objects too, so these are shared with them. */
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
     * Numbers this plan's container of a level, differently from all its ancestors. A child has its parent's level, so
     * children are told apart by generation.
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

    /** Returns how many shared nodes a container of this level can be asked for so far. */
    public synchronized int slotsUsed(int level) {
        return slotsUsed[level];
    }

    /** Returns how many registry types may yet need a slot at this level. */
    public int slotsInReserve(int level) {
        return level == blueprint.level ? blueprint.registries.ownSize() : blueprint.registries.size();
    }
}
