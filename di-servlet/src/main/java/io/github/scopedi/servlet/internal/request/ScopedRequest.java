package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.internal.engine.Engine;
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
 * The filter's one wrapper. It sees {@code startAsync} as it happens, for a quick worker may have completed the cycle
 * before the filter could ask. It also stays with its own container when the engine has recycled the request under it.
 *
 * <p>It goes beneath the application's wrappers, so that whoever casts a request to one of those still can.
 */
final class ScopedRequest extends HttpServletRequestWrapper {
    /** What it has to know of its request's life. */
    interface Life {
        Container container();

        void asyncStarted(AsyncContext context);

        void attributeChanged(HttpServletRequest request, String name);

        /** Returns what the application gets for a context of the engine's. */
        AsyncContext shown(AsyncContext context, ServletRequest wrapper);

        /** Returns what the application gets for the server's input stream. */
        ServletInputStream shown(ServletInputStream input);
    }

    private final Life life;

    /** The application's wrapper that it was slipped under, if there was one. */
    private @Nullable ServletRequestWrapper above;

    private ScopedRequest(HttpServletRequest request, Life life) {
        super(request);
        this.life = life;
    }

    /** Returns the outermost in a request's chain. After a cross-context dispatch there are several. */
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

    /** Returns the life of the outermost wrapper that these classes have created, or null if the chain has none. */
    static @Nullable Life lifeOf(ServletRequest request) {
        ServletRequest layer = request;
        while (layer instanceof ServletRequestWrapper wrapper) {
            if (wrapper instanceof ScopedRequest scoped) {
                return scoped.life;
            }
            layer = wrapper.getRequest();
        }
        return null;
    }

    Life life() {
        return life;
    }

    /** Adds one to a request's chain, above the engine's own wrappers and those of other applications' filters. */
    static ScopedRequest addTo(HttpServletRequest request, Life life, Engine engine) {
        ServletRequestWrapper above = null;
        ServletRequest layer = request;
        while (layer instanceof ServletRequestWrapper wrapper
                && !engine.isOwnWrapper(wrapper)
                && !isOfAnyApplication(wrapper)) {
            above = wrapper;
            layer = wrapper.getRequest();
        }
        if (above != null && layer instanceof HttpServletRequest below) {
            ScopedRequest scoped = new ScopedRequest(below, life);
            if (scoped.slipUnder(above)) {
                return scoped;
            }
        }
        return new ScopedRequest(request, life);
    }

    private boolean slipUnder(ServletRequestWrapper wrapper) {
        try {
            wrapper.setRequest(this);
        } catch (RuntimeException refused) {
            return false;
        }
        above = wrapper.getRequest() == this ? wrapper : null;
        return above != null;
    }

    /** Returns what to pass on in place of the request that it was added to. */
    HttpServletRequest outermost(HttpServletRequest request) {
        return above != null ? request : this;
    }

    /** Leaves the wrappers of a dispatch's caller as they were. */
    void withdraw() {
        if (above != null && above.getRequest() == this) {
            above.setRequest(getRequest());
        }
    }

    @Override
    public @Nullable Object getAttribute(String name) {
        return DI.REQUEST_ATTRIBUTE.equals(name) ? life.container() : super.getAttribute(name);
    }

    @Override
    public void setAttribute(String name, Object value) {
        super.setAttribute(name, value);
        life.attributeChanged(this, name);
    }

    @Override
    public void removeAttribute(String name) {
        super.removeAttribute(name);
        life.attributeChanged(this, name);
    }

    @Override
    public ServletInputStream getInputStream() throws IOException {
        return life.shown(super.getInputStream());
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
        return context == null ? context : life.shown(context, this); // a mock has null where an engine throws
    }

    private AsyncContext watched(AsyncContext context) {
        life.asyncStarted(context);
        return life.shown(context, this);
    }
}
