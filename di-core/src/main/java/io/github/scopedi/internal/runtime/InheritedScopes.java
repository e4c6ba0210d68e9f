package io.github.scopedi.internal.runtime;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.TransactionErrors;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The session, tenant and other lazy scopes that a unit of work takes over from the container it was obtained from. */
final class InheritedScopes {
    /** The containers that were known when the unit opened, by the level of their scope. */
    private final Map<Integer, ScopeContainer> known;

    /** The request whose finders answer for the other scopes. Null if the unit runs those finders itself. */
    private final @Nullable ScopeContainer request;

    /** Null if the request had closed before it was asked for a {@code UnitOfWork}. */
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
     * Returns whether a container is a session, a tenant or the like. A child of such a container is not, because a unit
     * has to lie below the child to see the child's definitions.
     */
    static boolean isPassedOn(ScopeContainer container) {
        return container.config.isLazy && container.startup == null;
    }

    /** Has a new unit hold the containers that its origin has now, and tells the unit how to find the others. */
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
        // The unit of a request, or of a session's own closer, fails only if it needs the session that has closed.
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
        // After a logout, an open request finds its new session when it next needs one, and so does its unit.
        known.values().removeIf(found -> request.isOpen() && found.state() != Closing.State.OPEN);
        // A request that was opened from a tenant belongs to that tenant, whatever the finder would say.
        if (request.parent != null && isPassedOn(request.parent)) {
            known.put(request.parent.config.level, request.parent);
        }
        InheritedScopes outer = scopes == null ? null : scopes.inherited();
        if (outer != null) {
            known.putAll(outer.known);
        }
        // A unit that starts a unit passes its own request on, so that a chain of units does not keep them all alive.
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
