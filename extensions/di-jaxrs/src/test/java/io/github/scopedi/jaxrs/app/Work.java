package io.github.scopedi.jaxrs.app;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A request's unit of work, which records the events of its life. */
public final class Work implements AutoCloseable {
    public static final String COMMITTED = "committed";
    public static final String FAILED = "failed";
    public static final String CLOSED = "closed";

    /** The query parameter {@code id} of the request for which this work was created. */
    public final String owner;

    private final List<String> story = new CopyOnWriteArrayList<>();
    private volatile Throwable failure;
    private volatile boolean refusesCommit;

    Work(String owner) {
        this.owner = owner;
    }

    /** Notes an event, and returns it. */
    public String note(String event) {
        story.add(event);
        return event;
    }

    public void refuseCommit() {
        refusesCommit = true;
    }

    public List<String> story() {
        return List.copyOf(story);
    }

    public Throwable failure() {
        return failure;
    }

    void commit() {
        if (refusesCommit) {
            throw new IllegalStateException("no commit");
        }
        note(COMMITTED);
    }

    void fail(Throwable cause) {
        failure = cause;
        note(FAILED);
    }

    @Override
    public void close() {
        note(CLOSED);
    }
}
