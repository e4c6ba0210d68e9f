package com.acme.boot;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A bean of Spring's, which keeps the journal of the whole shop. */
public final class Warehouse implements AutoCloseable {
    private final List<String> journal = new CopyOnWriteArrayList<>();

    void note(String event) {
        journal.add(event);
    }

    public List<String> journal() {
        return List.copyOf(journal);
    }

    @Override
    public void close() {
        note("warehouse closed");
    }
}
