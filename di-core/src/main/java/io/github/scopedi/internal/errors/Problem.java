package io.github.scopedi.internal.errors;

import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.internal.Fields;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A description of what is wrong and how to fix it. The code that knows the path, which is the chain of definitions
 * that led to the problem, turns the problem into a {@link DIException} with {@link #at}.
 */
public final class Problem {
    private static final VarHandle PATH = Fields.find(DIException.class, "path", String[].class);
    private static final VarHandle PROBLEMS = Fields.find(DIException.class, "problems", DIException[].class);
    private static final int PATH_SHOWN = 20;

    private static final String FIX = "\n  fix:  ";

    private final Kind kind;
    private final String what;
    private final String fix;

    public Problem(Kind kind, String what, String fix) {
        this.kind = kind;
        this.what = what;
        this.fix = fix;
    }

    public Kind kind() {
        return kind;
    }

    String what() {
        return what;
    }

    String fix() {
        return fix;
    }

    /** Returns a copy that names the injection point that has this problem. */
    public Problem wantedBy(String injectionPoint) {
        return new Problem(kind, what + "\n  for:  " + injectionPoint, fix);
    }

    /** Returns a copy with a different fix. */
    Problem withFix(String advice) {
        return new Problem(kind, what, advice);
    }

    /** Returns this problem as the text of a warning, which says that the annotation is ignored. */
    public String asIgnored() {
        return WarningTexts.text(what + " The annotation is ignored.", fix);
    }

    public DIException exception() {
        return at(List.of());
    }

    public DIException at(String definition) {
        return at(List.of(definition));
    }

    public DIException at(List<String> path) {
        return at(path, null);
    }

    public DIException at(List<String> path, @Nullable Throwable cause) {
        String message = kind + ": " + what + pathLine(path) + FIX + fix;
        return create(kind, message, path, cause, List.of());
    }

    /**
     * Returns the exception for a single problem with the first {@code step} entries cut from its path, as if the
     * definition at that step had been asked for directly.
     */
    public static DIException startingAt(int step, DIException failure) {
        List<String> path = failure.path();
        if (step <= 0 || step >= path.size()) {
            return failure;
        }
        return withPath(failure, path.subList(step, path.size()));
    }

    /**
     * Returns a copy of another thread's exception, as the exception would read if this thread had caused it.
     *
     * @param ownPath the definitions that led this thread to the failed definition
     * @param otherPath the definitions that led the other thread there
     */
    public static DIException reachedThrough(List<String> ownPath, List<String> otherPath, DIException failure) {
        List<DIException> copies = new ArrayList<>();
        for (DIException single : failure.problems()) {
            List<String> path = new ArrayList<>(single.path());
            if (Collections.indexOfSubList(path, otherPath) == 0) {
                path.subList(0, otherPath.size()).clear();
                path.addAll(0, ownPath);
            }
            copies.add(withPath(single, path));
        }
        return combine(copies);
    }

    private static DIException withPath(DIException failure, List<String> path) {
        String message = String.valueOf(failure.getMessage());
        return reworded(failure, message.replace(pathLine(failure.path()) + FIX, pathLine(path) + FIX), path);
    }

    /** Returns the exception for a single problem with an alternative fix added to its message. */
    static DIException orElse(DIException failure, String advice) {
        String message = String.valueOf(failure.getMessage());
        return message.endsWith(advice) ? failure : reworded(failure, message + "; or " + advice, failure.path());
    }

    private static DIException reworded(DIException failure, String message, List<String> path) {
        DIException other = create(failure.kind(), message, path, failure.getCause(), List.of());
        Arrays.stream(failure.getSuppressed()).forEach(other::addSuppressed);
        return other;
    }

    /**
     * Combines one or more exceptions into one. The first of their causes becomes the cause of the result, and the
     * other causes are added as suppressed exceptions.
     */
    public static DIException combine(List<DIException> problems) {
        DIException first = problems.get(0);
        if (problems.size() == 1) {
            return first;
        }
        StringBuilder message = new StringBuilder(problems.size() + " problems:");
        List<Throwable> causes = new ArrayList<>();
        int number = 0;
        for (DIException problem : problems) {
            message.append("\n\n").append(++number).append(") ").append(problem.getMessage());
            if (problem.getCause() != null) {
                causes.add(problem.getCause());
            }
        }
        Throwable cause = causes.isEmpty() ? null : causes.remove(0);
        DIException all = create(first.kind(), message.toString(), first.path(), cause, problems);
        causes.forEach(all::addSuppressed);
        return all;
    }

    private static DIException create(
            Kind kind, String message, List<String> path, @Nullable Throwable cause, List<DIException> problems) {
        DIException exception = new DIException(kind, message);
        PATH.set(exception, path.toArray(new String[0]));
        PROBLEMS.set(exception, problems.toArray(new DIException[0]));
        if (cause != null) {
            exception.initCause(cause);
        }
        return exception;
    }

    private static String pathLine(List<String> path) {
        return path.size() > 1 ? "\n  path: " + show(path) : "";
    }

    private static String show(List<String> path) {
        int size = path.size();
        if (size <= PATH_SHOWN) {
            return String.join(" -> ", path);
        }
        int end = PATH_SHOWN / 2;
        return show(path.subList(0, end)) + " -> (" + (size - PATH_SHOWN) + " more) -> "
                + show(path.subList(size - end, size));
    }
}
