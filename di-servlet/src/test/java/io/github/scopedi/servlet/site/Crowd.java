package io.github.scopedi.servlet.site;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Clients that send numbered requests at the same time. */
public final class Crowd {
    /** Sends one request, and checks its answer. */
    public interface Visit {
        void run(int number) throws Exception;
    }

    private Crowd() {}

    /** Returns once all have been answered, and throws what any has thrown. */
    public static void of(int clients, int requests, Visit visit) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(clients);
        try {
            List<Future<?>> visits = new ArrayList<>();
            for (int i = 0; i < requests; i++) {
                int number = i;
                visits.add(threads.submit(() -> {
                    visit.run(number);
                    return null;
                }));
            }
            for (Future<?> each : visits) {
                each.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }
}
