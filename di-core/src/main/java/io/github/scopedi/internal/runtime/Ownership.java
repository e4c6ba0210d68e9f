package io.github.scopedi.internal.runtime;

import io.github.scopedi.Action;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.support.Failures;
import io.github.scopedi.internal.wiring.InjectionSite;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides who starts and closes an object, and is the only class that does.
 *
 * <p>An object belongs to the definition that had it first, in this container, in an ancestor, or in a lazy scope's
 * container that one of them holds. A factory that returns the object again only <i>passes it on</i>, however the
 * factory came by the object. Values, supplied objects and the containers above belong to nobody.
 *
 * <p>A resource that is given to {@code manage} belongs to the container. But if the factory that managed the resource
 * then returns it, the definition takes the resource over, and starts and closes it like any other result.
 */
final class Ownership {
    private Ownership() {}

    /** Returns whether the object that a creation has produced belongs to the creation's definition. */
    static boolean owns(Instance instance, Object object, LifecycleMethods lifecycle, Store store) {
        NodeState state = instance.state;
        if (state.isDecorator || isAbove(instance.container, object)) {
            return false;
        }
        if (!state.mayPassOn) {
            // A constructor's object is new. A component belongs to its container, unless an ancestor closes it.
            return !(state.node.origin instanceof Origin.Component) || closerOf(object, store.parent) == null;
        }
        if (!lifecycle.hasInterface && !state.mayCloseAnyResult) {
            return true; // there is nothing to start or close, so the answer makes no difference
        }
        if (instance.hasBorrowed(object)) {
            return false;
        }
        // Every object with a lifecycle interface is listed or remembered. Any other object may be in a slot only.
        return !isKnown(object, store, !lifecycle.hasInterface) || newResourceOf(instance, object, store) != null;
    }

    private static boolean isAbove(ScopeContainer container, Object object) {
        ScopeContainer above = container.parent;
        while (above != null && above != object) {
            above = above.parent;
        }
        return above != null;
    }

