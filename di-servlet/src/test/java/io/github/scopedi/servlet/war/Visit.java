package io.github.scopedi.servlet.war;

import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.atomic.AtomicInteger;

/** A request object that is numbered, and counts its closing. */
public final class Visit implements AutoCloseable {
    private final HttpServletRequest request;
    private final String greeting;
    private final int number;
    private final AtomicInteger closed;

    @Inject
    Visit(
            HttpServletRequest request,
            @Named("greeting") String greeting,
            @Named("made") AtomicInteger made,
            @Named("closed") AtomicInteger closed) {
        this.request = request;
        this.greeting = greeting;
        this.number = made.incrementAndGet();
        this.closed = closed;
    }

    String describe() {
        return greeting + " " + request.getMethod() + " " + number;
    }

    @Override
    public void close() {
        closed.incrementAndGet();
    }
}
