package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Action;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.support.Failures;
import io.github.scopedi.internal.support.Log;
import io.github.scopedi.internal.wiring.InjectionSite;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides which definition starts and closes an object.
 *
 * <p>An object belongs to the first definition that returned it. That may have happened in this container, in an
 * ancestor, or in a lazy scope's container that this container or an ancestor holds. A factory that returns the same
 * object again only <i>passes it on</i>, no matter where the factory got the object from. No definition owns a value, a
 * supplied object or an ancestor container.
 *
 * <p>A resource that is given to {@code manage} belongs to the container. But if the factory that called {@code manage}
 * then returns the resource, the definition <i>takes the resource over</i>. The definition then starts the resource,
 * and closes it at the definition's own place in the closing order.
 */
final class Ownership {
    /** Whether the object that a creation has produced belongs to the creation's definition. */
    enum Decision {
        /** The object is new, so the definition starts and closes it. */
        OWNED,

        /**
         * The object is new, and its own factory gave it to {@code manage}. The definition now closes the object
         * instead.
         */
        TAKEN_OVER,

        /** The object belongs to another definition, or to no definition. */
        PASSED_ON
    }

    private Ownership() {}

    /**
     * Decides whether a creation's definition owns the object. If the definition takes over a managed resource, this
     * method also cancels the resource's cleanup.
     */
    static Decision decide(Instance instance, Object object, LifecycleMethods lifecycle, Store store) {
        Cleanup listed = instance.usesAnything() && !instance.state.isDecorator ? store.cleanupOf(object) : null;
        if (listed == null || !listed.wasManagedFirstBy(instance)) {
            return isNew(instance, object, lifecycle, store) ? Decision.OWNED : Decision.PASSED_ON;
        }
        // If the closing thread has already begun to close the resource, this thread must not start the resource.
        if (!listed.cancelManaged()) {
            throw instance.container.closedError(instance);
        }
        return Decision.TAKEN_OVER;
    }

    private static boolean isNew(Instance instance, Object object, LifecycleMethods lifecycle, Store store) {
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
        // Every object with a lifecycle interface is listed or remembered, so the slots have to be searched only for
        // other objects.
        return !isKnown(object, store, !lifecycle.hasInterface);
    }

    private static boolean isAbove(ScopeContainer container, Object object) {
        ScopeContainer above = container.parent;
        while (above != null && above != object) {
            above = above.parent;
        }
        return above != null;
    }

    /**
     * Returns whether the object has already come from a definition or been given to {@code manage}, in any store that
     * the given store can reach.
     */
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

    /**
     * Returns the cleanup that closes an object, from any store that the given store can reach, or null if there is
     * none.
     */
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

