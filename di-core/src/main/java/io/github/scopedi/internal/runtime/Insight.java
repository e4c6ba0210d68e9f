package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import io.github.scopedi.Tag;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.define.ScopeOrder;
import io.github.scopedi.internal.plan.Node;
import org.jspecify.annotations.Nullable;

/** What the other modules have to know of a container, and users do not. Somebody's wrapper is seen through. */
public final class Insight {
    /**
     * What a container would give for a class.
     *
     * @param scope the scope in force; for an object that goes with its asker, the widest that is sure to have all it needs, if any
     * @param made the object's class, as far as it is known before there is one
     * @param constructed whether the container calls its constructor
     */
    public record Lifetime(@Nullable Scope scope, boolean shared, Class<?> made, boolean constructed) {}

    /** Marks a definition that one of the libraries adds for its own use, and that the inspector leaves out. */
    public static final Tag PLUMBING = new Tag("io.github.scopedi.plumbing");

    private Insight() {}

    private static ScopeContainer live(Container container) {
        return (ScopeContainer) container.container();
    }

    /** Returns whether a container can give the objects of a scope. */
    public static boolean reaches(Container container, Scope scope) {
        int level = container.scopes().indexOf(scope);
        return level >= 0
                && live(container)
                        .plan()
                        .blueprint
                        .order
                        .reaches(live(container).reach(), level);
    }

    /** Returns the scope of its sub-containers, or null if it can have none. */
    public static @Nullable Scope nextScope(Container container) {
        ScopeConfig narrower = live(container).config.narrower;
        return narrower == null ? null : narrower.scope;
    }

    /** Returns the container of the same {@code build()} that this thread has entered last, if that build keeps track. */
    public static @Nullable Container entered(Container container) {
        return live(container).threads().entered();
    }

    /** Has a new request open a container of its own for each lazy scope that it needs, in place of running the finder. */
    public static void standAlone(Container request) {
        LazyScopes.standAlone(live(request));
    }

    /** Returns whether any definition has an {@code onSuccess} action. */
    public static boolean hasSuccessActions(Container container) {
        return live(container).plan().hasSuccessActions;
    }

    /** Returns whether one of the container's objects has such actions that have not completed. */
    public static boolean awaitsSuccess(Container container) {
        return SuccessActions.areOutstanding(live(container));
    }

    /** Throws as a get would, if nothing or too much answers to the class. */
    public static Lifetime lifetimeOf(Container container, Class<?> type) {
        ScopeContainer live = live(container);
        if (!(live.plan().find(type, null) instanceof Node node)) {
            throw live.tryGet(type).error();
        }
        Node made = node.core();
        ScopeOrder order = live.plan().blueprint.order;
        int needed = order.isLazy(node.narrowest().level) && node.effectiveLevel() == Node.FLOATING
                ? order.ofRequests
                : node.narrowest().level;
        int level = Math.max(node.effectiveLevel(), needed);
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
