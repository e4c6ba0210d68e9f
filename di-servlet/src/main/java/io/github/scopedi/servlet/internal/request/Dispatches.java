package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.internal.commit.RequestGuard;
import io.github.scopedi.servlet.internal.server.ServerAdapter;
import io.github.scopedi.spi.Containers;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Takes one dispatch through the filter: wraps the request and the response, opens the container in the first dispatch,
 * and runs the rest of the chain with that container entered.
 *
 * <p>A dispatch is <i>outermost</i> unless it runs inside another dispatch of the same request, as a forward does, or
 * as the same dispatch does in a second {@code DIFilter}. Only an outermost dispatch fails the request for an
 * exception, because the application may still catch the exception of an inner dispatch.
 */
final class Dispatches {
    private Dispatches() {}

    /**
     * Runs a dispatch that the lifecycle has already counted, and then tells the lifecycle that the dispatch has ended.
     */
    static void run(
            RequestLifecycle lifecycle, HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        try {
            boolean isAlone = lifecycle.currentDispatch() == null || lifecycle.runningDispatches() == 1;
            DispatcherType type = request.getDispatcherType();
            if (type == DispatcherType.FORWARD || type == DispatcherType.INCLUDE) {
                runForwardOrInclude(lifecycle, request, response, chain, isAlone);
            } else if (type == DispatcherType.ASYNC) {
                runAsyncDispatch(lifecycle, request, response, chain, isAlone);
            } else {
                runServersDispatch(lifecycle, request, response, chain, isAlone);
            }
        } finally {
            lifecycle.endDispatch();
        }
    }

    /**
     * A worker may call {@code AsyncContext.dispatch} inside a forward or include. The server's thread then begins the
     * new dispatch while the worker is still inside the filter, so the count of dispatches cannot tell which is
     * outermost.
     */
    private static void runAsyncDispatch(
            RequestLifecycle lifecycle,
            HttpServletRequest request,
            HttpServletResponse response,
            FilterChain chain,
            boolean isAlone)
            throws IOException, ServletException {
        CurrentDispatch current = lifecycle.currentDispatch();
        boolean begins = current != null && current.beginAsyncDispatch();
        try {
            runServersDispatch(lifecycle, request, response, chain, begins || isAlone);
        } finally {
            if (current != null && begins) {
                current.endAsyncDispatch();
            }
        }
    }

    private static void runServersDispatch(
            RequestLifecycle lifecycle,
            HttpServletRequest request,
            HttpServletResponse response,
            FilterChain chain,
            boolean outermost)
            throws IOException, ServletException {
        if (request.getDispatcherType() == DispatcherType.ERROR) {
            lifecycle.errorPageBegins();
        }
        try {
            runChain(lifecycle, request, addWrapper(lifecycle, request), response, chain, outermost);
        } catch (Throwable thrown) {
            if (outermost) {
                lifecycle.fail(thrown);
            }
            throw thrown;
        } finally {
            if (outermost && !lifecycle.outermostDispatchReturns(request)) {
                lifecycle.lastDispatchReturns(request, response);
            }
        }
    }

    /**
     * Runs a forward or include, and then restores the caller's request, response and container attribute. The caller
     * may be another web application, which shares the request's attributes.
     */
    private static void runForwardOrInclude(
            RequestLifecycle lifecycle,
            HttpServletRequest request,
            HttpServletResponse response,
            FilterChain chain,
            boolean outermost)
            throws IOException, ServletException {
        CurrentDispatch current = lifecycle.currentDispatch();
        HttpServletRequest callersRequest = current == null ? request : current.request();
        HttpServletResponse callersResponse = current == null ? response : current.response();
        Object callersContainer = request.getAttribute(DI.REQUEST_ATTRIBUTE);
        ScopedRequest added = addWrapper(lifecycle, request);
        try {
            runChain(lifecycle, request, added, response, chain, outermost);
        } catch (Throwable thrown) {
            if (outermost) {
                lifecycle.failUnlessCaught(thrown);
            }
            throw thrown;
        } finally {
            if (current != null) {
                current.switchTo(callersRequest, callersResponse);
            }
            boolean continuesAsync = outermost && lifecycle.outermostDispatchReturns(request);
            if (outermost && !continuesAsync) {
                lifecycle.lastDispatchReturns(request, response);
            }
            if (added != null && !continuesAsync) {
                added.withdraw();
            }
            if (callersContainer == null ? !continuesAsync : callersContainer != lifecycle.containerIfOpened()) {
                request.setAttribute(DI.REQUEST_ATTRIBUTE, callersContainer);
            }
        }
    }

