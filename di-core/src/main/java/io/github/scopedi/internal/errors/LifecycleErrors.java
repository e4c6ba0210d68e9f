package io.github.scopedi.internal.errors;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CANCELLED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.DIException.Kind.DUPLICATE;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;

import io.github.scopedi.DIException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The errors that occur while containers start, create objects and close. The message of a cause is left out, because it
 * may contain a secret.
 */
public final class LifecycleErrors {
    private LifecycleErrors() {}

    /**
     * Converts an exception of the application's code into the exception for the caller. The container's own failures
     * keep their kind and path, also when they come back from another thread.
     *
     * @param where gives the path to the code that threw
     */
    public static DIException threw(Throwable thrown, Supplier<List<String>> where) {
        boolean fromOtherThread = thrown instanceof ExecutionException || thrown instanceof CompletionException;
        Throwable inner = fromOtherThread && thrown.getCause() != null ? thrown.getCause() : thrown;
        if (inner instanceof Error error) {
            throw error;
        }
        DIException.Kind kind = BUILD_FAILED;
        if (inner instanceof DIException nested) {
            if (!nested.path().isEmpty()) {
                return nested;
            }
            kind = nested.kind();
        } else if (thrown instanceof InterruptedException) {
            Thread.currentThread().interrupt();
            kind = CANCELLED;
        }
        List<String> path = where.get();
        String what =
                path.get(path.size() - 1) + " failed with " + thrown.getClass().getName() + ".";
        if (thrown instanceof DIException explained && !isFromContainer(explained)) {
            what += " " + explained.getMessage(); // a module's own check, whose message is meant for this place
        }
        return new Problem(
                        kind, what, "see the cause; the container does not remember the failure, so you can try again")
                .at(path, thrown);
    }

    /** Returns whether {@link #threw} has wrapped an exception of the application's code in this exception. */
    public static boolean wrapsApplicationsException(DIException exception) {
        return exception.kind() == BUILD_FAILED && exception.getCause() != null && isFromContainer(exception);
    }

    private static boolean isFromContainer(DIException exception) {
        return String.valueOf(exception.getMessage()).startsWith(exception.kind() + ": ");
    }

    /** Works like {@link #threw}, but also wraps the container's own exceptions. */
    public static DIException successActionThrew(String definition, Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown instanceof InterruptedException) {
            Thread.currentThread().interrupt();
        }
        return new Problem(
                        BUILD_FAILED,
                        "an onSuccess action of " + definition + " failed with "
                                + thrown.getClass().getName() + ", so the container has failed.",
                        "see the cause; the remaining actions did not run")
                .at(List.of(definition), thrown);
    }

    public static Problem returnedNull(String definition) {
        return new Problem(
                BUILD_FAILED,
                "the factory of " + definition + " returned null.",
                "return an object, or declare that the object may be absent: call nullable() on the definition, or give"
                        + " the @Provides method a @Nullable annotation that is kept at run time, such as that of JSpecify");
    }

    public static Problem closerThrew(String definition, Throwable thrown) {
        return new Problem(
                CLOSE_FAILED,
                "closing " + definition + " failed with " + thrown.getClass().getName() + ".",
                "see the cause; every other closer still ran");
    }

    public static Problem callbackThrew(String callback, Throwable thrown) {
        return new Problem(
                CLOSE_FAILED,
                callback + " failed with " + thrown.getClass().getName() + ".",
                "see the cause; committed work stays stored, and every other callback still ran");
    }

    public static Problem closed(String scope) {
        return new Problem(
                CLOSED,
                "the " + scope + " container is closed or closing.",
                "use the container before it closes; run work that may take longer with UnitOfWork.submit, or open a sub-container for that work first");
    }

    public static Problem shuttingDown(String scope) {
        return new Problem(
                CLOSED,
                "the " + scope + " container is shutting down, and opens no more sub-containers.",
                "stop taking new work before calling shutdown");
    }

    public static Problem noNarrowerScope(String scope) {
        return new Problem(
                WRONG_SCOPE,
                "no scope is narrower than " + scope + ", so there is no sub-container to open.",
                "list one more scope in Container.builder(...)");
    }

    public static Problem notSuppliable(String definition) {
        return new Problem(INVALID, definition + " cannot be supplied.", "define the object with Def.supplied");
    }

    public static Problem suppliedElsewhere(String definition, String scope, String containerScope) {
        return new Problem(
                WRONG_SCOPE,
                definition + " (" + scope + ") does not belong to this " + containerScope + " container.",
                "supply the object to the " + scope + " container");
    }

    public static Problem suppliedTwice(String definition) {
        return new Problem(
                DUPLICATE, definition + " has already been supplied to this container.", "supply the object only once");
    }

    public static Problem waitInterrupted(String definition) {
        return new Problem(
                CANCELLED,
                "the thread was interrupted while another thread was creating " + definition + ".",
                "get the object again if you still need it; the other thread is still creating it");
    }

    public static Problem startInterrupted() {
        return new Problem(
                CANCELLED,
                "the thread was interrupted while the container was starting.",
                "build the container again; the objects that had started have been closed");
    }

    public static Problem startTimedOut(Duration limit) {
        return new Problem(
                CANCELLED,
                "starting the container took longer than " + limit + ".",
                "make the slow step faster, or raise startTimeout; the objects that had started have been closed");
    }

    public static String unsharedPileUp(String definition, int count) {
        return "One container holds " + count + " objects of the unshared definition " + definition
                + ", which stay open until the container closes. Get these objects from a sub-container, or close them yourself and add keepOpen().";
    }

    /** The {@code definition} is null unless a factory or one of the container's objects has called {@code manage}. */
    public static String resourcesPileUp(String type, @Nullable String definition, int count) {
        return "One container holds " + count + " resources, such as a " + type + ", that "
                + (definition == null ? "were given" : definition + " gave")
                + " to manage. The resources stay open until the container closes, even if a factory then fails."
                + " Manage them in a sub-container, or close them yourself.";
    }

    public static String executorStillRuns(String type, Duration grace) {
        return "A " + type + " was still running tasks " + grace.toSeconds()
                + " s after they were interrupted, and the container now closes the objects that they may still use."
                + " Make the tasks end when they are interrupted, or wait longer in closeWith.";
    }

    /** Takes the names of the skipped definitions, by the name of the supplied definition that each of them needs. */
    public static String skipped(Map<String, Set<String>> bySupplied) {
        StringBuilder text = new StringBuilder("verify() could not check some definitions.");
        bySupplied.forEach((supplied, skipped) -> text.append("\n  ")
                .append(supplied)
                .append(" has not been supplied, and is needed by ")
                .append(String.join(", ", skipped))
                .append('.'));
        return WarningTexts.text(
                text.toString(),
                "open a sub-container, supply those objects, and call verify() on that sub-container; or override them in a test");
    }
}
