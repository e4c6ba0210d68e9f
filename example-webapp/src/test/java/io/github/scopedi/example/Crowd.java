package io.github.scopedi.example;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Sixteen clients that share a fixed number of turns, and have a fixed time for them. */
final class Crowd implements AutoCloseable {
    static final int CLIENTS = 16;

    interface Turn {
        void take(int number) throws Exception;
    }

    private final ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    private final AtomicInteger next = new AtomicInteger();
    private final List<Future<Object>> clients;
    private final int turns;
    private final long deadline;

    Crowd(int turns, Duration limit, Turn turn) {
        this.turns = turns;
        deadline = System.nanoTime() + limit.toNanos();
        clients = Stream.generate(() -> threads.submit(() -> {
                    for (int n = next.getAndIncrement();
                            n < turns && System.nanoTime() - deadline < 0;
                            n = next.getAndIncrement()) {
                        turn.take(n);
                    }
                    return null;
                }))
                .limit(CLIENTS)
                .toList();
    }

    static void run(int turns, Turn turn) throws Exception {
        try (Crowd crowd = new Crowd(turns, Duration.ofMinutes(5), turn)) {
            crowd.join();
        }
    }

    /** Lets the turns that have begun end, and begins no more. */
    void finish() throws InterruptedException, ExecutionException, TimeoutException {
        next.set(turns);
        join();
    }

    private void join() throws InterruptedException, ExecutionException, TimeoutException {
        for (Future<Object> client : clients) {
            client.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
        }
        if (next.get() < turns) {
            throw new TimeoutException("Only " + next + " of " + turns + " turns were taken in time");
        }
    }

    @Override
    public void close() {
        next.set(turns);
        threads.shutdownNow();
    }
}
