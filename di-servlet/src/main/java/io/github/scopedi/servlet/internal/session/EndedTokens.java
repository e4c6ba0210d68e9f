package io.github.scopedi.servlet.internal.session;

import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Remembers the sessions whose containers have ended most recently. A server may call listeners for such a session
 * afterwards. Those listeners must not get a new container, because they would mistake its empty objects for the user's
 * objects.
 */
final class EndedTokens {
    private static final int LIMIT = 4096;

    private final Set<Token> oldestFirst = new LinkedHashSet<>();

    synchronized void add(Token token) {
        if (oldestFirst.add(token) && oldestFirst.size() > LIMIT) {
            oldestFirst.remove(oldestFirst.iterator().next());
        }
    }

    synchronized boolean contains(Token token) {
        return oldestFirst.contains(token);
    }
}
