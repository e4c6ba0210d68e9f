package com.acme.monitoring;

import static java.util.Objects.requireNonNullElse;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.Scope;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.MDC;

public final class MdcListener implements ContainerListener {
    private final Map<Container, Map<String, String>> contexts = new ConcurrentHashMap<>();

    @Override
    public void opened(Container container) {
        if (container.scope().equals(Scope.REQUEST)) {
            Map<String, String> context = new HashMap<>(requireNonNullElse(MDC.getCopyOfContextMap(), Map.of()));
            context.putIfAbsent("requestId", UUID.randomUUID().toString());
            container.label().ifPresent(label -> context.put("work", label));
            contexts.put(container, context);
        }
    }

    @Override
    public Container.Entered entered(Container container) {
        Map<String, String> context = contexts.get(container);
        if (context == null) {
            return container.parent().map(this::entered).orElse(() -> {});
        }
        Map<String, String> before = requireNonNullElse(MDC.getCopyOfContextMap(), Map.of());
        context.forEach(MDC::put);
        return () -> MDC.setContextMap(before);
    }

    @Override
    public void closed(Container container, Outcome outcome) {
        contexts.remove(container);
    }
}
