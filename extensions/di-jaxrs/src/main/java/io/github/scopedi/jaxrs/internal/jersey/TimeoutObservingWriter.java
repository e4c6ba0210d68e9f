package io.github.scopedi.jaxrs.internal.jersey;

import io.github.scopedi.Container;
import io.github.scopedi.jaxrs.internal.bridge.TimeoutGuard;
import java.io.OutputStream;
import java.util.concurrent.TimeUnit;
import org.glassfish.jersey.server.ContainerResponse;
import org.glassfish.jersey.server.spi.ContainerResponseWriter;
import org.jspecify.annotations.Nullable;

/** Wraps the writer of one response, which is the only place where Jersey reveals that a time-out has expired. */
final class TimeoutObservingWriter implements ContainerResponseWriter {
    private final Container container;
    private final ContainerResponseWriter writer;

    /** Null unless the request has been suspended. */
    private volatile @Nullable TimeoutGuard guard;

    TimeoutObservingWriter(ContainerResponseWriter writer, Container container) {
        this.writer = writer;
        this.container = container;
    }

    void responseBegins() {
        TimeoutGuard known = guard;
        if (known != null) {
            known.responseBegins();
        }
    }

    @Override
    public boolean suspend(long timeout, TimeUnit unit, ContainerResponseWriter.@Nullable TimeoutHandler handler) {
        if (handler == null || guard != null) {
            return writer.suspend(timeout, unit, handler);
        }
        TimeoutGuard created = new TimeoutGuard(container);
        guard = created;
        return writer.suspend(timeout, unit, expired -> created.handle(() -> handler.onTimeout(this)));
    }

    @Override
    public void setSuspendTimeout(long timeout, TimeUnit unit) {
        TimeoutGuard known = guard;
        if (known != null) {
            known.timeoutExtended();
        }
        writer.setSuspendTimeout(timeout, unit);
    }

    @Override
    public OutputStream writeResponseStatusAndHeaders(long contentLength, ContainerResponse response) {
        return writer.writeResponseStatusAndHeaders(contentLength, response);
    }

    @Override
    public void commit() {
        writer.commit();
    }

    @Override
    public void failure(Throwable error) {
        writer.failure(error);
    }

    @Override
    public boolean enableResponseBuffering() {
        return writer.enableResponseBuffering();
    }
}
