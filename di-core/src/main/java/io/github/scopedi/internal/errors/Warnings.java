package io.github.scopedi.internal.errors;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Passes on each warning about the definitions of one {@code build()} and its children, once. Thread-safe. */
public final class Warnings {
    private final Consumer<String> log;
    private final Set<String> given = ConcurrentHashMap.newKeySet();

    public Warnings(Consumer<String> log) {
        this.log = log;
    }

    public void warn(String text) {
        warn(text, text);
    }

    public void warn(List<String> texts) {
        for (String text : texts) {
            warn(text);
        }
    }

    /** Warns unless it has of this subject, in whatever words. */
    public void warn(String subject, String text) {
        if (given.add(subject)) {
            log.accept(text);
        }
    }
}
