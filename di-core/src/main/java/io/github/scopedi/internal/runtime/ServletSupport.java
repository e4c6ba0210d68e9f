package io.github.scopedi.internal.runtime;

import static io.github.scopedi.internal.runtime.SpiSupport.unwrap;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.support.Failures;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives {@code di-servlet} the access to containers that the SPI does not offer. No other module may use this class,
 * because only {@code di-servlet} always has the same version as {@code di-core}.
 */
public final class ServletSupport {
    private ServletSupport() {}

    /** Returns the scope of a container's sub-containers, or null if the container has the narrowest scope. */
    public static @Nullable Scope nextScope(Container container) {
        ScopeConfig narrower = unwrap(container).config.narrower;
        return narrower == null ? null : narrower.scope;
    }

    /**
     * Returns the object of a {@link Def#value} definition, or null for any other definition. Unlike a lookup, this
     * method runs no factory and no decorator.
     */
    public static @Nullable Object valueOf(Def<?> definition) {
        return ((Definition<?>) definition).origin() instanceof Origin.Value value ? value.object() : null;
    }

    /**
     * Returns the container that the current thread has entered last, among the containers of the same {@code build()}.
     * Returns null if the thread has entered none, or if that build does not track entered containers.
     */
    public static @Nullable Container entered(Container container) {
        return unwrap(container).threads().entered();
    }

    /**
     * Makes the providers of a lazy scope's objects use a given container on this thread, until the result is closed.
     * The objects of other scopes still come from the container that the thread has entered.
     *
     * @param belongsToRequest whether the objects of the thread's request are to use the given container too
     * @param source returns the container, and is called only when an object of the scope is needed
     */
    public static Container.Entered bindLazyScope(
            Container application, Scope scope, boolean belongsToRequest, Supplier<Container> source) {
        ThreadContext threads = unwrap(application).threads();
        int level = unwrap(application).plan().blueprint.order.scopes.indexOf(scope);
        LazyScopeBinding binding = new LazyScopeBinding(threads, level, belongsToRequest, source);
        threads.bindLazyScope(binding);
        return binding;
    }

    /** Returns whether the application's providers or finders use the container that a thread has entered. */
    public static boolean followsEnteredContainers(Container container) {
        Blueprint blueprint = unwrap(container).plan().blueprint;
        return blueprint.allowsNarrowerProviders || blueprint.order.hasLazy();
    }

    /** Returns whether any definition has an {@code onSuccess} action or enlists a participant. */
    public static boolean hasSuccessActions(Container container) {
        return unwrap(container).plan().hasSuccessActions || hasParticipants(container);
    }

    /** Returns whether any definition enlists a participant. */
    public static boolean hasParticipants(Container container) {
        return unwrap(container).plan().hasParticipants;
    }

    /**
     * Returns whether the container has an {@code onSuccess} action that has not completed, or a participant with
     * uncommitted work. The result is false after {@code setRollbackOnly()}.
     */
    public static boolean awaitsSuccess(Container container) {
        ScopeContainer real = unwrap(container);
        Store store = real.store();
        Completion completion = store == null ? null : store.completion();
        if (store == null || completion == null || Completion.rollbackMarkOf(real) != null) {
            return false;
        }
        return (completion.actions != null && completion.actions.areOutstanding(store))
                || hasUncommittedTransaction(real);
    }

    /**
     * Works like {@link #awaitsSuccess}, but asks only the participants. After {@link #endTransactions}, and until the
     * container has closed, the result tells whether work was discarded.
     */
    public static boolean hasUncommittedTransaction(Container container) {
        ScopeContainer real = unwrap(container);
        Completion completion = Completion.of(real);
        return completion != null
                && completion.participants != null
                && Completion.rollbackMarkOf(real) == null
                && completion.participants.haveUncommittedWork();
    }

    /** Returns whether the container has been given an {@code afterSuccess} or {@code afterClose} callback. */
    public static boolean hasCallbacks(Container container) {
        return Completion.hasCallbacks(unwrap(container));
    }

    /** Works like {@link Container#succeed()}, but also ends each participant as part of its commit. */
    public static void succeedLast(Container container) {
        Completion.succeed(unwrap(container), true);
    }

    /**
     * Ends the participants without a commit, although the container may stay open. This method may block.
     *
     * @throws io.github.scopedi.DIException {@code CLOSE_FAILED} if a participant throws, after all have been ended
     */
    public static void endTransactions(Container container) {
        ScopeContainer real = unwrap(container);
        Completion completion = Completion.of(real);
        if (completion != null && completion.participants != null) {
            Failures failures = new Failures();
            Container.Entered entered = completion.participants.isEmpty() ? null : real.enterListeners();
            try (entered) {
                completion.participants.end(real, failures);
            }
            failures.throwIfAny();
        }
    }

    /**
     * Returns whether there is an open unit of work below a container, or a closing container that has yet to finish
     * its callbacks.
     */
    public static boolean hasOpenUnits(Container application) {
        ScopeContainer real = unwrap(application);
        SubmittedUnit.closeDiscarded(real.config.services);
        return hasOpenUnitsBelow(real);
    }

    private static boolean hasOpenUnitsBelow(ScopeContainer container) {
        for (SubContainers.Member member : container.members()) {
            ScopeContainer sub = member.container;
            if (sub.isUnit() || (!sub.isOpen() && hasCallbacks(sub)) || hasOpenUnitsBelow(sub)) {
                return true;
            }
        }
        return false;
    }
}
