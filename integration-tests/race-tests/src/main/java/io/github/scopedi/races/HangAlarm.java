package io.github.scopedi.races;

import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/** jcstress would wait for a deadlocked actor for ever. This ends the JVM instead, which it reports as an error. */
final class HangAlarm extends TimerTask {
    private static final long PERIOD_MILLIS = 20_000;
    private static final LongAdder BEGUN = new LongAdder();
    private static final LongAdder ENDED = new LongAdder();

    static {
        new Timer(true).schedule(new HangAlarm(), PERIOD_MILLIS, PERIOD_MILLIS);
    }

    private long endedBefore = -1;

    static String around(Supplier<String> call) {
        BEGUN.increment();
        String result = call.get();
        ENDED.increment();
        return result;
    }

    @Override
    public void run() {
        long ended = ENDED.sum();
        if (ended == endedBefore && BEGUN.sum() > ended) {
            System.err.println("An actor hangs.");
            Runtime.getRuntime().halt(1);
        }
        endedBefore = ended;
    }
}
