package io.github.scopedi.internal.errors;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The log messages about listeners, and about containers that stay open for too long. */
public final class MonitoringTexts {
    private static final int MOST_FRAMES = 100;

    private MonitoringTexts() {}

    public static String listenerThrew(String listener, String method) {
        return "The listener " + listener + " threw an exception in " + method + ". The container is not affected.";
    }

    public static String labelThrew(String supplier) {
        return supplier + ".label() threw an exception, so the container is shown without a label of its own.";
    }

    /** Names a container in the other messages. */
    public static String container(String scope, @Nullable String label) {
        return "The " + Names.visible(scope) + " container" + (label == null ? "" : " " + Names.quote(label));
    }

    public static String held(String name, int count, Duration oldest) {
        return Names.visible(name) + (count == 1 ? " (for " : " (" + count + " objects, the oldest for ")
                + duration(oldest) + ")";
    }

    public static String stillOpen(String container, Duration age, List<String> held) {
        return container + " has been open for " + duration(age) + ". It holds "
                + (held.isEmpty() ? "nothing that has to be closed" : String.join(", ", held)) + ".";
    }

    public static String threadIsAt(String thread, StackTraceElement[] stack) {
        return "\nThe thread " + Names.quote(thread) + " is working for the container:" + frames(List.of(stack));
    }

    public static String noThread() {
        return "\nNo thread has entered the container at the moment. It may be waiting for async work, an executor or a"
                + " sub-container, or nobody may have closed it.";
    }

    public static String openedAt(List<StackTraceElement> stack) {
        return "\nThe container was opened here:" + frames(stack);
    }

    public static String closedAfterAll(String container, Duration age) {
        return container + ", which was reported as still open, has closed after " + duration(age) + ".";
    }

    private static String frames(List<StackTraceElement> stack) {
        StringBuilder text = new StringBuilder();
        stack.stream()
                .limit(MOST_FRAMES)
                .forEach(frame -> text.append("\n\tat ").append(frame));
        if (stack.size() > MOST_FRAMES) {
            text.append("\n\t... ").append(stack.size() - MOST_FRAMES).append(" more");
        }
        return text.toString();
    }

    private static String duration(Duration age) {
        long millis = age.toMillis();
        return millis < 1000 ? millis + " ms" : String.format(Locale.ROOT, "%.1f s", millis / 1000.0);
    }
}
