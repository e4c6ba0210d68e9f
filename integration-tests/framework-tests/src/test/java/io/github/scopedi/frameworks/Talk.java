package io.github.scopedi.frameworks;

import io.github.scopedi.RequestScoped;
import io.github.scopedi.servlet.site.Probe;
import jakarta.inject.Inject;
import jakarta.websocket.CloseReason;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Session;
import java.io.IOException;
import java.io.UncheckedIOException;

/** An endpoint that tells its probe what it hears, and throws where the client asks it to. */
@RequestScoped
final class Talk extends Endpoint {
    static final String OPENED = "onOpen";
    static final String ENDED = "onClose";

    private final Probe probe;

    @Inject
    Talk(Probe probe) {
        this.probe = probe;
    }

    @Override
    public void onOpen(Session session, EndpointConfig config) {
        probe.usedBy(OPENED);
        throwIf("refuse".equals(session.getQueryString()));
        session.addMessageHandler(String.class, text -> {
            probe.usedBy(text);
            throwIf(text.equals("nonsense"));
        });
        try {
            session.getBasicRemote().sendText("hello");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void onClose(Session session, CloseReason reason) {
        probe.usedBy(ENDED);
        throwIf(probe.story().contains("sulk"));
    }

    private static void throwIf(boolean asked) {
        if (asked) {
            throw new IllegalStateException("as asked");
        }
    }
}
