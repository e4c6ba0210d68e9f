package io.github.scopedi.jdbc.databases;

import java.text.MessageFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.ResourceBundle;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A logger for {@code ContainerBuilder.logger} that keeps the warnings and errors. */
public final class LogRecorder implements System.Logger {
    /** One warning or error. The exception is null if none was logged. */
    public record Entry(Level level, String message, Throwable thrown) {}

    private final BlockingQueue<Entry> entries = new LinkedBlockingQueue<>();

    /** Removes and returns what has been logged so far, oldest first. */
    public List<Entry> take() {
        List<Entry> taken = new ArrayList<>();
        entries.drainTo(taken);
        return taken;
    }

    @Override
    public String getName() {
        return "recorder";
    }

    @Override
    public boolean isLoggable(Level level) {
        return level.getSeverity() >= Level.WARNING.getSeverity();
    }

    @Override
    public void log(Level level, ResourceBundle bundle, String message, Throwable thrown) {
        if (isLoggable(level)) {
            entries.add(new Entry(level, message, thrown));
        }
    }

    @Override
    public void log(Level level, ResourceBundle bundle, String format, Object... parameters) {
        boolean plain = parameters == null || parameters.length == 0;
        log(level, bundle, plain ? format : MessageFormat.format(format, parameters), (Throwable) null);
    }
}
