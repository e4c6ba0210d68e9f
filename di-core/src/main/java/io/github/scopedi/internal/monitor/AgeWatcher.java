package io.github.scopedi.internal.monitor;

import io.github.scopedi.internal.errors.MonitoringTexts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A thread that warns of each request of one application that stays open for too long. */
final class AgeWatcher {
    private static final long SHORTEST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);
    private static final long LONGEST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long LONGEST_STOP_MILLIS = 5000;
    private static final int MOST_THREADS = 5;

    private final TrackedContainer application;

    /** A live view of the open containers of all applications. */
    private final Collection<TrackedContainer> open;

    /** The thread inherits no thread-locals, because a request may have caused it to start. */
    private final Thread thread = new Thread(null, this::run, "scoped-di-monitor", 0, false);

    private volatile long limitNanos;
    private volatile boolean stopped;

    AgeWatcher(TrackedContainer application, Collection<TrackedContainer> open) {
        this.application = application;
        this.open = open;
    }

    /**
     * Sets the limit, and starts the thread if it has not been started yet. Two threads must not call this method at
     * once.
     */
    void warnAfter(Duration age) {
        limitNanos = TimeUnit.NANOSECONDS.convert(age);
        if (thread.getState() == Thread.State.NEW) {
            thread.setDaemon(true);
            thread.start();
        }
        LockSupport.unpark(thread);
    }

    /**
     * Stops the thread and waits for it to end, because a server reports a thread that outlives its application as a
     * leak.
     */
    void stop() {
        stopped = true;
        LockSupport.unpark(thread);
        boolean interrupted = Thread.interrupted();
        try {
            if (thread != Thread.currentThread()) {
                thread.join(LONGEST_STOP_MILLIS);
            }
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        while (!stopped) {
            warnOfOldRequests();
            Thread.interrupted(); // a logger may have set the flag, and then the thread would never pause
            LockSupport.parkNanos(Math.max(SHORTEST_PAUSE_NANOS, Math.min(LONGEST_PAUSE_NANOS, limitNanos / 4)));
        }
    }

    private void warnOfOldRequests() {
        long now = System.nanoTime();
        Map<TrackedContainer, List<TrackedContainer>> oldRequests = new LinkedHashMap<>();
        open.stream()
                .filter(tracked -> now - tracked.openedAt >= limitNanos)
                .filter(tracked -> tracked.application() == application && tracked.awaitsWarning())
                .sorted(Comparator.comparingLong(tracked -> tracked.openedAt - now))
                .forEach(request -> oldRequests.put(request, new ArrayList<>(List.of(request))));
        if (oldRequests.isEmpty()) {
            return;
        }
        for (TrackedContainer tracked : open) {
            TrackedContainer request = tracked.request();
            List<TrackedContainer> parts = request == tracked ? null : oldRequests.get(request);
            if (parts != null) {
                parts.add(tracked);
            }
        }
        oldRequests.forEach((request, parts) -> {
            if (request.awaitsWarning()) {
                request.warn(describe(request, parts));
            }
        });
    }

    /** Describes a request. The {@code parts} are the request and its sub-containers. */
    private static String describe(TrackedContainer request, List<TrackedContainer> parts) {
        long now = System.nanoTime();
        StringBuilder text = new StringBuilder(
                MonitoringTexts.stillOpen(request.name(), request.ageAt(now), describeHeld(parts, now)));
        List<Thread> threads = parts.stream()
                .flatMap(part -> part.threads().stream())
                .distinct()
                .limit(MOST_THREADS)
                .toList();
        threads.forEach(thread ->
                text.append(MonitoringTexts.threadIsAt(TrackedContainer.nameOf(thread), thread.getStackTrace())));
        if (threads.isEmpty()) {
            text.append(MonitoringTexts.noThread());
        }
        if (request.opener != null) {
            text.append(MonitoringTexts.openedAt(withoutOwnFrames(request.opener.getStackTrace())));
        }
        return text.toString();
    }

    /**
     * Describes the held objects, with one entry for each name. The names come from definitions and classes, so their
     * number is bounded. The list is never cut short, because that could hide the name that matters.
     */
    private static List<String> describeHeld(List<TrackedContainer> parts, long now) {
        Map<String, List<Duration>> ages = new LinkedHashMap<>();
        parts.stream()
                .flatMap(part -> part.heldAt(now).stream())
                .forEach(held -> ages.computeIfAbsent(held.name(), unused -> new ArrayList<>())
                        .add(held.age()));
        return ages.entrySet().stream()
                .map(named -> MonitoringTexts.held(
                        named.getKey(), named.getValue().size(), Collections.max(named.getValue())))
                .toList();
    }

    /** Returns the stack trace without the library's own frames between {@code subContainer} and the monitor. */
    private static List<StackTraceElement> withoutOwnFrames(StackTraceElement[] stack) {
        String internal = AgeWatcher.class.getName().replace("monitor.AgeWatcher", "");
        return Arrays.stream(stack)
                .dropWhile(frame -> frame.getClassName().startsWith(internal))
                .toList();
    }
}
