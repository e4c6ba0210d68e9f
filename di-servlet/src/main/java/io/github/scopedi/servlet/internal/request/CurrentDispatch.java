package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.spi.LateSupplier;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The request and response to which the injected request and response delegate. The injected objects are created only
 * if some object depends on them.
 *
 * <p>Each dispatch starts with the request and response that the filter passes on. Later filters may wrap both, and the
 * Servlet API does not tell an earlier filter about that. This class learns of such wrappers in three ways:
 *
 * <ul>
 *   <li>the application passes a wrapped request to {@code DI.get} or {@code DI.container};
 *   <li>the chain reaches a route or the {@link EndOfChainFilter};
 *   <li>the server keeps track of the wrappers, as Undertow does.
 * </ul>
 *
 * <p>A request wrapper stays in use after its filter has returned, so that {@code onSuccess} actions see the same user
 * and session as the servlet. A response wrapper is dropped when its filter returns, because nothing would send the
 * bytes that are written to its buffer afterwards.
 */
final class CurrentDispatch implements LateSupplier {
    private final RequestLifecycle lifecycle;
    private HttpServletRequest request;
    private HttpServletResponse response;

    /** The thread that is running an async dispatch, if any. */
    private @Nullable Thread asyncDispatchThread;

    CurrentDispatch(RequestLifecycle lifecycle, HttpServletRequest request, HttpServletResponse response) {
        this.lifecycle = lifecycle;
        this.request = request;
        this.response = response;
    }

    @Override
    public @Nullable Object supply(Def<?> definition) {
        if (definition == ServletModule.REQUEST) {
            return new InjectedRequest(new EndCheckingHandler<>(lifecycle, this::outermostRequest, this::setRequest));
        }
        return definition == ServletModule.RESPONSE
                ? new InjectedResponse(new EndCheckingHandler<>(lifecycle, this::outermostResponse, this::setResponse))
                : null;
    }

    @Override
    public String label() {
        return lifecycle.label();
    }

    /** Publishes the request's new container, before its eager objects are created. */
    void containerOpened(Container container) {
        lifecycle.containerOpened(container);
        request.setAttribute(DI.REQUEST_ATTRIBUTE, container);
    }

    /** Returns false if this thread is already inside an async dispatch, as it is in a second {@code DIFilter}. */
    synchronized boolean beginAsyncDispatch() {
        Thread earlier = asyncDispatchThread;
        asyncDispatchThread = Thread.currentThread();
        return earlier != asyncDispatchThread;
    }

    synchronized void endAsyncDispatch() {
        if (asyncDispatchThread == Thread.currentThread()) {
            asyncDispatchThread = null;
        }
    }

    synchronized HttpServletRequest request() {
        return request;
    }

    synchronized HttpServletResponse response() {
        return response;
    }

    private synchronized void setRequest(HttpServletRequest next) {
        request = next;
    }

    private synchronized void setResponse(HttpServletResponse next) {
        response = next;
    }

    private HttpServletRequest outermostRequest() {
        HttpServletRequest known = request();
        ServletRequest inChain = lifecycle.owner.server.requestInFilterChain(known);
        if (inChain == null || inChain == known) {
            return known;
        }
        adoptWrappers(inChain);
        return request();
    }

    private synchronized HttpServletResponse outermostResponse() {
        ServletResponse inChain = lifecycle.owner.server.responseInFilterChain(request);
        return inChain instanceof HttpServletResponse wrapped && addsWrappers(wrapped, response) ? wrapped : response;
    }

    /**
     * Switches to the request and response of another dispatch. An argument that wraps an injected object is ignored,
     * because the injected object would then delegate to itself.
     */
    void switchTo(HttpServletRequest nextRequest, HttpServletResponse nextResponse) {
        if (lifecycle.owner.sessions != null) {
            adoptWrappers(nextRequest); // a second DIFilter may be behind a filter that replaces the session
        }
        if (!wrapsInjected(nextRequest)) {
            setRequest(nextRequest);
        }
        if (!wrapsInjected(nextResponse)) {
            setResponse(nextResponse);
        }
    }

