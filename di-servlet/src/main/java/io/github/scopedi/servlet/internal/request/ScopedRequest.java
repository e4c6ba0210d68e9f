package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.internal.commit.RequestGuard;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The wrapper that the filter adds to a request. The wrapper reports {@code startAsync} at once, because a quick worker
 * may complete the async cycle before the filter chain returns. The wrapper also keeps returning its own container
 * after the server has recycled the request.
 *
 * <p>The wrapper goes beneath the application's wrappers, so that casts to those wrappers still work.
 */
final class ScopedRequest extends HttpServletRequestWrapper {
    private final RequestLifecycle lifecycle;

    /** The application's wrapper beneath which this wrapper was inserted, or null if this wrapper is the outermost. */
    private @Nullable ServletRequestWrapper above;

    private ScopedRequest(HttpServletRequest request, RequestLifecycle lifecycle) {
        super(request);
        this.lifecycle = lifecycle;
    }

    /**
     * Returns the outermost {@code ScopedRequest} around a request. A cross-context dispatch adds a second such
     * wrapper.
     */
    static @Nullable ServletRequest nearest(ServletRequest request) {
        ServletRequest layer = request;
        while (layer instanceof ServletRequestWrapper wrapper) {
            if (isOfAnyApplication(wrapper)) {
                return wrapper;
            }
            layer = wrapper.getRequest();
        }
        return null;
    }

    static boolean isOfAnyApplication(ServletRequest layer) {
        return layer.getClass().getName().equals(ScopedRequest.class.getName());
    }

    /**
     * Returns the lifecycle of the outermost {@code ScopedRequest} that this copy of the library has created, or null
     * if the chain has none.
     */
    static @Nullable RequestLifecycle lifecycleOf(ServletRequest request) {
        ServletRequest layer = request;
        while (layer instanceof ServletRequestWrapper wrapper) {
            if (wrapper instanceof ScopedRequest scoped) {
                return scoped.lifecycle;
            }
            layer = wrapper.getRequest();
        }
        return null;
    }

    RequestLifecycle lifecycle() {
        return lifecycle;
    }

    /**
     * Adds a wrapper to a request's chain, above the server's own wrappers and those of other applications' filters.
     */
    static ScopedRequest addTo(HttpServletRequest request, RequestLifecycle lifecycle) {
        ServletRequestWrapper above = null;
        ServletRequest layer = request;
        while (layer instanceof ServletRequestWrapper wrapper
                && !lifecycle.owner.server.isOwnWrapper(wrapper)
                && !isOfAnyApplication(wrapper)) {
            above = wrapper;
            layer = wrapper.getRequest();
        }
        if (above != null && layer instanceof HttpServletRequest below) {
            ScopedRequest scoped = new ScopedRequest(below, lifecycle);
            if (scoped.insertUnder(above)) {
                return scoped;
            }
        }
        return new ScopedRequest(request, lifecycle);
    }

    private boolean insertUnder(ServletRequestWrapper wrapper) {
        try {
            wrapper.setRequest(this);
        } catch (RuntimeException refused) {
            return false;
        }
        above = wrapper.getRequest() == this ? wrapper : null;
        return above != null;
    }

    /** Returns the request to pass down the filter chain, given the request to which this wrapper was added. */
    HttpServletRequest outermost(HttpServletRequest request) {
        return above != null ? request : this;
    }

    /** Removes this wrapper after a forward or include, so that the caller's wrappers are as they were. */
    void withdraw() {
        if (above != null && above.getRequest() == this) {
            above.setRequest(getRequest());
        }
    }

    @Override
    public @Nullable Object getAttribute(String name) {
        return DI.REQUEST_ATTRIBUTE.equals(name) ? lifecycle.container() : super.getAttribute(name);
    }

    @Override
    public void setAttribute(String name, Object value) {
        if (JspErrorPage.ATTRIBUTE.equals(name)) {
            JspErrorPage.failIfShown(lifecycle, value);
        }
        super.setAttribute(name, value);
        attributeChanged(name);
    }

    @Override
    public void removeAttribute(String name) {
        super.removeAttribute(name);
        attributeChanged(name);
    }

    private void attributeChanged(String name) {
        SessionObserver sessions = lifecycle.owner.sessions;
        Container container = lifecycle.containerIfOpened();
        if (sessions != null && container != null && SpringSession.isAttribute(name) && !lifecycle.hasEnded()) {
            sessions.springSessionChanged(container, this);
        }
    }

    @Override
    public ServletInputStream getInputStream() throws IOException {
        RequestGuard guard = lifecycle.guard();
        return guard == null ? super.getInputStream() : guard.wrap(super.getInputStream());
    }

    @Override
    public AsyncContext startAsync() {
        return watched(super.startAsync());
    }

    @Override
    public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
        return watched(super.startAsync(request, response));
    }

    @Override
    public AsyncContext getAsyncContext() {
        AsyncContext context = super.getAsyncContext();
        // A mock request returns null where a server would throw.
        return context == null ? context : lifecycle.wrap(context, this);
    }

    private AsyncContext watched(AsyncContext context) {
        lifecycle.asyncStartedOn(this, context);
        return lifecycle.wrap(context, this);
    }
}
