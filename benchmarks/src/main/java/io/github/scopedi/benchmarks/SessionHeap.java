package io.github.scopedi.benchmarks;

import java.lang.management.ManagementFactory;
import java.time.Duration;

/**
 * How much the heap grows while many sessions on Jetty each hold an object, and what remains after they have timed out.
 *
 * @param alive the bytes for each live session
 * @param left the bytes for each session that has timed out
 * @param leftAgain the further bytes that a second, equal number of sessions leaves
 */
record SessionHeap(double alive, double left, double leftAgain) {
    private static final int BATCH = 200;

    /** Takes how long the sessions live, which must be long enough to start them all. */
    static SessionHeap of(String contender, int sessions, Duration life) throws Exception {
        Host host = Host.start("jetty", new Site(contender, handler -> {}));
        int others = Cart.OPEN.get();
        start(host, BATCH, Duration.ofSeconds(1));
        awaitEnd(others, life);
        long atFirst = usedHeap();

        start(host, sessions, life);
        long alive = usedHeap();
        if (Cart.OPEN.get() - others != sessions) {
            throw new IllegalStateException(
                    Cart.OPEN.get() - others + " sessions of " + sessions + " were alive at once");
        }
        awaitEnd(others, life);
        long left = usedHeap();

        start(host, sessions, life);
        awaitEnd(others, life);
        return new SessionHeap(
                (alive - atFirst) / (double) sessions,
                (left - atFirst) / (double) sessions,
                (usedHeap() - left) / (double) sessions);
    }

    private static void start(Host host, int sessions, Duration life) throws Exception {
        for (int started = 0; started < sessions; started += BATCH) {
            host.exchange(WholeRequest.requests("/?" + life.toSeconds(), "", BATCH));
        }
    }

    private static void awaitEnd(int others, Duration life) throws InterruptedException {
        long deadline =
                System.nanoTime() + life.plusSeconds(Host.PATIENCE_SECONDS).toNanos();
        while (Cart.OPEN.get() != others) {
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException(Cart.OPEN.get() - others + " objects have not been closed once");
            }
            Thread.sleep(100);
        }
    }

    /** Returns the smallest of a few samples, because the server may still hold the ids of the sessions that it ended last. */
    private static long usedHeap() throws InterruptedException {
        long least = Long.MAX_VALUE;
        for (int look = 0; look < 3; look++) {
            Thread.sleep(300);
            System.gc();
            least = Math.min(
                    least,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
        return least;
    }
}
