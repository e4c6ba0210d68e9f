package io.github.scopedi.internal.errors;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Passes on each warning about the definitions of one {@code build()} and its children, once. Thread-safe. */
public final class Warnings {
    /** Where they go. */
    public interface Sink {
        void warn(Supplier<String> message);
    }

    private final Sink log;
    private final Set<String> given = ConcurrentHashMap.newKeySet();

    public Warnings(Sink log) {
        this.log = log;
    }

    public void warn(String text) {
        warn(text, text);
    }

    public void warn(List<String> texts) {
        for (int i = 0; i < texts.size(); i++) {
            warn(texts.get(i));
        }
    }

    /** Warns unless it has of this subject, in whatever words. */
    public void warn(String subject, String text) {
        if (given.add(subject)) {
            log.warn(() -> text);
        }
    }
}
