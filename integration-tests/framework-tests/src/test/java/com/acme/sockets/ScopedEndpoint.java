package com.acme.sockets;

import io.github.scopedi.Container;
import jakarta.websocket.CloseReason;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpointConfig;

/** Stands in for an endpoint that a container of its connection's own makes. */
public final class ScopedEndpoint extends Endpoint {
    private final Container app;
    private final Class<? extends Endpoint> type;
    private volatile Container scope;
    private volatile Endpoint opened;

    private ScopedEndpoint(Container app, Class<? extends Endpoint> type) {
        this.app = app;
        this.type = type;
    }

    public static ServerEndpointConfig at(String path, Container app, Class<? extends Endpoint> type) {
        return ServerEndpointConfig.Builder.create(ScopedEndpoint.class, path)
                .configurator(new ServerEndpointConfig.Configurator() {
                    @Override
                    public <T> T getEndpointInstance(Class<T> standIn) {
                        return standIn.cast(new ScopedEndpoint(app, type));
                    }
                })
                .build();
    }

    @Override
    public void onOpen(Session session, EndpointConfig config) {
        scope = app.subContainer();
        try {
            Endpoint endpoint = scope.get(type);
            endpoint.onOpen(session, config);
            opened = endpoint;
        } catch (RuntimeException | Error thrown) {
            try (Container ending = scope) { // Tomcat calls neither onError nor onClose now
                ending.fail(thrown);
                throw thrown;
            }
        }
    }

    @Override
    public void onError(Session session, Throwable thrown) {
        if (scope != null) {
            scope.fail(thrown);
        }
        if (opened != null) {
            opened.onError(session, thrown);
        }
    }

    @Override
    public void onClose(Session session, CloseReason reason) {
        try (Container ending = scope) {
            if (opened != null && !ending.isClosed()) {
                opened.onClose(session, reason);
            }
        }
    }
}
