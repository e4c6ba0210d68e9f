package io.github.scopedi.internal.runtime;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.TransactionErrors;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The containers of lazy scopes, such as a session or a tenant, that a unit of work inherits from its <i>origin</i>.
 * The origin is the container from which the {@code UnitOfWork} was obtained.
 */
final class InheritedScopes {
    /** The containers that were known when the unit opened, by the level of their scope. */
    private final Map<Integer, ScopeContainer> known;

    /** The request that runs the finders of the other lazy scopes. Null if the unit runs those finders itself. */
    private final @Nullable ScopeContainer request;

    /** The request's holds. Null if the request had closed before it was asked for a {@code UnitOfWork}. */
    private final @Nullable LazyScopes scopesOfRequest;

    /** Whether the unit may hold a container that is shutting down. */
    final boolean continuesWork;

    private InheritedScopes(
            Map<Integer, ScopeContainer> known,
            @Nullable ScopeContainer request,
            @Nullable LazyScopes scopesOfRequest,
            boolean continuesWork) {
        this.known = known;
        this.request = request;
        this.scopesOfRequest = scopesOfRequest;
        this.continuesWork = continuesWork;
    }

    /**
     * Returns whether a unit holds the given container rather than opening below it. That is true of a lazy scope's
     * container, such as a session or a tenant. It is false of a child of such a container, because a unit has to be
     * below the child to see the child's definitions.
     */
    static boolean isPassedOn(ScopeContainer container) {
        return container.config.isLazy && container.startup == null;
    }

    /**
     * Makes a new unit hold the lazy scopes' containers that its origin has now, and tells the unit how to find the
     * containers of the other lazy scopes.
     */
    static void passOn(
            ScopeContainer origin, @Nullable LazyScopes scopesOfRequest, ScopeContainer unit, boolean continuesWork) {
        LazyScopes scopesOfUnit = unit.requireStore(null).lazyScopes;
        if (scopesOfUnit == null) {
            return;
        }
        ScopeContainer request = origin.request();
        InheritedScopes inherited = request != null
                ? ofRequest(request, scopesOfRequest, continuesWork)
                : new InheritedScopes(
                        isPassedOn(origin) ? Map.of(origin.config.level, origin) : Map.of(), null, null, continuesWork);
        scopesOfUnit.inherit(inherited);
        // If the unit comes from a request, or from a closer of the session itself, a closed session is no error yet.
        // Such a unit fails only when it needs an object of that session.
        boolean needsHolds = request == null && origin.closingThread() != Thread.currentThread();
        for (ScopeContainer container : inherited.known.values()) {
            if (scopesOfUnit.take(unit, container, false) == null && needsHolds) {
                throw TransactionErrors.inheritedContainerClosed(
                                container.scope().name())
                        .exception();
            }
        }
    }

    private static InheritedScopes ofRequest(
            ScopeContainer request, @Nullable LazyScopes scopes, boolean continuesWork) {
        Map<Integer, ScopeContainer> known = new HashMap<>();
        if (scopes != null) {
            scopes.holds().forEach(hold -> known.put(hold.container.config.level, hold.container));
        }
        // After a logout, an open request finds its new session when it next needs a session object, and so does its
        // unit.
        known.values().removeIf(found -> request.isOpen() && found.state() != Closing.State.OPEN);
        // A request that was opened from a tenant belongs to that tenant, whatever the finder would return.
        if (request.parent != null && isPassedOn(request.parent)) {
            known.put(request.parent.config.level, request.parent);
        }
        InheritedScopes outer = scopes == null ? null : scopes.inherited();
        if (outer != null) {
            known.putAll(outer.known);
        }
        // A unit that starts another unit passes on the original request rather than itself, so that the last unit of a
        // chain does not keep all the earlier units alive.
        return outer != null && outer.request != null
                ? new InheritedScopes(known, outer.request, outer.scopesOfRequest, continuesWork)
                : new InheritedScopes(known, request, scopes, continuesWork);
    }

    /** Returns the unit's container of a lazy scope, or null if the unit has to run the finder itself. */
    @Nullable
    ScopeContainer find(int level, Instance finding) {
        ScopeContainer found = known.get(level);
        if (found != null || request == null) {
            return found;
        }
        try {
            if (request.isOpen()) {
                return LazyScopes.findFor(request, level);
            }
        } catch (DIException e) {
            if (request.isOpen()) {
                throw e;
            }
        }
        if (scopesOfRequest != null) {
            for (LazyScopes.Hold hold : scopesOfRequest.holds()) {
                found = hold.container.config.level == level ? hold.container : found;
            }
        }
        if (found == null) {
            throw TransactionErrors.requestEndedBeforeFinding(
                            request.scopes().get(level).name())
                    .at(finding.path());
        }
        return found;
    }
}
