package com.acme.monitoring;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.Scope;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

public final class TracingListener implements ContainerListener {
    private final Map<Container, Span> spans = new ConcurrentHashMap<>();
    private final Tracer tracer;

    public TracingListener(Tracer tracer) {
        this.tracer = tracer;
    }

    @Override
    public void opened(Container container) {
        if (container.scope().equals(Scope.REQUEST)) {
            Span span = tracer.spanBuilder("work").startSpan(); // a child of this thread's current span
            container.label().ifPresent(label -> span.setAttribute("label", label));
            spans.put(container, span);
        }
    }

    @Override
    @SuppressWarnings("MustBeClosedChecker") // the container closes the result
    public Container.Entered entered(Container container) {
        Span span = spans.get(container);
        if (span == null) {
            return container.parent().map(this::entered).orElse(() -> {});
        }
        return span.makeCurrent()::close;
    }

    @Override
    public void closed(Container container, Outcome outcome) {
        Span span = spans.remove(container);
        if (span != null) {
            container.failure().ifPresent(cause -> span.recordException(cause).setStatus(StatusCode.ERROR));
            span.end();
        }
    }
}
