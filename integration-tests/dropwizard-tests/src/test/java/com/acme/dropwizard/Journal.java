package com.acme.dropwizard;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;

/** Tells the test in which order things happen, and holds a slow request until the test lets it go on. */
@Singleton
public final class Journal implements AutoCloseable {
    public static final List<String> EVENTS = new CopyOnWriteArrayList<>();
    public static final Semaphore WAITING = new Semaphore(0);
    public static final Semaphore GO_ON = new Semaphore(0);

    void note(String event) {
        EVENTS.add(event);
    }

    void pause() throws InterruptedException {
        WAITING.release();
        GO_ON.acquire();
    }

    @Override
    public void close() {
        note("container closed");
    }
}
