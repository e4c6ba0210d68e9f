package io.github.scopedi;

import static java.util.Objects.requireNonNull;

import java.util.List;

/**
 * Any failure of a container. The message says what was asked for, the path to it, what is wrong and what to do; it
 * never shows a value. An exception thrown by the application's code is the direct cause.
 */
public class DIException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What went wrong. */
    public enum Kind {
        /** Nothing defines it, or it has not been supplied. */
        NOT_FOUND,
        /** Several things fit, and nothing says which is meant. */
        AMBIGUOUS,
        /** It exists, but is not of the type asked for. */
        WRONG_TYPE,
        /** It was defined or supplied twice. */
        DUPLICATE,
        /** It needs itself in order to be made. */
        CYCLE,
        /** It would be closed sooner than its asker, or there is no such scope here. */
        WRONG_SCOPE,
        /** The chain of dependencies is longer than 500. */
        TOO_DEEP,
        /** A definition, a class or a call makes no sense. */
        INVALID,
        /** The application's code threw, or a factory returned null. */
        BUILD_FAILED,
        /** One or more closers threw. All of them ran. */
        CLOSE_FAILED,
        /** The container is closed, closing or shutting down. */
        CLOSED,
        /** The thread was interrupted, or starting took too long. */
        CANCELLED
    }

    /** What went wrong. */
    private final Kind kind;

    // The container sets these two, as the constructor that users may call leaves them out.

    /** From the first asker to the thing at fault. */
    private String[] path = {};

    /** The single faults, if this stands for several. */
    private DIException[] problems = {};

    /** Makes an exception with an empty path. */
    public DIException(Kind kind, String message) {
        super(message);
        this.kind = requireNonNull(kind, "kind");
    }

    /** Returns what went wrong; for several problems, the kind of the first. */
    public Kind kind() {
        return kind;
    }

    /** Returns the definitions from the first asker to the thing at fault; for several problems, those of the first. */
    public List<String> path() {
        return List.of(path);
    }

    /** Returns each fault that this exception reports. A single fault returns itself. */
    public List<DIException> problems() {
        return problems.length == 0 ? List.of(this) : List.of(problems);
    }
}
