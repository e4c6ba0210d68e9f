package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Action;
import io.github.scopedi.FailureAction;
import io.github.scopedi.internal.Fields;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.support.Failures;
import io.github.scopedi.internal.types.DataSources;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.InjectionSite;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The work that a closing container has to do for one object. A cleanup is also a cell of the {@link Store}'s linked
 * list.
 */
final class Cleanup {
    private static final VarHandle DUTY = Fields.find(Cleanup.class, "duty", Duty.class);

    /**
     * What the container does with the object, apart from running its {@code onSuccess} or {@code onFailure} actions.
     */
    enum Duty {
        /** Close the object as its definition says. */
        CLOSE,

        /**
         * Close an object that its factory gave to {@code manage} and then returned. The resources that the factory
         * gave to {@code manage} after this object close first.
         */
        CLOSE_TAKEN_OVER,

        /** Stop handing the object out, because another definition of this container is about to close it. */
        WITHDRAW,

        /** Do nothing. The object is listed for its actions, or so that no other definition takes it over. */
        NONE,

        /** Close a resource that was given to {@code manage}. No definition's actions run for the resource. */
        MANAGED,

        /** The resource was {@link #MANAGED}, and a thread has begun to close it. */
        MANAGED_AND_CLOSED,

        /** The resource was {@link #MANAGED}, and then its factory returned it. The definition closes it now. */
        MANAGED_AND_TAKEN_OVER
    }

    final Object object;

    /** Null for a resource that the application gave to {@code manage} outside any factory, until an object uses it. */
    private @Nullable Instance instance;

    @SuppressWarnings({"UnusedVariable", "FieldCanBeFinal"}) // accessed through DUTY
    private Duty duty;

    /** The last step of closing: {@code closeWith}, {@code close()} or the shutdown of an executor. */
    private final @Nullable Action<Object> closer;

    private @Nullable Cleanup older;

    Cleanup(@Nullable Instance instance, Object object, Duty duty, @Nullable Action<Object> closer) {
        this.instance = instance;
        this.object = object;
        this.duty = duty;
        this.closer = closer;
    }

    @Nullable
    Instance instance() {
        return instance;
    }

    /**
     * Returns the instance of this cleanup's object, as the target of an edge from {@code user}. The instance is
     * created if there is none yet.
     */
    synchronized Instance instanceUsedBy(Instance user) {
        if (instance == null) {
            instance = Instance.finished(user.state, user.container, object, null);
        }
        return instance;
    }

    private Duty duty() {
        return (Duty) DUTY.getAcquire(this);
    }

    /** Returns whether this cleanup closes the object, or has closed it. */
    boolean closes() {
        Duty now = duty();
        return now == Duty.CLOSE
                || now == Duty.CLOSE_TAKEN_OVER
                || now == Duty.MANAGED
                || now == Duty.MANAGED_AND_CLOSED;
    }

    boolean isManaged() {
        Duty now = duty();
        return now == Duty.MANAGED || now == Duty.MANAGED_AND_CLOSED || now == Duty.MANAGED_AND_TAKEN_OVER;
    }

    /**
     * Returns whether the given creation gave the object to {@code manage} before any definition had returned the
     * object.
     */
    boolean wasManagedFirstBy(Instance creation) {
        return isManaged() && instance != null && instance.dependent() == creation;
    }

    /** Cancels the cleanup of a managed resource. Returns false if the closing thread has begun to run the cleanup. */
    boolean cancelManaged() {
        return DUTY.compareAndSet(this, Duty.MANAGED, Duty.MANAGED_AND_TAKEN_OVER);
    }

    /** Undoes {@link #cancelManaged}, and returns whether this cleanup had been cancelled. */
    boolean restoreManaged() {
        return DUTY.compareAndSet(this, Duty.MANAGED_AND_TAKEN_OVER, Duty.MANAGED);
    }

    /** Of two cleanups of one object, returns the cleanup that closes the object, if either does. */
    static @Nullable Cleanup preferClosing(@Nullable Cleanup first, @Nullable Cleanup second) {
        return first == null || (second != null && second.closes()) ? second : first;
    }

    @Nullable
    Cleanup older() {
        return older;
    }

    /** Links this cleanup to the list, just before it is added. */
    void follow(@Nullable Cleanup newest) {
        older = newest;
    }

    /** Returns this cleanup and the older cleanups, newest first, down to but not including {@code end}. */
    List<Cleanup> andOlderUntil(@Nullable Cleanup end) {
        List<Cleanup> newestFirst = new ArrayList<>();
        for (Cleanup cleanup = this; cleanup != null && cleanup != end; cleanup = cleanup.older) {
            newestFirst.add(cleanup);
        }
        return newestFirst;
    }

