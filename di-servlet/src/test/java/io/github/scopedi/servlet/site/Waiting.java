package io.github.scopedi.servlet.site;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** Bounded waits. The bound only turns a hang into a failure; no test depends on how long something takes. */
public final class Waiting {
    public static final Duration LIMIT = Duration.ofSeconds(Long.getLong("wait.seconds", 20));

    /** For async requests that are meant to time out. Jetty loses a time-out that expires while it is being set. */
    public static final long SHORT_TIME_OUT = 300;

    private Waiting() {}

    public static void eventually(ThrowingRunnable assertion) {
        Awaitility.await()
                .dontCatchUncaughtExceptions()
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(3))
                .atMost(LIMIT)
                .untilAsserted(assertion);
    }

    public static <T> T awaited(Future<T> future) {
        try {
            return future.get(LIMIT.toSeconds(), TimeUnit.SECONDS);
        } catch (Exception e) {
            throw new AssertionError("Waited in vain", e);
        }
    }
}
