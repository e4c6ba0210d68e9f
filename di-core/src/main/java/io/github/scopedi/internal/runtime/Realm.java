package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.errors.Names;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What the container of one {@code build()}, or one child, shares with its sub-containers. */
final class Realm {
    final @Nullable Duration startTimeout;
    final Waits waits;

    /** Asked once, so that logging costs a request one read while it is off. */
    final boolean debug;

    private final System.Logger logger;
    private final @Nullable String childName;

    Realm(System.Logger logger, @Nullable Duration startTimeout) {
        this(logger, logger.isLoggable(System.Logger.Level.DEBUG), startTimeout, new Waits(), null);
    }

    private Realm(
            System.Logger logger,
            boolean debug,
            @Nullable Duration startTimeout,
            Waits waits,
            @Nullable String childName) {
        this.logger = logger;
        this.debug = debug;
        this.startTimeout = startTimeout;
        this.waits = waits;
        this.childName = childName;
    }

    Realm child(String name) {
        return new Realm(logger, debug, startTimeout, waits, name);
    }

    String describe(LiveContainer container) {
        return childName == null ? "the " + container.scope() + " container" : "the child " + Names.quote(childName);
    }

    void log(String message) {
        log(System.Logger.Level.DEBUG, message);
    }

    void warn(String message) {
        log(System.Logger.Level.WARNING, message);
    }

    private void log(System.Logger.Level level, String message) {
        try {
            logger.log(level, message);
        } catch (RuntimeException ignored) {
            // A broken logger has nowhere to be reported, and must not stop an object from being closed.
        }
    }
}
