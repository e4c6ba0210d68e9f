package io.github.scopedi.internal.errors;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;

/**
 * The errors of lazy scopes, such as the session's. A request looks up its container of such a scope through a factory
 * that is called the scope's finder.
 */
public final class LazyScopeErrors {
    static final String ADD_SESSIONS = "install DI.sessionModule(), or call lazyScope(Scope.SESSION, finder)";

    private LazyScopeErrors() {}

    public static Problem noPlace(String scope) {
        return new Problem(
                INVALID,
                "the lazy scope " + Names.quote(scope)
                        + " must lie between the widest scope and a narrower scope, but the container does not have both.",
                "list two other scopes in Container.builder(...)");
    }

    public static Problem addedByChild(String scope) {
        return new Problem(
                INVALID,
                "a child container cannot add the lazy scope " + Names.quote(scope)
                        + ", because a child has the scopes of its parent.",
                "call lazyScope on the builder");
    }

    public static Problem noSessions(String definition) {
        return new Problem(
                INVALID,
                definition + " is in the scope \"session\", which this container does not have.",
                ADD_SESSIONS);
    }

    public static Problem notLazy(String scope) {
        return new Problem(
                WRONG_SCOPE,
                Names.quote(scope) + " is not a lazy scope of this container.",
                "add the scope with lazyScope(...), or use subContainer() to open a scope that is not lazy");
    }

    public static Problem apart(String dependent, String dependentScope, String target, String targetScope) {
        return new Problem(
                WRONG_SCOPE,
                dependent + " (" + dependentScope + ") cannot use " + target + " (" + targetScope
                        + "), because the objects of one lazy scope cannot use those of another.",
                "move the code that needs both objects into a request-scoped object");
    }

    public static Problem foundNull(String scope) {
        return new Problem(
                BUILD_FAILED,
                finder(scope) + " returned null.",
                "return a container, or throw if the request has none");
    }

    public static Problem foundOtherScope(String scope, String found) {
        return new Problem(
                WRONG_SCOPE,
                finder(scope) + " returned a container of the scope " + Names.quote(found) + ".",
                fix(scope));
    }

    public static Problem foundForeign(String scope) {
        return new Problem(INVALID, finder(scope) + " returned a container of another application.", fix(scope));
    }

    public static Problem foundWithout(String scope, String definition) {
        return new Problem(
                INVALID,
                finder(scope) + " returned a container that does not have " + definition + ", which a child defines.",
                "call open(...) on that child container");
    }

    public static Problem foundClosed(String scope) {
        return new Problem(
                CLOSED,
                finder(scope) + " keeps returning a container that has closed or is shutting down.",
                "remove a container from the finder's cache before you delete it or shut it down, and let the finder open a new container");
    }

    private static String fix(String scope) {
        return "return a container that this application has opened with open(...) for the scope " + Names.quote(scope);
    }

    /** Returns the name of a scope's finder in messages. */
    public static String finder(String scope) {
        return "the finder of " + Names.quote(scope);
    }
}