    /**
     * Switches to a request if that request is the current request with more of the application's wrappers around it.
     */
    void adoptWrappers(@Nullable ServletRequest candidate) {
        // The first comparison needs no lock, because a stale value only leads to the check under the lock below.
        if (candidate == request || !(candidate instanceof HttpServletRequest wrapped) || lifecycle.hasEnded()) {
            return;
        }
        HttpServletRequest known = request();
        if (addsWrappers(wrapped, known)) {
            SessionObserver sessions = lifecycle.owner.sessions;
            if (sessions != null) {
                sessions.requestWrapped(lifecycle.container(), known, wrapped);
            }
            synchronized (this) {
                if (request == known) {
                    request = wrapped;
                }
            }
        }
    }

    /**
     * Runs the rest of a filter chain while the injected objects delegate to the wrappers that have been added so far.
     */
    void runWithWrappers(HttpServletRequest wrappedRequest, HttpServletResponse wrappedResponse, FilterChain rest)
            throws IOException, ServletException {
        DispatcherType type = wrappedRequest.getDispatcherType();
        HttpServletRequest earlierRequest = request();
        HttpServletResponse earlierResponse = response();
        adoptWrappers(wrappedRequest);
        boolean responseIsWrapped = addsWrappers(wrappedResponse, earlierResponse);
        if (responseIsWrapped) {
            setResponse(wrappedResponse);
        }
        try {
            rest.doFilter(wrappedRequest, wrappedResponse);
        } finally {
            if (type == DispatcherType.FORWARD || type == DispatcherType.INCLUDE) {
                setRequest(earlierRequest);
            }
            if (responseIsWrapped && !wrappedRequest.isAsyncStarted()) {
                setResponse(earlierResponse);
            }
        }
    }

    /**
     * Stores the wrappers that only the server knows of, because async work needs them after the filter chain has
     * returned.
     */
    void keepWrappersOfServer() {
        ServletRequest inChain = lifecycle.owner.server.requestInFilterChain(request);
        if (inChain != null) {
            setResponse(outermostResponse());
            adoptWrappers(inChain);
        }
    }

    /** Called on the dispatch's thread after the commit, with the request that the filter has passed on. */
    void afterCommit(HttpServletRequest passed) {
        if (request != passed) {
            SpringSession.saveAfterCommit(request(), passed);
        }
    }

    // Returns whether outer is inner with only the application's wrappers around it. A wrapper of the server or of
    // another application's filter belongs to another dispatch, and must not be used after that dispatch.
    private boolean addsWrappers(ServletRequest outer, ServletRequest inner) {
        ServletRequest layer = outer;
        while (layer != inner
                && layer instanceof ServletRequestWrapper wrapper
                && !(wrapper instanceof InjectedRequest)
                && !lifecycle.owner.server.isOwnWrapper(wrapper)
                && !ScopedRequest.isOfAnyApplication(wrapper)) {
            layer = wrapper.getRequest();
        }
        return layer == inner && outer != inner;
    }

    private boolean addsWrappers(ServletResponse outer, ServletResponse inner) {
        ServletResponse layer = outer;
        while (layer != inner
                && layer instanceof ServletResponseWrapper wrapper
                && !(wrapper instanceof InjectedResponse)
                && !lifecycle.owner.server.isOwnWrapper(wrapper)) {
            layer = wrapper.getResponse();
        }
        return layer == inner && outer != inner;
    }

    private boolean wrapsInjected(ServletRequest layer) {
        return (layer instanceof InjectedRequest injected && injected.belongsTo(lifecycle))
                || (layer instanceof ServletRequestWrapper wrapper && wrapsInjected(wrapper.getRequest()));
    }

    private boolean wrapsInjected(ServletResponse layer) {
        return (layer instanceof InjectedResponse injected && injected.belongsTo(lifecycle))
                || (layer instanceof ServletResponseWrapper wrapper && wrapsInjected(wrapper.getResponse()));
    }
}
