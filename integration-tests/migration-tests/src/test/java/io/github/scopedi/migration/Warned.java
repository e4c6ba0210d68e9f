package io.github.scopedi.migration;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import java.util.List;
import java.util.ResourceBundle;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;

/** Keeps the warnings of the builders that it gives. */
final class Warned implements System.Logger {
    final List<String> lines = new CopyOnWriteArrayList<>();

    ContainerBuilder builder(Def<?>... definitions) {
        return Container.builder().logger(this).add(definitions);
    }

    @Override
    public String getName() {
        return "warned";
    }

    @Override
    public boolean isLoggable(Level level) {
        return level == Level.WARNING;
    }

    @Override
    public void log(Level level, ResourceBundle bundle, String message, Throwable thrown) {
        log(level, bundle, message);
    }

    @Override
    public void log(Level level, ResourceBundle bundle, String format, Object... parameters) {
        if (isLoggable(level)) {
            lines.add(format);
        }
    }
}
