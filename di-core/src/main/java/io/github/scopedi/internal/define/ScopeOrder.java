package io.github.scopedi.internal.define;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Factory;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.LazyScopeErrors;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The scopes of one {@code build()}, and which of them can use which. A scope is <i>wider</i> than another if its
 * containers enclose the other's. A <i>lazy</i> scope, such as the session, has containers that a request looks up with
 * a <i>finder</i> when it first needs them.
 *
 * <p>The <i>level</i> of a scope is its index in the list: first the widest scope, then the lazy scopes, and then the
 * rest. A scope <i>reaches</i> itself and the scopes before it, which means that it can use their objects. The
 * exception is that no lazy scope reaches another lazy scope.
 */
public final class ScopeOrder {
    public final List<Scope> scopes;

    /** The finder of each lazy scope, starting with level one. */
    public final List<Factory<Container>> finders;

    /**
     * The level of the requests, which is the first level after the lazy scopes. A container of this level finds the
     * containers of the lazy scopes and holds them open.
     */
    public final int ofRequests;

    private ScopeOrder(List<Scope> scopes, List<Factory<Container>> finders) {
        this.scopes = scopes;
        this.finders = finders;
        this.ofRequests = finders.size() + 1;
    }

    /**
     * Orders the scopes, and adds any mistakes to {@code problems}. A lazy scope that is also listed counts as lazy.
     */
    static ScopeOrder of(List<Scope> listed, Map<Scope, Factory<Container>> lazy, List<DIException> problems) {
        Set<Scope> seen = new HashSet<>();
        for (Scope scope : listed) {
            if (!seen.add(scope)) {
                problems.add(DefinitionErrors.repeatedScope(scope.name()).exception());
            }
        }
        if (lazy.isEmpty()) {
            return new ScopeOrder(listed, List.of());
        }
        List<Scope> scopes = new ArrayList<>(listed);
        scopes.removeAll(lazy.keySet());
        if (scopes.size() < 2 || lazy.containsKey(listed.get(0))) {
            Scope blamed = lazy.containsKey(listed.get(0))
                    ? listed.get(0)
                    : lazy.keySet().iterator().next();
            problems.add(LazyScopeErrors.noPlace(blamed.name()).exception());
            return new ScopeOrder(listed, List.of());
        }
        scopes.addAll(1, lazy.keySet());
        return new ScopeOrder(List.copyOf(scopes), List.copyOf(lazy.values()));
    }

    public boolean isLazy(int level) {
        return level > 0 && level < ofRequests;
    }

    public boolean hasLazy() {
        return !finders.isEmpty();
    }

    /**
     * Returns whether a container of level {@code from} can use objects of level {@code to}. For an object without a
     * scope, {@code to} is -1.
     */
    public boolean reaches(int from, int to) {
        return to == from || (to < from && (to <= 0 || from >= ofRequests));
    }

    /**
     * Returns the level of a container's sub-containers. For the narrowest scope, the result is past the end of the
     * list.
     */
    public int next(int level) {
        return Math.max(level + 1, ofRequests);
    }

    /** Returns the scope of a level, followed by the narrower scopes that reach it. */
    List<Scope> from(int level) {
        return isLazy(level)
                ? Lists.concat(List.of(scopes.get(level)), from(ofRequests))
                : scopes.subList(level, scopes.size());
    }
}