    /**
     * Returns the cleanup for the result of a creation, or null if the container has nothing to do for that object when
     * it closes.
     */
    static @Nullable Cleanup cleanupFor(
            Instance instance, Object object, LifecycleMethods lifecycle, Decision decision, Store store) {
        NodeState state = instance.state;
        if (state.isDecorator) {
            // A decorator's wrapper is never closed, but the wrapper must not be handed out after the object inside it
            // has closed.
            return state.shared ? new Cleanup(instance, object, Cleanup.Duty.WITHDRAW, null) : null;
        }
        if (decision == Decision.PASSED_ON) {
            return cleanupForPassedOn(instance, object, store);
        }
        Log log = instance.container.config.services.log;
        if (decision == Decision.TAKEN_OVER) {
            // By calling manage, the factory asked for close(), so neither closeWith nor keepOpen may replace that
            // call.
            if (state.node.hooks.closer != null) {
                warn(instance, WarningTexts.closeWithOfManagedResult(state.node.toString()));
            }
            Action<Object> closer = lifecycle.closesInPreDestroy
                    ? null
                    : LifecycleMethods.closerOfResource((AutoCloseable) object, log);
            return new Cleanup(instance, object, Cleanup.Duty.CLOSE_TAKEN_OVER, closer);
        }
        Action<Object> closer = lifecycle.closerFor(object, log);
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
     * Records a started object in the store, and returns whether the object is listed.
     *
     * @param cleanup the result of {@link #cleanupFor}
     */
    static boolean take(
            Instance instance,
            Object object,
            LifecycleMethods lifecycle,
            Decision decision,
            @Nullable Cleanup cleanup,
            Store store) {
        boolean owned = decision != Decision.PASSED_ON;
        InjectionSite ignored = lifecycle.ignoredPreDestroy;
        if (owned && ignored != null && (cleanup == null || !cleanup.closes()) && closerOf(object, store) == null) {
            warn(
                    instance,
                    WarningTexts.preDestroyNeverRuns(
                            ignored.toString(), instance.node().toString()));
        }
        if (cleanup == null) {
            // The object is not listed, so it is remembered. Otherwise a later factory that returns the object would
            // count as its owner.
            if (owned ? lifecycle.hasInterface || lifecycle.startsObject() : instance.state.isDecorator) {
                store.remember(object);
            }
            return false;
        }
        if (list(cleanup, instance.container, store, instance) == cleanup) {
            return true;
        }
        // Another thread has listed the same object in the meantime, or an onInit action has given the object to
        // manage.
        Cleanup passedOn = cleanupForPassedOn(instance, object, store);
        if (passedOn != null) {
            list(passedOn, instance.container, store, instance);
        }
        return passedOn != null;
    }

    private static void warn(Instance instance, String text) {
        instance.container.plan().blueprint.warnings.warn(text);
    }

    /**
     * Disposes of an object whose start or {@code onInit} action has thrown, and returns the exceptions from closing
     * the object. An object that was given to {@code manage} closes with the container. Any other object closes at once
     * if it had started, and is not closed otherwise.
     *
     * @param cleanup the result of {@link #cleanupFor}, or null if the object had not started
     */
    static Failures afterFailedStart(
            Instance instance, Object object, Decision decision, @Nullable Cleanup cleanup, Store store) {
        Failures failures = new Failures();
        if (decision == Decision.TAKEN_OVER) {
            Cleanup managed = requireNonNull(store.cleanupOf(object));
            // The closing thread may have skipped the cleanup while the cleanup was cancelled, so this thread has to
            // run it.
            if (managed.restoreManaged() && !instance.container.isOpen()) {
                managed.run(instance.container, null, failures);
            }
        } else if (cleanup != null && !(cleanup.closes() && closerOf(object, store) != null)) {
            cleanup.runUnlisted(instance.container, instance.container.rollbackCause(), failures);
        }
        return failures;
    }

    /** Works like {@link Store#add}. But if closing has begun, runs the cleanup at once and throws {@code CLOSED}. */
    private static Cleanup list(
            Cleanup cleanup, ScopeContainer container, @Nullable Store store, @Nullable Instance dependent) {
        // The listeners are notified first, because the closing thread may release the object as soon as it is listed.
        cleanup.reportHolding(container);
        Cleanup listed = store == null ? null : store.add(cleanup, container.config.services.log);
        if (listed == null) {
            throw refuse(cleanup, container, dependent);
        }
        if (listed != cleanup) {
            cleanup.reportReleased(container);
        }
        return listed;
    }

    /**
     * Runs a cleanup that could not be listed because the container has begun to close. Returns the {@code CLOSED}
     * exception for the caller to throw.
     */
    static RuntimeException refuse(Cleanup cleanup, ScopeContainer container, @Nullable Instance dependent) {
        Failures failures = new Failures();
        cleanup.run(container, container.rollbackCause(), failures);
        return failures.suppressIn(container.closedError(dependent));
    }

    /**
     * Implements {@code manage}. The container will close the resource, unless a container that it can reach is already
     * going to.
     *
     * @param user the object whose code has called {@code manage}, and that has to close before the resource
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
     * Closes the objects that could not be listed because the stack overflowed. No caller ever received those objects,
     * so they can close before all other objects. As always, an object whose start did not complete is not closed.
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
            Cleanup listed = store.cleanupOf(object);
            boolean wasTakenOver = listed != null && listed.wasManagedFirstBy(instance);
            if ((stranded.started() || wasTakenOver || !lifecycle.startsObject())
                    && closerOf(object, store) == null
                    && (wasTakenOver || isNew(instance, object, lifecycle, store))) {
                Decision decision = wasTakenOver ? Decision.TAKEN_OVER : Decision.OWNED;
                Cleanup cleanup = cleanupFor(instance, object, lifecycle, decision, store);
                if (cleanup != null && cleanup.closes() && closed.add(object)) {
                    cleanup.runUnlisted(instance.container, cause, failures);
                }
            }
        }
    }
}
