package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.plan.Node;
import org.jspecify.annotations.Nullable;

/** What {@code di-servlet} and {@code di-jaxrs} have to know of a container, and users do not. Somebody's wrapper is seen through. */
public final class Insight {
    /**
     * What a container would give for a class.
     *
     * @param scope the scope in force; for an object that goes with its asker, the narrowest that it needs, if any
     * @param made the object's class, as far as it is known before there is one
     * @param constructed whether the container calls its constructor
     */
    public record Lifetime(@Nullable Scope scope, boolean shared, Class<?> made, boolean constructed) {}

    private Insight() {}

    private static LiveContainer live(Container container) {
        return (LiveContainer) container.container();
    }

    /** Returns whether a container can give the objects of a scope. */
    public static boolean reaches(Container container, Scope scope) {
        int level = container.scopes().indexOf(scope);
        return level >= 0 && level <= live(container).reach();
    }

    /** Returns whether any definition has an {@code onSuccess} action. */
    public static boolean hasSuccessActions(Container container) {
        return live(container).plan().hasSuccessActions;
    }

    /** Returns whether one of the container's objects has such actions that have not completed. */
    public static boolean awaitsSuccess(Container container) {
        return live(container).awaitsSuccess();
    }

    /** Throws as a get would, if nothing or too much answers to the class. */
    public static Lifetime lifetimeOf(Container container, Class<?> type) {
        LiveContainer live = live(container);
        if (!(live.plan().find(type, null) instanceof Node node)) {
            throw live.tryGet(type).error();
        }
        Node made = node.core();
        int level = Math.max(node.effectiveLevel(), node.narrowest().level);
        boolean ofItsClass = made.origin instanceof Origin.Wired
                || made.origin instanceof Origin.Value
                || made.origin instanceof Origin.Component;
        return new Lifetime(
                level == Node.FLOATING ? null : live.scopes().get(level),
                made.shared || made.origin instanceof Origin.Value,
                ofItsClass ? made.origin.givenClass() : made.declaredClass,
                made.origin.constructs());
    }
}
