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
 * The scopes of one {@code build()}, and which can use which. A scope's <i>level</i> is its place in the list: the widest, then the
 * lazy ones, and then the rest. Each reaches those before it, except that no lazy scope reaches another.
 */
public final class ScopeOrder {
    public final List<Scope> scopes;

    /** One for each lazy scope, from level one on. */
    public final List<Factory<Container>> finders;

    /** The level of the containers that find and hold the lazy ones: the first after those. */
    public final int ofRequests;

    private ScopeOrder(List<Scope> scopes, List<Factory<Container>> finders) {
        this.scopes = scopes;
        this.finders = finders;
        this.ofRequests = finders.size() + 1;
    }

    /** A lazy scope that is listed too counts as lazy. What is wrong goes to {@code problems}. */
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

    /** Returns whether a container of one level can give the objects of another, or those with no scope. */
    public boolean reaches(int from, int to) {
        return to == from || (to < from && (to <= 0 || from >= ofRequests));
    }

    /** Returns the level of a container's sub-containers. After the last one, that is no scope's. */
    public int next(int level) {
        return Math.max(level + 1, ofRequests);
    }

    /** Returns a level's own scope, and then those that reach it. */
    List<Scope> from(int level) {
        return isLazy(level)
                ? Lists.concat(List.of(scopes.get(level)), from(ofRequests))
                : scopes.subList(level, scopes.size());
    }
}
