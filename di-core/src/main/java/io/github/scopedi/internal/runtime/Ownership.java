package io.github.scopedi.internal.runtime;

import io.github.scopedi.Action;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.plan.Node;
import java.util.List;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * Answers who starts and closes an object: the definition that had it first, in this container, an ancestor or a lazy one that they hold, however
 * it came to the next one. Values and supplied objects are had by definitions that do neither.
 */
final class Ownership {
    private Ownership() {}

    /** Returns whether an object that a definition has just come by is that definition's own. */
    static boolean isFirst(Producer producer, Object object, Traits traits, Store store) {
        if (!producer.mayPassOn) {
            // A constructor's object is new, and a component is its own container's from the start.
            return !(producer.node.origin instanceof Origin.Component) || closerOf(object, store.parent) == null;
        }
        if (!traits.hasLifecycle && !producer.node.hooks.takesOnAnyObject()) {
            return true; // it makes no difference
        }
        // One with a lifecycle always has a record. Any other has one only if it is closed, and so may be in a slot.
        boolean maybeUnrecorded = !traits.hasLifecycle && !ObjectIndex.hasNoIdentity(object);
        return !isHad(object, store, maybeUnrecorded);
    }

    private static boolean isHad(Object object, Store store, boolean maybeUnrecorded) {
        for (Store known = store; known != null; known = known.parent) {
            Store.Found found = known.found();
            if (known.recordOf(object) != null
                    || (maybeUnrecorded && known.holdsInSlot(object))
                    || (found != null && isHad(object, found, maybeUnrecorded))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isHad(Object object, Store.Found found, boolean maybeUnrecorded) {
        for (Store beside : found.stores()) {
            if (isHad(object, beside, maybeUnrecorded)) {
                return true;
            }
        }
        return found.has(object);
    }

    /** Returns the cleanup that closes an object, in this store or an ancestor; null if nobody closes it. */
    static @Nullable Cleanup closerOf(Object object, @Nullable Store store) {
        for (Store known = store; known != null; known = known.parent) {
            Cleanup record = known.recordOf(object);
            if (record != null && record.closes()) {
                return record;
            }
            Store.Found found = known.found();
            for (Store beside : found == null ? List.<Store>of() : found.stores()) {
                record = closerOf(object, beside);
                if (record != null) {
                    return record;
                }
            }
        }
        return null;
    }

    /**
     * Returns the cleanup of an object that its definition owns, or null if it needs none.
     *
     * @param threadsBefore for an executor, see {@link PoolThreads#mark}
     */
    static @Nullable Cleanup ofOwned(Instance instance, Object object, Traits traits, long threadsBefore, Log log) {
        Action<Object> closer = traits.shutsDown ? ExecutorShutdown.of(object, threadsBefore, log) : traits.closer;
        if (closer != null || traits.hasPreDestroy) {
            return new Cleanup(instance, object, Cleanup.Duty.CLOSE, closer);
        }
        Node node = instance.node();
        boolean listed = node.hooks.awaitsOutcome() || (node.shared && traits.hasLifecycle);
        return listed ? new Cleanup(instance, object, Cleanup.Duty.NONE, null) : null;
    }

    /** Returns the cleanup of an object that its definition only passes on, or null if it needs none. */
    static @Nullable Cleanup ofPassedOn(Instance instance, Object object, Store store) {
        Cleanup first = store.recordOf(object);
        if (first != null && first.instance != null) {
            instance.use(first.instance, store);
        }
        if (first != null && first.closes() && instance.node().shared) {
            return new Cleanup(instance, object, Cleanup.Duty.WITHDRAW, null);
        }
        return instance.node().hooks.awaitsOutcome() ? new Cleanup(instance, object, Cleanup.Duty.NONE, null) : null;
    }

    /** Returns the cleanup of a decorator's wrapper, which is nobody's to close and is withdrawn before what it wraps. */
    static @Nullable Cleanup ofWrapper(Instance instance, Object wrapper, Store store) {
        if (instance.node().shared) {
            return new Cleanup(instance, wrapper, Cleanup.Duty.WITHDRAW, null);
        }
        if (closerOf(wrapper, store) == null) {
            store.remember(wrapper);
        }
        return null;
    }

    /** Returns the cleanup of a resource that was given to {@code manage}, or null if it needs none. */
    static @Nullable Cleanup ofResource(@Nullable Producer user, AutoCloseable resource, Log log) {
        Action<Object> closer =
                resource instanceof ExecutorService ? ExecutorShutdown.of(resource, 0, log) : Traits.CLOSE;
        Instance instance = user == null ? null : Instance.finished(user, resource);
        return closer == null ? null : new Cleanup(instance, resource, Cleanup.Duty.CLOSE_RESOURCE, closer);
    }
}
