package io.github.scopedi.internal.define;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Action;
import io.github.scopedi.FailureAction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a definition asks to have done as its object starts and closes. Immutable. */
@SuppressWarnings("unchecked") // a hook only ever gets the object of the definition that it was given to
public final class Hooks {
    public static final Hooks NONE = new Hooks(List.of(), List.of(), null, false);
    static final Hooks KEEP_OPEN = new Hooks(List.of(), List.of(), null, true);

    public final List<Action<Object>> onInit;
    public final List<FailureAction<Object>> onFailure;
    public final @Nullable Action<Object> closer;
    public final boolean keepOpen;

    private Hooks(
            List<Action<Object>> onInit,
            List<FailureAction<Object>> onFailure,
            @Nullable Action<Object> closer,
            boolean keepOpen) {
        this.onInit = onInit;
        this.onFailure = onFailure;
        this.closer = closer;
        this.keepOpen = keepOpen;
    }

    static Hooks ofInit(Action<?> action) {
        return new Hooks(List.of((Action<Object>) action), List.of(), null, false);
    }

    static Hooks ofFailure(FailureAction<?> action) {
        return new Hooks(List.of(), List.of((FailureAction<Object>) action), null, false);
    }

    static Hooks ofCloser(Action<?> closer) {
        return new Hooks(List.of(), List.of(), (Action<Object>) requireNonNull(closer, "closer"), false);
    }

    /** Adds up the actions. Of two closers, the later one counts. */
    Hooks and(Hooks later) {
        return new Hooks(
                Lists.concat(onInit, later.onInit),
                Lists.concat(onFailure, later.onFailure),
                later.closer != null ? later.closer : closer,
                keepOpen || later.keepOpen);
    }

    /** Adds the hooks of another name of the same object; an action that both have runs once. */
    Hooks merge(Hooks other) {
        return and(new Hooks(
                other.onInit.stream().filter(action -> !onInit.contains(action)).toList(),
                other.onFailure.stream()
                        .filter(action -> !onFailure.contains(action))
                        .toList(),
                other.closer,
                other.keepOpen));
    }

    public boolean hasActions() {
        return closer != null || !onInit.isEmpty() || !onFailure.isEmpty();
    }
}
