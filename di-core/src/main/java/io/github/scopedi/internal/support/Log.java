package io.github.scopedi.internal.support;

import java.util.function.Supplier;

/**
 * Wraps the application's logger, and never throws. There is nowhere to report a broken logger, and a broken logger
 * must not stop a container from starting or closing. An {@link Error} is caught too, because a logger throws errors
 * once its classes have been unloaded with an undeployed application.
 */
public final class Log {
    /** Whether the level {@code DEBUG} is on. The logger is asked once, so that a request pays only for one read. */
    public final boolean debugging;

    private final System.Logger logger;

    public Log(System.Logger logger) {
        this.logger = logger;
        this.debugging = isDebugging(logger);
    }

    private static boolean isDebugging(System.Logger logger) {
        try {
            return logger.isLoggable(System.Logger.Level.DEBUG);
        } catch (Throwable ignored) {
            return false;
        }
    }

    /** Logs at {@code DEBUG}. Callers check {@link #debugging} first. */
    public void debug(Supplier<String> message) {
        log(System.Logger.Level.DEBUG, message);
    }

    public void info(Supplier<String> message) {
        log(System.Logger.Level.INFO, message);
    }

    public void warn(Supplier<String> message) {
        log(System.Logger.Level.WARNING, message);
    }

    public void warn(Supplier<String> message, Throwable thrown) {
        log(System.Logger.Level.WARNING, message, thrown);
    }

    public void error(Supplier<String> message, Throwable thrown) {
        log(System.Logger.Level.ERROR, message, thrown);
    }

    private void log(System.Logger.Level level, Supplier<String> message, Throwable thrown) {
        try {
            logger.log(level, message.get(), thrown);
        } catch (Throwable ignored) {
            // The class comment says why.
        }
    }

    private void log(System.Logger.Level level, Supplier<String> message) {
        try {
            logger.log(level, message.get());
        } catch (Throwable ignored) {
            // The class comment says why.
        }
    }
}
