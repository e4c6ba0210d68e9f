package io.github.scopedi.test;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Notes each event that lacks its partner: opened and closed, entered and left, holding and released. */
final class PairCheckingListener implements ContainerListener {
    private record Begun(Container container, String what) {}

    private final List<Begun> unfinished = new ArrayList<>();
    private final List<String> faults = new ArrayList<>();
    private boolean hasHeardAnything;

    private synchronized void begin(Container container, String what) {
        hasHeardAnything = true;
        unfinished.add(new Begun(container, what));
    }

    private synchronized void end(Container container, String what) {
        if (!unfinished.remove(new Begun(container, what))) {
            faults.add(what + " ended in " + container.scope() + " without having begun");
        }
    }

    /** Call this method after the application has closed. */
    synchronized List<String> faults() {
        unfinished.forEach(begun ->
                faults.add(begun.what() + " never ended in " + begun.container().scope()));
        return hasHeardAnything ? faults : List.of("no event was heard");
    }

    @Override
    public void opened(Container container) {
        begin(container, "opened");
    }

    @Override
    public Container.Entered entered(Container container) {
        begin(container, "entered");
        return () -> end(container, "entered");
    }

    @Override
    public void holding(Container owner, String name) {
        begin(owner, "holding " + name);
    }

    @Override
    public void released(Container owner, String name) {
        end(owner, "holding " + name);
    }

    @Override
    public synchronized void closed(Container container, Outcome outcome) {
        end(container, "opened");
        for (Begun begun : unfinished) {
            if (begun.what().equals("opened") && begun.container().parent().equals(Optional.of(container))) {
                faults.add(container.scope() + " closed before its sub-container");
            }
        }
    }
}
