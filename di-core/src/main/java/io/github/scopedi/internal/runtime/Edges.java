package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.Fields;
import java.lang.invoke.VarHandle;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What one object uses among the others of its container, each once. It is a superclass only to spare every object an
 * allocation.
 *
 * <p>There are two {@link Targets}. The thread that makes the object owns one, so its edges are plain stores. Any other
 * edge goes to the second by compare-and-set.
 */
abstract non-sealed class Edges implements Targets {
    /** The lateness of an edge from the time of making. Later ones count from one. */
    static final int EARLY = 0;

    private static final VarHandle OTHERS = Fields.find(Edges.class, "others", Targets.class);

    /** Numbers the late edges of one container, in the order in which they come. */
    interface Clock {
        int nextLateness();
    }

    private @Nullable Targets builders;
    private volatile @Nullable Targets others;

    final boolean uses(Edges target) {
        return Targets.contain(builders, target) || Targets.contain(others, target);
    }

    /** Only for the thread that is making the object. */
    final void addWhileMaking(Edges target) {
        Targets known = builders;
        if (known == null) {
            builders = target;
        } else if (!Targets.contain(known, target)) {
            builders = Targets.plus(known, target, EARLY);
        }
    }

    /** For any thread. If two add one edge at once, it is there twice, which does no harm. */
    final void add(Edges target, int lateness) {
        Targets known;
        do {
            known = others;
        } while (!OTHERS.compareAndSet(this, known, Targets.plus(known, target, lateness)));
    }

    /** Gives each target with the lateness of its edge. */
    final void forEachEdge(BiConsumer<Edges, Integer> action) {
        Targets.forEach(builders, action);
        Targets.forEach(others, action);
    }
}
