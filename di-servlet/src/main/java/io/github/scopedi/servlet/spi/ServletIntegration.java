package io.github.scopedi.servlet.spi;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.request.ServletModule;
import io.github.scopedi.servlet.internal.setup.WebApplication;
import jakarta.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/**
 * Tells a framework about the {@link io.github.scopedi.servlet.DIFilter} that runs in front of it. Any thread may call
 * these methods.
 */
public final class ServletIntegration {
    private ServletIntegration() {}

    /**
     * Returns whether a web application has a {@code DIFilter} that has started, or that is registered and will start.
     * An integration calls this method at deployment, to report a missing filter before the first request.
     */
    public static boolean hasFilter(ServletContext context) {
        return WebApplication.hasFilter(requireNonNull(context, "context"));
    }

    /**
     * Returns a request's container, for a framework that exposes the request's attributes but not the request. If you
     * have the request, call {@link io.github.scopedi.servlet.DI#container} instead.
     *
     * @param attribute the value of the attribute {@link io.github.scopedi.servlet.DI#REQUEST_ATTRIBUTE}, or null if
     *     the request has no such attribute
     * @throws io.github.scopedi.DIException {@code NOT_FOUND} if the value is not a container, which means that the
     *     request has not passed through a {@code DIFilter}
     */
    public static Container containerFromAttribute(@Nullable Object attribute) {
        if (attribute instanceof Container container) {
            return container;
        }
        throw Problems.requestNotFiltered();
    }

    /**
     * Checks that a container belongs to a servlet request that has not ended. Call this method before you read a
     * framework's view of the request, because servers reuse request objects. The check does not keep the request from
     * ending afterwards. The container needs {@link io.github.scopedi.servlet.DI#servletModule()}.
     *
     * @throws IllegalStateException if the request has ended and its container is still open
     * @throws io.github.scopedi.DIException if the container cannot provide an {@code HttpServletRequest}, as when the
     *     container is closed or was not opened by a {@code DIFilter}
     */
    public static void requireActiveRequest(Container request) {
        ServletModule.requireRunning(requireNonNull(request, "request"));
    }
}
