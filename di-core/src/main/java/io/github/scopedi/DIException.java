package io.github.scopedi;

import static java.util.Objects.requireNonNull;

import java.util.List;

/**
 * The exception for every failure of a container. The message says what was asked for, which dependencies led to it,
 * what is wrong and how to fix it. The message never shows a value, because a value may be a secret. If the
 * application's code threw an exception, that exception is the direct cause.
 */
public class DIException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What went wrong. */
    public enum Kind {
        /** No definition provides the object, the object has not been supplied or is absent, or a setting is blank. */
        NOT_FOUND,
        /** Several definitions, classes or methods fit, and nothing says which of them is meant. */
        AMBIGUOUS,
        /** The object exists, but does not have the type that was asked for. */
        WRONG_TYPE,
        /** An object was defined twice or supplied twice. */
        DUPLICATE,
        /** An object depends on itself, directly or through other objects. */
        CYCLE,
        /** An object would be closed sooner than the code that depends on it, or the container has no such scope. */
        WRONG_SCOPE,
        /** A chain of dependencies is longer than 500 definitions. */
        TOO_DEEP,
        /** A definition, a class or a call is not valid. */
        INVALID,
        /** The application's code or a commit threw an exception, or a factory returned null. */
        BUILD_FAILED,
        /** Closing one or more objects threw an exception. All the other objects were still closed. */
        CLOSE_FAILED,
        /** The container is closed, closing or shutting down. */
        CLOSED,
        /** The thread was interrupted, starting took too long, or the work of a unit was not committed. */
        CANCELLED
    }

    /** What went wrong. */
    private final Kind kind;

    // The container sets the next two fields after construction, so that they stay out of the public constructor.

    /** The definitions from the object that was asked for to the object that failed. */
    private String[] path = {};

    /** The individual problems, if this exception reports several. */
    private DIException[] problems = {};

    /** Creates an exception with an empty path. */
    public DIException(Kind kind, String message) {
        super(message);
        this.kind = requireNonNull(kind, "kind");
    }

    /** Returns what went wrong. If there are several problems, this is the kind of the first problem. */
    public Kind kind() {
        return kind;
    }

    /**
     * Returns the chain of definitions from the object that was asked for to the object that failed. If there are
     * several problems, this is the path of the first problem.
     */
    public List<String> path() {
        return List.of(path);
    }

    /** Returns each problem that this exception reports. For a single problem, the list holds this exception itself. */
    public List<DIException> problems() {
        return problems.length == 0 ? List.of(this) : List.of(problems);
    }
}
