package io.github.scopedi.servlet;

import io.github.scopedi.Container;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * One request and its container. No single callback marks the end of a request on every engine, so three things hold
 * the container open, and it is deleted when the last lets go:
 *
 * <ul>
 *   <li>each pass through the filter, while it runs;
 *   <li>async processing, until the newest {@link AsyncWatch} hears that it is complete;
 *   <li>the {@link Engine}, until its own end of the request, which bridges the gap before an error page.
 * </ul>
 *
 * <p>This object's monitor guards the holds. It is never held around a call to the engine or the container.
 */
final class RequestLife {
    private final OpenRequests owner;
    private final OpenRequests.Stripe stripe;
    private final @Nullable InjectedRequest injectedRequest;
    private final @Nullable InjectedResponse injectedResponse;

    // Copied, because warnings need them when the engine has already recycled the request.
    private final String method;
    private final String uri;

    private volatile @Nullable Container container;
    private volatile Engine.@Nullable End engineEnd;

    private int passes = 1;
    private @Nullable AsyncWatch async;
    private boolean asyncStartedInPass;
    private boolean heldByEngine;
    private boolean ended;

    /** Starts held for its first pass. */
    RequestLife(
            OpenRequests owner,
            OpenRequests.Stripe stripe,
            HttpServletRequest request,
            @Nullable InjectedRequest injectedRequest,
            @Nullable InjectedResponse injectedResponse) {
        this.owner = owner;
        this.stripe = stripe;
        this.injectedRequest = injectedRequest;
        this.injectedResponse = injectedResponse;
        this.method = request.getMethod();
        this.uri = request.getRequestURI();
    }

    Container container() {
        Container current = container;
        if (current == null) {
            throw Problems.containerClosed();
        }
        return current;
    }

    /** Takes the hold for one more pass, unless the request has ended. */
    synchronized boolean tryEnter() {
        if (!ended) {
            passes++;
        }
        return !ended;
    }

    /** Runs the rest of the chain, and gives up the hold that was taken for it. */
    void pass(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest scoped = ScopedRequest.over(request, this);
        boolean first = container == null;
        boolean outermost = first || isOnlyPass();
        DispatcherType type = request.getDispatcherType();
        boolean returns = type == DispatcherType.FORWARD || type == DispatcherType.INCLUDE;
        HttpServletRequest outerRequest = injectedRequest == null ? null : injectedRequest.follow(scoped);
        HttpServletResponse outerResponse = injectedResponse == null ? null : injectedResponse.follow(response);
        Object outerContainer = request.getAttribute(DI.REQUEST_ATTRIBUTE);
        try {
            if (first) {
                open(request);
            } else {
                request.setAttribute(DI.REQUEST_ATTRIBUTE, container);
            }
            chain.doFilter(scoped, response);
        } catch (Throwable e) {
            // Further in, the servlet that forwarded or included may still catch it.
            if (outermost) {
                fail(e);
            }
            throw e;
        } finally {
            try {
                if (returns && !first) {
                    revert(outerRequest, outerResponse);
                }
                boolean goesOn = outermost && watchLast(request);
                // The caller may be another web application, which shares the attributes.
                if (outerContainer == null ? returns && !goesOn : !outerContainer.equals(container)) {
                    request.setAttribute(DI.REQUEST_ATTRIBUTE, outerContainer);
                }
            } finally {
                leave();
            }
        }
    }

    private void open(HttpServletRequest request) {
        // Before the container: if an eager definition fails, the error page must not make it a second time.
        setHeldByEngine(true);
        Engine.End awaited = owner.engine().awaitEnd(request, this);
        if (awaited == null) {
            setHeldByEngine(false);
        } else {
            engineEnd = awaited;
        }
        owner.application().subContainer(opened -> {
            container = opened;
            request.setAttribute(DI.REQUEST_ATTRIBUTE, opened);
            if (injectedRequest != null) {
                opened.supply(ServletModule.REQUEST, injectedRequest);
            }
            if (injectedResponse != null) {
                opened.supply(ServletModule.RESPONSE, injectedResponse);
            }
        });
    }

    private void revert(@Nullable HttpServletRequest request, @Nullable HttpServletResponse response) {
        if (injectedRequest != null && request != null) {
            injectedRequest.setRequest(request);
        }
        if (injectedResponse != null && response != null) {
            injectedResponse.setResponse(response);
        }
    }

