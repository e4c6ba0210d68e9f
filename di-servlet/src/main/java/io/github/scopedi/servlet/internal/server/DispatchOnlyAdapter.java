package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * The adapter for a recognised server that does not report the end of a request. A request then ends with its dispatch
 * or async cycle.
 */
final class DispatchOnlyAdapter implements ServerAdapter {
    private final String wrapperPackage;

    DispatchOnlyAdapter(String wrapperPackage) {
        this.wrapperPackage = wrapperPackage;
    }

    @Override
    public @Nullable RequestEnd awaitEnd(HttpServletRequest request, Object key, RequestObserver observer) {
        return null;
    }

    @Override
    public boolean isOwnWrapper(Object wrapper) {
        return wrapper.getClass().getPackageName().equals(wrapperPackage);
    }
}