    /** Returns the wrapper that was added, or null if the request already has the wrapper or must stay unwrapped. */
    private static @Nullable ScopedRequest addWrapper(RequestLifecycle lifecycle, HttpServletRequest request) {
        boolean isWrapped =
                ScopedRequest.nearest(request) instanceof ScopedRequest scoped && scoped.lifecycle() == lifecycle;
        return isWrapped || lifecycle.owner.staysUnwrapped(request) ? null : ScopedRequest.addTo(request, lifecycle);
    }

    private static void runChain(
            RequestLifecycle lifecycle,
            HttpServletRequest request,
            @Nullable ScopedRequest added,
            HttpServletResponse response,
            FilterChain chain,
            boolean outermost)
            throws IOException, ServletException {
        OpenRequests owner = lifecycle.owner;
        CurrentDispatch current = lifecycle.currentDispatch();
        if (current == null && owner.channels != null) {
            lifecycle.createGuard(owner.channels, request, response);
        }
        RequestGuard guard = lifecycle.guard();
        HttpServletRequest nextRequest = added == null ? request : added.outermost(request);
        HttpServletResponse nextResponse = guard == null ? response : guard.wrap(response, request.getDispatcherType());
        if (current == null) {
            current = new CurrentDispatch(lifecycle, nextRequest, nextResponse);
            open(lifecycle, current, request);
        } else {
            current.switchTo(nextRequest, nextResponse);
            restoreAttribute(lifecycle, request);
            // A wrapper of the application may have stored this attribute without calling the filter's wrapper.
            JspErrorPage.failIfShown(lifecycle, request.getAttribute(JspErrorPage.ATTRIBUTE));
        }

        Container container = lifecycle.containerIfOpened();
        Container.Entered entered = container == null ? null : container.enter();
        SessionObserver sessions = container != null && outermost ? owner.sessions : null;
        try (entered) {
            if (sessions != null) {
                sessions.dispatchStarts(lifecycle.container(), nextRequest);
            }
            if (guard == null) {
                chain.doFilter(nextRequest, nextResponse);
            } else {
                guard.commit().dispatch(nextRequest, nextResponse, chain, outermost);
                current.afterCommit(nextRequest);
            }
        } finally {
            if (sessions != null) {
                sessions.dispatchEnds(lifecycle.container(), current.request());
            }
        }
    }

    /**
     * The lifecycle starts before the container opens, and gets the container before the eager objects are created. If
     * an eager object fails, the error page then finds the same container, and does not create that object a second
     * time.
     */
    private static void open(RequestLifecycle lifecycle, CurrentDispatch first, HttpServletRequest request) {
        lifecycle.start(first, request);
        Containers.openWithLateSupply(lifecycle.owner.application, first, first::containerOpened);
    }

    /** The application, or another web application's filter, may have removed or replaced the attribute. */
    private static void restoreAttribute(RequestLifecycle lifecycle, HttpServletRequest request) {
        Container container = lifecycle.containerIfOpened();
        if (ServerAdapter.innermost(request).getAttribute(DI.REQUEST_ATTRIBUTE) != container) {
            request.setAttribute(DI.REQUEST_ATTRIBUTE, container);
        }
    }
}
