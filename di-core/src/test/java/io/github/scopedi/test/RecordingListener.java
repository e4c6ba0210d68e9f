package io.github.scopedi.test;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.Def;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Writes each event to a log. A container is named by its scope. */
final class RecordingListener implements ContainerListener {
    final Map<String, Duration> times = new ConcurrentHashMap<>();
    private final List<String> log;

    RecordingListener(List<String> log) {
        this.log = log;
    }

    private static String nameOf(Def<?> definition) {
        return definition.name().orElseGet(definition::toString);
    }

    @Override
    public void opened(Container container) {
        log.add("opened " + container.scope());
    }

    @Override
    public Container.Entered entered(Container container) {
        log.add("entered " + container.scope());
        return () -> log.add("left " + container.scope());
    }

    @Override
    public void created(Container owner, Def<?> definition, Duration took) {
        log.add("created " + nameOf(definition) + " in " + owner.scope());
        times.put(nameOf(definition), took);
    }

    @Override
    public void creationFailed(Container owner, Def<?> definition, Throwable cause) {
        log.add("creationFailed " + nameOf(definition) + ": " + cause.getClass().getSimpleName());
    }

    @Override
    public void holding(Container owner, String name) {
        log.add("holding " + name);
    }

    @Override
    public void released(Container owner, String name) {
        log.add("released " + name);
    }

    @Override
    public void closeFailed(Container owner, String name, Throwable cause) {
        log.add("closeFailed " + name + ": " + cause.getMessage());
    }

    @Override
    public void closed(Container container, Outcome outcome) {
        log.add("closed " + container.scope() + " " + outcome);
    }
}
