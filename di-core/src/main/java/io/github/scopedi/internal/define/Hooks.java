package io.github.scopedi.internal.define;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Action;
import io.github.scopedi.FailureAction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The actions to run when a definition's object starts, when its container succeeds or fails, and when the object
 * closes. This class is immutable.
 */
@SuppressWarnings("unchecked") // a hook only ever receives the object of its own definition
public final class Hooks {
    public static final Hooks NONE = ofFlags(false, false);
    static final Hooks KEEP_OPEN = ofFlags(true, false);
    static final Hooks LIFECYCLE = ofFlags(false, true);

    public final List<Action<Object>> onInit;
    public final List<Action<Object>> onSuccess;
    public final List<FailureAction<Object>> onFailure;
    public final @Nullable Action<Object> closer;
    public final boolean keepOpen;

    /** Whether the {@code @PostConstruct} and {@code @PreDestroy} methods of a factory's result are called. */
    public final boolean lifecycle;

    private Hooks(
            List<Action<Object>> onInit,
            List<Action<Object>> onSuccess,
            List<FailureAction<Object>> onFailure,
            @Nullable Action<Object> closer,
            boolean keepOpen,
            boolean lifecycle) {
        this.onInit = onInit;
        this.onSuccess = onSuccess;
        this.onFailure = onFailure;
        this.closer = closer;
        this.keepOpen = keepOpen;
        this.lifecycle = lifecycle;
    }

    private static Hooks ofFlags(boolean keepOpen, boolean lifecycle) {
        return new Hooks(List.of(), List.of(), List.of(), null, keepOpen, lifecycle);
    }

    static Hooks ofInit(Action<?> action) {
        return new Hooks(List.of((Action<Object>) action), List.of(), List.of(), null, false, false);
    }

    static Hooks ofSuccess(Action<?> action) {
        return new Hooks(List.of(), List.of((Action<Object>) action), List.of(), null, false, false);
    }

    static Hooks ofFailure(FailureAction<?> action) {
        return new Hooks(List.of(), List.of(), List.of((FailureAction<Object>) action), null, false, false);
    }

    static Hooks ofCloser(Action<?> closer) {
        return new Hooks(
                List.of(), List.of(), List.of(), (Action<Object>) requireNonNull(closer, "closer"), false, false);
    }

    /** Returns the actions of both sets of hooks. If both have a closer, the later closer wins. */
    Hooks and(Hooks later) {
        return new Hooks(
                Lists.concat(onInit, later.onInit),
                Lists.concat(onSuccess, later.onSuccess),
                Lists.concat(onFailure, later.onFailure),
                later.closer != null ? later.closer : closer,
                keepOpen || later.keepOpen,
                lifecycle || later.lifecycle);
    }

    /** Adds the hooks of another definition of the same component. An action that both definitions have runs once. */
    Hooks merge(Hooks other) {
        return and(new Hooks(
                withoutKnown(onInit, other.onInit),
                withoutKnown(onSuccess, other.onSuccess),
                withoutKnown(onFailure, other.onFailure),
                other.closer,
                other.keepOpen,
                other.lifecycle));
    }

    private static <A> List<A> withoutKnown(List<A> known, List<A> others) {
        return others.stream().filter(action -> !known.contains(action)).toList();
    }

    public boolean hasActions() {
        return managesAnyObject() || !onInit.isEmpty() || awaitsOutcome();
    }

    /** Returns whether there is an action to run when the container succeeds or fails. */
    public boolean awaitsOutcome() {
        return !onSuccess.isEmpty() || !onFailure.isEmpty();
    }

    /** Returns whether these hooks start or close an object even if its class implements no lifecycle interface. */
    public boolean managesAnyObject() {
        return closer != null || lifecycle;
    }
}