    /** Returns whether a definition or {@code manage} has had the object, in any store that this store can reach. */
    private static boolean isKnown(Object object, Store store, boolean searchSlots) {
        for (Store above = store; above != null; above = above.parent) {
            if (above.cleanupOf(object) != null
                    || above.remembers(object)
                    || (searchSlots && isInSlot(object, above))) {
                return true;
            }
            List<LazyScopes.Hold> holds = LazyScopes.holdsOf(above);
            for (int i = 0; i < holds.size(); i++) {
                if (holds.get(i).container == object || isKnown(object, holds.get(i).store, searchSlots)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean isInSlot(Object object, Store store) {
        Instance instance = store.instanceOf(object);
        return instance != null && instance.state.shared;
    }

    /** Returns the cleanup that closes an object, in any store that this store can reach, or null if there is none. */
    static @Nullable Cleanup closerOf(Object object, @Nullable Store store) {
        for (Store above = store; above != null; above = above.parent) {
            Cleanup cleanup = above.cleanupOf(object);
            if (cleanup != null && cleanup.closes()) {
                return cleanup;
            }
            for (LazyScopes.Hold hold : LazyScopes.holdsOf(above)) {
                cleanup = closerOf(object, hold.store);
                if (cleanup != null) {
                    return cleanup;
                }
            }
        }
        return null;
    }

    /** Returns the object's cleanup if this very creation gave the object to {@code manage} before anyone else had it. */
    private static @Nullable Cleanup newResourceOf(Instance instance, Object object, Store store) {
        Cleanup cleanup = store.cleanupOf(object);
        Instance managed = cleanup != null && cleanup.isManaged() ? cleanup.instance() : null;
        return managed != null && managed.dependent() == instance ? cleanup : null;
    }

    /** Returns what the container has to do for the result of a creation when it closes, or null if nothing. */
    static @Nullable Cleanup cleanupFor(
            Instance instance, Object object, LifecycleMethods lifecycle, boolean owned, Store store) {
        NodeState state = instance.state;
        if (state.isDecorator) {
            // Nobody closes a decorator's wrapper, but it must not be handed out after the object inside it has closed.
            return state.shared ? new Cleanup(instance, object, Cleanup.Duty.WITHDRAW, null) : null;
        }
        if (!owned) {
            return cleanupForPassedOn(instance, object, store);
        }
        Action<Object> closer = lifecycle.closerFor(object, instance.container.config.services.log);
        if (closer != null || !lifecycle.preDestroy.isEmpty()) {
            return new Cleanup(instance, object, Cleanup.Duty.CLOSE, closer);
        }
        boolean listed = state.node.hooks.awaitsOutcome() || (state.shared && lifecycle.hasInterface);
        return listed ? new Cleanup(instance, object, Cleanup.Duty.NONE, null) : null;
    }

    private static @Nullable Cleanup cleanupForPassedOn(Instance instance, Object object, Store store) {
        Cleanup first = store.cleanupOf(object);
        if (first != null) {
            instance.use(first.instanceUsedBy(instance), store);
        }
        if (first != null && first.closes() && instance.state.shared) {
            return new Cleanup(instance, object, Cleanup.Duty.WITHDRAW, null);
        }
        return instance.node().hooks.awaitsOutcome() ? new Cleanup(instance, object, Cleanup.Duty.NONE, null) : null;
    }

    /**
     * Records in the store that a definition has a started object, and returns whether the object is listed.
     *
     * @param cleanup the result of {@link #cleanupFor}
     */
    static boolean take(
            Instance instance,
            Object object,
            LifecycleMethods lifecycle,
            boolean owned,
            @Nullable Cleanup cleanup,
            Store store) {
        if (owned && lifecycle.ignoredPreDestroy != null && (cleanup == null || !cleanup.closes())) {
            warnIfNeverStopped(instance, object, lifecycle.ignoredPreDestroy, store);
        }
        if (cleanup == null) {
            // No later factory may take the object for a new one, although it is not listed.
            if (owned ? lifecycle.hasInterface || lifecycle.startsObject() : instance.state.isDecorator) {
                store.remember(object);
            }
            return false;
        }
        Cleanup listed = list(cleanup, instance.container, store, instance);
        if (listed != cleanup && listed == newResourceOf(instance, object, store)) {
            listed.cancelManaged();
            listed = list(cleanup, instance.container, store, instance);
        }
        if (listed == cleanup) {
            return true;
        }
        // Another thread has come by the same object in the meantime, and has listed it first.
        Cleanup passedOn = cleanupForPassedOn(instance, object, store);
        if (passedOn != null) {
            list(passedOn, instance.container, store, instance);
        }
        return passedOn != null;
    }

    private static void warnIfNeverStopped(Instance instance, Object object, InjectionSite preDestroy, Store store) {
        if (closerOf(object, store) == null) {
            instance.container
                    .plan()
                    .blueprint
                    .warnings
                    .warn(WarningTexts.preDestroyNeverRuns(
                            preDestroy.toString(), instance.node().toString()));
        }
    }

    /** Works like {@link Store#add}. But if closing has begun, runs the cleanup at once and throws {@code CLOSED}. */
    private static Cleanup list(
            Cleanup cleanup, ScopeContainer container, @Nullable Store store, @Nullable Instance dependent) {
        Cleanup listed = store == null ? null : store.add(cleanup, container.config.services.log);
        if (listed == null) {
            throw refuse(cleanup, container, dependent);
        }
        return listed;
    }

    /** Runs a cleanup that came too late for the container's closing, and returns the {@code CLOSED} for the caller. */
    static RuntimeException refuse(Cleanup cleanup, ScopeContainer container, @Nullable Instance dependent) {
        Failures failures = new Failures();
        cleanup.run(container.failedWith(), failures);
        return failures.suppressIn(container.closedError(dependent));
    }

    /**
     * Has a container close a resource, unless a container that it can reach closes the resource already.
     *
     * @param user the object that asked for this, and that has to close before the resource
     */
    static void manage(ScopeContainer container, AutoCloseable resource, @Nullable Instance user) {
        Store store = container.store();
        Store nearest = store;
        for (ScopeContainer above = container.parent; nearest == null && above != null; above = above.parent) {
            nearest = above.store();
        }
        Cleanup cleanup = closerOf(resource, nearest);
        if (cleanup != null) {
            container.requireOpen(user);
        } else {
            Action<Object> closer = LifecycleMethods.closerOfResource(resource, container.config.services.log);
            if (closer == null) {
                return;
            }
            Instance managed = null;
            if (user != null) {
                boolean isNew = user.isBeingCreated() && store != null && !isKnown(resource, store, false);
                managed = Instance.finished(user.state, container, resource, isNew ? user : null);
            }
            cleanup = list(new Cleanup(managed, resource, Cleanup.Duty.MANAGED, closer), container, store, user);
        }
        if (user != null && store != null && store.cleanupOf(resource) == cleanup) {
            user.use(cleanup.instanceUsedBy(user), store);
        }
    }

    /**
     * Closes the objects that a stack overflow kept from being listed. No caller ever received them, so they can close
     * before all others. As always, an object whose start did not complete is not closed.
     */
    static void closeStranded(Store store, @Nullable Throwable cause, Failures failures) {
        List<Store.Stranded> all = store.stranded();
        if (all.isEmpty()) {
            return;
        }
        Set<Object> closed = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Store.Stranded stranded : all) {
            Instance instance = stranded.instance();
            Object object = stranded.object();
            LifecycleMethods lifecycle = instance.state.lifecycleOf(object);
            if ((stranded.started() || !lifecycle.startsObject())
                    && closerOf(object, store) == null
                    && owns(instance, object, lifecycle, store)) {
                Cleanup cleanup = cleanupFor(instance, object, lifecycle, true, store);
                if (cleanup != null && cleanup.closes() && closed.add(object)) {
                    cleanup.run(cause, failures);
                }
            }
        }
    }
}