    /** Stops the container from handing the object out, if the object is about to be closed. */
    void withdraw() {
        if (instance != null && duty() != Duty.NONE) {
            instance.withdraw();
        }
    }

    /**
     * Runs the {@code onFailure} actions, the {@code @PreDestroy} methods and the closer. Each step runs even if an
     * earlier step has thrown.
     *
     * @param cause what the container failed with, or null if the {@code onFailure} actions are not to run
     */
    void run(ScopeContainer container, @Nullable Throwable cause, Failures failures) {
        NodeState state = definitionState();
        if (state == null && !DUTY.compareAndSet(this, Duty.MANAGED, Duty.MANAGED_AND_CLOSED)) {
            return;
        }
        if (state != null && cause != null) {
            for (FailureAction<Object> action : state.node.hooks.onFailure) {
                attempt(action, (hook, target) -> hook.run(target, cause), container, failures);
            }
        }
        if (duty() == Duty.CLOSE_TAKEN_OVER) {
            closeLaterResources(container, failures);
        }
        if (closes()
                && (state != null
                        ? state.lifecycleOf(object).isDataSource
                        : DataSources.isDataSource(object.getClass()))) {
            container.config.services.log.info(() -> WarningTexts.closingDataSource(toString()));
        }
        if (state != null && closes()) {
            List<InjectionSite> preDestroy = state.lifecycleOf(object).preDestroy;
            for (int i = 0; i < preDestroy.size(); i++) {
                attempt(preDestroy.get(i), InjectionSite::invoke, container, failures);
            }
        }
        if (closer != null) {
            attempt(closer, Action::run, container, failures);
        }
        reportReleased(container);
    }

    /** Works like {@link #run} for an object that has never been listed. */
    void runUnlisted(ScopeContainer container, @Nullable Throwable cause, Failures failures) {
        reportHolding(container);
        run(container, cause, failures);
    }

    /**
     * Closes the resources that the factory gave to {@code manage} after this object. Resources close in the reverse
     * order of the calls, because a statement, for example, has to close before its connection.
     */
    private void closeLaterResources(ScopeContainer container, Failures failures) {
        for (Cleanup later = older; later != null && later.object != object; later = later.older) {
            if (later.wasManagedFirstBy(requireNonNull(instance))) {
                later.withdraw();
                later.run(container, null, failures);
            }
        }
    }

    List<Action<Object>> onSuccess() {
        NodeState state = definitionState();
        return state == null ? List.of() : state.node.hooks.onSuccess;
    }

    /** Returns the node whose hooks apply, or null for a managed resource. */
    private @Nullable NodeState definitionState() {
        return instance == null || isManaged() ? null : instance.state;
    }

    /**
     * Calls one of the application's hooks. The hook is an argument, so that a step captures nothing and a request does
     * not have to allocate the step.
     */
    private interface Step<H> {
        void run(H hook, Object object) throws Throwable;
    }

    /**
     * Runs a step and records what it throws. The interrupt flag is cleared during the step, because an interrupted
     * thread could not return a connection to its pool.
     */
    private <H> void attempt(H hook, Step<H> step, ScopeContainer container, Failures failures) {
        boolean interrupted = Thread.interrupted();
        try {
            step.run(hook, object);
        } catch (Throwable thrown) {
            interrupted |= thrown instanceof InterruptedException;
            failures.add(this::toString, thrown);
            container.reportCloseFailure(this::name, thrown);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    // Notifying the listeners

    /**
     * Reports that the container holds the object. A resource that its definition takes over is skipped, because it was
     * already reported when the factory gave it to {@code manage}.
     */
    void reportHolding(ScopeContainer container) {
        Listeners listeners = container.listeners();
        if (listeners != null && isHeld() && duty() != Duty.CLOSE_TAKEN_OVER) {
            listeners.holding(container, name());
        }
    }

    void reportReleased(ScopeContainer container) {
        Listeners listeners = container.listeners();
        if (listeners != null && isHeld()) {
            listeners.released(container, name());
        }
    }

    /**
     * Returns whether the listeners are told of this object. A participant is left out, because the participant itself
     * reports when it holds a resource.
     */
    private boolean isHeld() {
        return closes() && !(object instanceof Participants.Enlistment);
    }

    private String name() {
        if (object instanceof Participants.Enlistment enlistment) {
            return enlistment.name();
        }
        NodeState state = duty() == Duty.CLOSE_TAKEN_OVER ? null : definitionState();
        return state != null ? state.name() : Types.stableName(object.getClass());
    }

    @Override
    public String toString() {
        if (object instanceof Participants.Enlistment) {
            return object.toString();
        }
        NodeState state = definitionState();
        return state != null ? state.node.toString() : Types.name(object.getClass());
    }
}
