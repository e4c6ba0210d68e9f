package io.github.scopedi.jaxrs.internal.jersey;

import io.github.scopedi.Container;
import io.github.scopedi.jaxrs.internal.bridge.RestRequest;
import io.github.scopedi.servlet.DI;
import org.glassfish.hk2.api.Context;
import org.glassfish.hk2.api.MultiException;
import org.glassfish.hk2.api.ServiceLocator;
import org.glassfish.hk2.utilities.reflection.ParameterizedTypeImpl;
import org.glassfish.jersey.process.internal.RequestContext;
import org.glassfish.jersey.process.internal.RequestScope;
import org.glassfish.jersey.process.internal.RequestScoped;
import org.glassfish.jersey.server.ContainerRequest;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each {@link JerseyCall} in Jersey's request scope, which Jersey takes to every thread that works on the request. HK2's
 * context for that scope is read directly, because an ordinary lookup of the request creates and injects a factory each time.
 */
final class CurrentCall {
    private static final class Slot {
        volatile @Nullable JerseyCall call;
    }

    private final ServiceLocator locator;
    private final RequestScope scope;
    private final Context<?> scopedObjects;
    private final SupplierDescriptor slots = new SupplierDescriptor(Slot.class, RequestScoped.class, Slot::new);

    CurrentCall(ServiceLocator locator) {
        this.locator = locator;
        this.scope = locator.getService(RequestScope.class);
        this.scopedObjects = locator.getService(new ParameterizedTypeImpl(Context.class, RequestScoped.class));
    }

    /**
     * Stores the call. The thread must be in the request's scope, which Jersey enters only after its first event for
     * the request.
     */
    void set(JerseyCall call) {
        slot().call = call;
    }

    /** Returns the call that Jersey is serving on this thread, or null. */
    @Nullable
    JerseyCall get() {
        // Of Jersey's ways to ask for the current scope, only this one does not throw outside a request.
        RequestContext reference = scope.isActive() ? scope.suspendCurrent() : null;
        if (reference == null) {
            return null;
        }
        try {
            Slot slot = slot();
            JerseyCall call = slot.call;
            if (call == null) {
                call = lookUp();
                slot.call = call;
            }
            return call;
        } finally {
            reference.release();
        }
    }

    private Slot slot() {
        return (Slot) scopedObjects.findOrCreate(slots, null);
    }

    /** Finds the call for the pre-matching filters, which run before Jersey's first event inside the scope. */
    private @Nullable JerseyCall lookUp() {
        ContainerRequest request;
        try {
            request = locator.getService(ContainerRequest.class);
        } catch (MultiException noRequest) {
            return null; // the application has opened a request scope of its own
        }
        return request.getProperty(DI.REQUEST_ATTRIBUTE) instanceof Container container
                        && !container.isClosed()
                        && RestRequest.fromAttribute(container).callIfBegun() instanceof JerseyCall call
                ? call
                : null;
    }
}
