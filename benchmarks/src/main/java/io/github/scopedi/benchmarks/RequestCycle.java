package io.github.scopedi.benchmarks;

import io.github.scopedi.benchmarks.graph.Handler;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** What a container costs each request, on one thread or on two that share the application's container. */
final class RequestCycle implements Workload {
    private static final int MOST_CYCLES = 20_000;
    private static final long TURN_NANOS = 5_000_000;

    private final Contender contender;
    private final @Nullable ExecutorService secondThread;

    /** The number of cycles follows the contender's speed, so that each turn is short. */
    private int cycles = 1;

    RequestCycle(Contender contender, int threads) {
        contender.check();
        this.contender = contender;
        this.secondThread = threads == 1 ? null : Executors.newSingleThreadExecutor();
    }

    @Override
    public Turn prepare() throws InterruptedException {
        return secondThread == null ? this::cycle : besideSecondThread(secondThread);
    }

    /** The other thread cycles from before the turn until after it, so the two overlap all the time. */
    private Turn besideSecondThread(ExecutorService thread) throws InterruptedException {
        AtomicBoolean over = new AtomicBoolean();
        CountDownLatch running = new CountDownLatch(1);
        Future<?> other = thread.submit(() -> {
            running.countDown();
            while (!over.get()) {
                cycle(16);
            }
        });
        running.await();
        return () -> {
            int done = cycle();
            over.set(true);
            while (!other.isDone()) {
                Thread.onSpinWait();
            }
            other.get();
            return done;
        };
    }

    private int cycle() {
        int count = cycles;
        long start = System.nanoTime();
        cycle(count);
        cycles = System.nanoTime() - start < TURN_NANOS ? Math.min(MOST_CYCLES, 2 * count) : count;
        return count;
    }

    private void cycle(int count) {
        Handler[] kept = new Handler[16]; // so that the objects have to exist
        for (int i = 0; i < count; i++) {
            kept[i & 15] = contender.cycle();
        }
        if (kept[0].service.userRepo.conn.closings != 1) {
            throw new IllegalStateException("the connection was not closed once");
        }
    }
}
