package io.github.scopedi.servlet.site;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** The application object that makes the probes, as a pool makes connections. */
public final class Ledger implements AutoCloseable {
    private final Queue<Probe> probes = new ConcurrentLinkedQueue<>();
    private final List<Long> openProbesAtClose = new CopyOnWriteArrayList<>();

    Probe newProbe() {
        Probe probe = new Probe();
        probes.add(probe);
        return probe;
    }

    public List<Probe> probes() {
        return List.copyOf(probes);
    }

    public void clear() {
        probes.clear();
    }

    /** One number for each time that this ledger was closed. */
    public List<Long> openProbesAtClose() {
        return List.copyOf(openProbesAtClose);
    }

    @Override
    public void close() {
        openProbesAtClose.add(probes.stream()
                .filter(probe -> !probe.story().contains(Probe.CLOSED))
                .count());
    }
}
