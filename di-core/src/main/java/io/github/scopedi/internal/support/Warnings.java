package io.github.scopedi.internal.support;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Logs the warnings about the definitions of one {@code build()} and its child containers, each warning only once. This
 * class is thread-safe.
 */
public final class Warnings {
    private final Log log;
    private final Set<String> loggedSubjects = ConcurrentHashMap.newKeySet();

    public Warnings(Log log) {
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

    /** Logs a warning, unless a warning with the same subject has been logged, even with a different text. */
    public void warn(String subject, String text) {
        if (loggedSubjects.add(subject)) {
            log.warn(() -> text);
        }
    }
}
