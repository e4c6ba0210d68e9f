package io.github.scopedi.servlet.internal.errors;

import static io.github.scopedi.servlet.internal.errors.Problems.problem;

import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;

/** Creates the errors of a listener that asks for a session's objects. */
public final class SessionProblems {
    private SessionProblems() {}

    public static DIException noSessionScope() {
        return problem(
                Kind.NOT_FOUND,
                "this session has no container, because no DIFilter with a session scope is running.",
                "install DI.sessionModule(); to use the objects of the sessions that end while the application stops,"
                        + " let DIListener build the application's container");
    }

    public static DIException sessionHasEnded() {
        return problem(
                Kind.CLOSED,
                "the objects of this session are closed, because the session has been invalidated, has timed out in the"
                        + " server's store, or has had all its attributes removed.",
                "use the objects no later than in sessionDestroyed, or move the work to their close() method");
    }
}
