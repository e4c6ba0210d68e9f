package io.github.scopedi.servlet.site;

import io.github.scopedi.servlet.DI;
import jakarta.servlet.ServletRequest;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A request object that keeps the story of its life: who used it, whether it failed, and each time it was closed. */
public final class Probe implements AutoCloseable {
    public static final String FAILED = "failed";
    public static final String CLOSED = "closed";

    private final List<String> story = new CopyOnWriteArrayList<>();
    private volatile Throwable failure;
    private volatile Runnable onClose = () -> {};

    /** Notes a use of the request's probe. */
    public static Probe use(ServletRequest request, String user) {
        return DI.get(request, Probe.class).usedBy(user);
    }

    public Probe usedBy(String user) {
        story.add(user);
        return this;
    }

    public List<String> story() {
        return List.copyOf(story);
    }

    public Throwable failure() {
        return failure;
    }

    public void onClose(Runnable action) {
        onClose = action;
    }

    void fail(Throwable cause) {
        failure = cause;
        story.add(FAILED);
    }

    @Override
    public void close() {
        try {
            onClose.run();
        } finally {
            story.add(CLOSED);
        }
    }
}
