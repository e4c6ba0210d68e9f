package io.github.scopedi.servlet.engines;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;

/** Collects the warnings and errors of the library and the engines, which would otherwise flood the build's output. */
public final class Logs extends java.util.logging.Handler {
    private static final Logs COLLECTOR = new Logs();

    private final Queue<LogRecord> records = new ConcurrentLinkedQueue<>();

    private Logs() {}

    public static void install() {
        Logger root = Logger.getLogger("");
        Stream.of(root.getHandlers()).forEach(root::removeHandler);
        root.addHandler(COLLECTOR);
        root.setLevel(Level.WARNING);
        clear();
    }

    public static void clear() {
        COLLECTOR.records.clear();
    }

    public static List<LogRecord> all() {
        return List.copyOf(COLLECTOR.records);
    }

    public static List<LogRecord> ofLibrary() {
        return all().stream()
                .filter(record -> String.valueOf(record.getLoggerName()).startsWith("io.github.scopedi"))
                .toList();
    }

    public static List<String> messagesOfLibrary() {
        return ofLibrary().stream()
                .map(record -> record.getLevel() + " " + record.getMessage())
                .toList();
    }

    @Override
    public void publish(LogRecord record) {
        records.add(record);
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