    private synchronized boolean isOnlyPass() {
        return passes == 1;
    }

    private synchronized void setHeldByEngine(boolean held) {
        heldByEngine = held;
    }

    /** Holds the container for an async cycle that has just begun. */
    void watch(AsyncContext context) {
        AsyncWatch newest = new AsyncWatch(this, context);
        AsyncWatch previous;
        synchronized (this) {
            previous = async;
            async = newest;
            asyncStartedInPass = passes > 0;
        }
        try {
            context.addListener(newest);
        } catch (IllegalStateException e) {
            // Too late to listen, so this watch would never let go.
            synchronized (this) {
                if (newest.equals(async)) {
                    async = previous;
                }
            }
        }
    }

    /**
     * Listens once more as a dispatch returns, behind the application's listeners, which may need the container.
     *
     * @return whether async work goes on
     */
    private boolean watchLast(HttpServletRequest request) {
        AsyncWatch current;
        boolean started;
        synchronized (this) {
            current = async;
            started = asyncStartedInPass;
        }
        if (current != null) {
            if (started) {
                watch(current.context());
            }
            return true;
        }
        try {
            if (request.isAsyncStarted()) {
                // Started on a request that does not wrap ours.
                watch(request.getAsyncContext());
                return true;
            }
        } catch (IllegalStateException e) {
            // Jetty calls a protocol upgrade async, yet has no context for it. The engine's hold covers it.
        }
        return false;
    }

    /** Whether this watch is the one that ends the async hold. */
    synchronized boolean isNewest(AsyncWatch watch) {
        return watch.equals(async);
    }

    void fail(Throwable cause) {
        Container current = container;
        if (current != null && !hasEnded()) {
            current.fail(cause);
        }
    }

    private synchronized boolean hasEnded() {
        return ended;
    }

    Engine engine() {
        return owner.engine();
    }

    private void leave() {
        boolean last;
        synchronized (this) {
            if (--passes == 0) {
                asyncStartedInPass = false;
            }
            last = endsNow();
        }
        if (last) {
            end();
        }
    }

    void asyncCompleted(AsyncWatch watch) {
        boolean last;
        synchronized (this) {
            // During a pass, the cycle's newest watch may have been added too late to hear this.
            if (async != null
                    && (watch.equals(async) || (passes > 0 && watch.context().equals(async.context())))) {
                async = null;
            }
            last = endsNow();
        }
        if (last) {
            end();
        }
    }

    /**
     * Gives up the engine's hold.
     *
     * @param asyncToo whether this engine ends a request only after its async listeners, so that none is still to come
     */
    void engineEnded(boolean asyncToo) {
        boolean last;
        synchronized (this) {
            heldByEngine = false;
            if (asyncToo) {
                async = null;
            }
            last = endsNow();
        }
        if (last) {
            end();
        }
    }

    /** Ends the request if its engine has done so without a word. */
    void endIfDropped() {
        Engine.End awaited = engineEnd;
        if (awaited != null && awaited.wasMissed()) {
            if (awaitsCompletion()) {
                fail(Problems.asyncFailed());
            }
            engineEnded(true);
        }
    }

    private synchronized boolean awaitsCompletion() {
        return async != null;
    }

    private boolean endsNow() {
        if (ended || passes > 0 || async != null || heldByEngine) {
            return false;
        }
        ended = true;
        return true;
    }

    private void end() {
        cutOff();
        Executor executor = engineEnd;
        if (executor == null) {
            delete();
            return;
        }
        try {
            executor.execute(this::delete);
        } catch (RejectedExecutionException e) {
            delete();
        }
    }

    private void delete() {
        try {
            Container current = container;
            if (current != null) {
                owner.closer().delete(current, method, uri);
            }
        } finally {
            stripe.remove(this);
        }
    }

    /** Closes the container whatever holds it, because the application is stopping. */
    void abort() {
        boolean running;
        synchronized (this) {
            running = !ended;
            ended = true;
        }
        cutOff();
        Container current = container;
        if (current != null) {
            if (running) {
                owner.closer().force(current, Problems.stoppedWhileOpen(method, uri));
            } else {
                owner.closer().close(current);
            }
        }
        stripe.remove(this);
    }

    private void cutOff() {
        if (injectedRequest != null) {
            injectedRequest.cutOff();
        }
        if (injectedResponse != null) {
            injectedResponse.cutOff();
        }
    }
}
