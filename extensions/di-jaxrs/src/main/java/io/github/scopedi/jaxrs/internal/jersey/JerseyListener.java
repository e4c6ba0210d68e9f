package io.github.scopedi.jaxrs.internal.jersey;

import org.glassfish.jersey.server.monitoring.ApplicationEvent;
import org.glassfish.jersey.server.monitoring.ApplicationEventListener;
import org.glassfish.jersey.server.monitoring.RequestEvent;
import org.glassfish.jersey.server.monitoring.RequestEventListener;

/** Listens for the start of the application, and for the arrival of each request. */
final class JerseyListener implements ApplicationEventListener {
    private final JerseyImplementation jersey;
    private final ComponentBinder binder;

    JerseyListener(JerseyImplementation jersey, ComponentBinder binder) {
        this.jersey = jersey;
        this.binder = binder;
    }

    @Override
    public void onEvent(ApplicationEvent event) {
        if (event.getType() == ApplicationEvent.Type.INITIALIZATION_START) {
            binder.checkClasses();
        }
    }

    @Override
    public RequestEventListener onRequest(RequestEvent start) {
        return JerseyCall.begin(jersey, start.getContainerRequest());
    }
}
