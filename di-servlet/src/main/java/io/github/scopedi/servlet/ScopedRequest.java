package io.github.scopedi.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

/**
 * The request as the filter passes it on. It sees {@code startAsync} as it happens, for a quick worker may have
 * completed the cycle before the filter could ask. It also stays with its own container when the engine has recycled
 * the request under it.
 */
final class ScopedRequest extends HttpServletRequestWrapper {
    private final RequestLife life;

    private ScopedRequest(HttpServletRequest request, RequestLife life) {
        super(request);
        this.life = life;
    }

    static ScopedRequest over(HttpServletRequest request, RequestLife life) {
        return request instanceof ScopedRequest scoped && scoped.life.equals(life)
                ? scoped
                : new ScopedRequest(request, life);
    }

    RequestLife life() {
        return life;
    }

    @Override
    public @Nullable Object getAttribute(String name) {
        return DI.REQUEST_ATTRIBUTE.equals(name) ? life.container() : super.getAttribute(name);
    }

    @Override
    public AsyncContext startAsync() {
        return watched(super.startAsync());
    }

    @Override
    public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
        return watched(super.startAsync(request, response));
    }

    private AsyncContext watched(AsyncContext context) {
        life.watch(context);
        return context;
    }
}
