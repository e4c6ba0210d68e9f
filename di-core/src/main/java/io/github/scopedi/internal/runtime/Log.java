package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.errors.Warnings;
import java.util.function.Supplier;

/** The application's logger. It never throws: a broken one has nowhere to be reported, and must not stop a closing. */
final class Log implements Warnings.Sink {
    /** Asked once, so that logging costs a request one read while it is off. */
    final boolean debugging;

    private final System.Logger logger;

    Log(System.Logger logger) {
        this.logger = logger;
        this.debugging = logger.isLoggable(System.Logger.Level.DEBUG);
    }

    /** Callers ask {@link #debugging} first. */
    void debug(Supplier<String> message) {
        log(System.Logger.Level.DEBUG, message);
    }

    void info(Supplier<String> message) {
        log(System.Logger.Level.INFO, message);
    }

    @Override
    public void warn(Supplier<String> message) {
        log(System.Logger.Level.WARNING, message);
    }

    private void log(System.Logger.Level level, Supplier<String> message) {
        try {
            logger.log(level, message.get());
        } catch (Throwable ignored) {
            // An Error too: a logger whose classes went with an undeployed application throws those.
        }
    }
}
