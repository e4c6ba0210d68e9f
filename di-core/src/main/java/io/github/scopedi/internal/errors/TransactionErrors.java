package io.github.scopedi.internal.errors;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CANCELLED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;

import io.github.scopedi.DIException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The errors and warnings of commits, callbacks and units of work. */
public final class TransactionErrors {
    private static final String USE_THE_REQUEST =
            "call the method on the container of a request or of a unit of work; a singleton is injected"
                    + " with the application's container, and reaches the request's container through a Provider of a"
                    + " request-scoped object, which needs allowNarrowerProviders()";

    private TransactionErrors() {}

    /** Returns the exception for a participant whose commit has thrown. An {@link Error} is thrown as it is. */
    public static DIException commitThrew(String participant, Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown instanceof InterruptedException) {
            Thread.currentThread().interrupt();
        }
        return new Problem(
                        BUILD_FAILED,
                        "committing " + participant + " failed with "
                                + thrown.getClass().getName() + ", so the container has failed.",
                        "see the cause")
                .at(List.of(participant), thrown);
    }

    public static Problem notTagged() {
        return new Problem(
                INVALID,
                "a participant was enlisted, but no definition is tagged as a participant.",
                "add tagged(Tags.PARTICIPANT) to the definition whose factory calls enlist");
    }

    public static Problem notARequest(String method, String scope) {
        return new Problem(
                WRONG_SCOPE,
                method + " was called on the " + scope + " container, which outlives every request.",
                USE_THE_REQUEST);
    }

    public static Problem rollbackOnly() {
        return new Problem(CANCELLED, "setRollbackOnly() was called, so the work is undone.", "nothing needs fixing");
    }

    public static Problem noRequestScope(String scope) {
        return new Problem(
                WRONG_SCOPE,
                "a unit of work needs a request-scope container, and the " + scope + " container cannot open one.",
                "get the UnitOfWork from a container whose subContainer() opens requests, or from a request");
    }

    /** Returns the problem of a missing supplied object, with the fix that applies in a unit of work. */
    public static Problem notGivenToUnit(Problem notSupplied) {
        return notSupplied.withFix(
                "a unit of work shares no object with its caller and has no HttpServletRequest, so pass"
                        + " what the work needs to UnitOfWork.with");
    }

    public static Problem returnedAfterFailure(@Nullable String label) {
        return new Problem(
                CANCELLED,
                unit(label) + " returned normally, but its container had failed, so the work was not committed.",
                "see the cause; to undo the work and return normally, call setRollbackOnly() instead of fail");
    }

    public static Problem neverStarted(@Nullable String label) {
        return new Problem(
                CLOSED,
                unit(label) + " was closed before its executor started it, so the work was not done.",
                "stop the application with shutdown, give it enough time, and keep the executor running until then");
    }

    public static Problem dropped(@Nullable String label) {
        return new Problem(
                CANCELLED,
                "the executor has discarded " + unit(label) + ", so the work was not done.",
                "use an executor that either runs a task or throws RejectedExecutionException");
    }

    public static Problem requestEndedBeforeFinding(String scope) {
        return new Problem(
                CLOSED,
                "the unit of work has no container of the scope " + Names.quote(scope)
                        + ", because its request ended before it had looked that container up.",
                "get the UnitOfWork and an object of that scope while the request is open");
    }

    public static Problem inheritedContainerClosed(String scope) {
        return new Problem(
                CLOSED,
                "the unit of work belongs to a container of the scope " + Names.quote(scope)
                        + " that has closed or is shutting down.",
                "call run or submit before that container closes; a unit that has begun keeps the container open");
    }

    public static String submittedUnitFailed(@Nullable String label, boolean stored) {
        return stored
                ? "Closing " + unit(label) + " failed after its work had finished."
                : "Running " + unit(label) + " in the background failed.";
    }

    private static String unit(@Nullable String label) {
        return label == null ? "a unit of work" : "the unit of work " + Names.quote(label);
    }

    public static String uncommitted(String definition, String scope) {
        return WarningTexts.text(
                "The " + scope + " container closed before the work of " + definition + " was committed.",
                "run the work with UnitOfWork, or call succeed() after the last write; to discard the work on purpose,"
                        + " call setRollbackOnly() or fail");
    }

    public static String callbackSkipped(String scope) {
        return WarningTexts.text(
                "The " + scope + " container closed without running an afterSuccess callback, because no succeed()"
                        + " followed the callback.",
                "add the callback before the request or unit of work commits for the last time; if you have opened the"
                        + " request yourself, call succeed() on it");
    }

    public static String callbacksPileUp(String scope, int count) {
        return WarningTexts.text(
                "The " + scope + " container holds " + count
                        + " afterClose callbacks, which run only when that container closes.",
                USE_THE_REQUEST);
    }
}
