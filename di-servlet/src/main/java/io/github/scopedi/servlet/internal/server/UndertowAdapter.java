package io.github.scopedi.servlet.internal.server;

import static io.github.scopedi.servlet.internal.server.Getters.read;
import static java.util.Objects.requireNonNull;

import io.github.scopedi.servlet.internal.errors.Problems.Capability;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Detects the end of a request on Undertow. Undertow's exchange has a completion listener, but that listener is called
 * as soon as the response has been sent. Filters or async work may still be running then, and the call may come on an
 * I/O thread. So this adapter is also a request listener. Undertow calls request listeners around each of its calls to
 * the application, which covers the filters and the async listeners.
 */
final class UndertowAdapter implements ServerAdapter, ServletRequestListener {
    private final ClassLoader loader;
    private final Class<?> requestType;
    private final Class<?> ioThreadType;

    /** The key under which an exchange has its {@link Completion}. */
    private final Object ownKey;

    private final Object requestContextKey;
    private final Object deployment;
    /** A live view of the descriptions of the deployment's filters. */
    private final Collection<?> filters;

    private final ServerMethod currentRequestContext;
    private final ServerMethod getOriginalRequest;
    private final ServerMethod getServletRequest;
    private final ServerMethod getServletResponse;
    private final ServerMethod getDeployment;
    private final ServerMethod isRunningInsideHandler;
    private final ServerMethod getErrorCode;
    private final ServerMethod setAsyncSupported;
    private final ServerMethod getExchange;
    private final ServerMethod getAsyncContext;
    private final ServerMethod isCompletedEarly;
    private final ServerMethod isInitialRequestDone;
    private final ServerMethod isDispatched;
    private final ServerMethod getAttachment;
    private final ServerMethod putAttachment;
    private final ServerMethod addListener;
    private final ServerMethod getStatusCode;
    private final ServerMethod newListener;
    private final ServerMethod getWorker;
    private final ServerMethod proceed;
    private final ServerMethod isAsyncSupported;
    private final @Nullable SessionEnds sessionEnds;

    private UndertowAdapter(Class<?> contextType, ServletContext context, Capabilities undertow)
            throws ReflectiveOperationException {
        loader = contextType.getClassLoader();
        deployment = read(context, "getDeployment");

        Class<?> requestContext = type("servlet.handlers.ServletRequestContext");
        requestContextKey = requestContext.getField("ATTACHMENT_KEY").get(null);
        currentRequestContext = new ServerMethod(requestContext, "current");
        getOriginalRequest = new ServerMethod(requestContext, "getOriginalRequest");
        getServletRequest = new ServerMethod(requestContext, "getServletRequest");
        getServletResponse = new ServerMethod(requestContext, "getServletResponse");
        getDeployment = new ServerMethod(requestContext, "getDeployment");
        isRunningInsideHandler = new ServerMethod(requestContext, "isRunningInsideHandler");
        getErrorCode = new ServerMethod(requestContext, "getErrorCode");
        setAsyncSupported = new ServerMethod(requestContext, "setAsyncSupported", boolean.class);

        requestType = type("servlet.spec.HttpServletRequestImpl");
        getExchange = new ServerMethod(requestType, "getExchange");
        getAsyncContext = new ServerMethod(requestType, "getAsyncContextInternal");
        Class<?> cycleType = type("servlet.spec.AsyncContextImpl");
        isCompletedEarly = new ServerMethod(cycleType, "isCompletedBeforeInitialRequestDone");
        isInitialRequestDone = new ServerMethod(cycleType, "isInitialRequestDone");

        sessionEnds = undertow.find(Capability.SESSION_END, () -> new SessionEnds(undertow));

        Class<?> exchange = type("server.HttpServerExchange");
        Class<?> key = type("util.AttachmentKey");
        ownKey = new ServerMethod(key, "create", Class.class).get(Object.class);
        getAttachment = new ServerMethod(exchange, "getAttachment", key);
        putAttachment = new ServerMethod(exchange, "putAttachment", key, Object.class);
        isDispatched = new ServerMethod(exchange, "isDispatched");
        getStatusCode = new ServerMethod(exchange, "getStatusCode");
        getWorker = new ServerMethod(exchange, "getConnection")
                .then(new ServerMethod(type("server.ServerConnection"), "getWorker"));
        ioThreadType = exchange.getMethod("getIoThread").getReturnType();

        Class<?> listenerType = type("server.ExchangeCompletionListener");
        addListener = new ServerMethod(exchange, "addExchangeCompleteListener", listenerType);
        proceed = new ServerMethod(type("server.ExchangeCompletionListener$NextListener"), "proceed");
        newListener = new ServerMethod(
                Proxy.newProxyInstance(loader, new Class<?>[] {listenerType}, (proxy, method, given) -> null)
                        .getClass()
                        .getConstructor(InvocationHandler.class));

        Object info = read(deployment, "getDeploymentInfo");
        filters = ((Map<?, ?>) read(info, "getFilters")).values();
        isAsyncSupported = new ServerMethod(type("servlet.api.FilterInfo"), "isAsyncSupported");
    }

    static ServerAdapter listeningTo(Class<?> contextType, ServletContext context, Capabilities undertow)
            throws ReflectiveOperationException {
        UndertowAdapter adapter = new UndertowAdapter(contextType, context, undertow);
        UndertowDeployment.addListener(adapter.deployment, adapter);
        return adapter;
    }

    private Class<?> type(String name) throws ClassNotFoundException {
        return Class.forName("io.undertow." + name, false, loader);
    }

    /** Undertow creates a new request for each exchange. */
    @Override
    public Object keyOf(ServletRequest request) {
        ServletRequest innermost = ServerAdapter.innermost(request);
        Object current = requestType.isInstance(innermost) ? null : currentRequestContext.with(null, null, null);
        return current == null ? innermost : getOriginalRequest.get(current);
    }

    @Override
    public @Nullable RequestEnd awaitEnd(HttpServletRequest request, Object key, RequestObserver observer) {
        if (!requestType.isInstance(key)) {
            return null;
        }
        Completion completion = new Completion(observer, (ServletRequest) key);
        Object requestContext = completion.requestContext();
        try {
            // Filters start during the first request, whose chain was put together before DIFilter had async support.
            if (!request.isAsyncSupported()
                    && request.getDispatcherType() == DispatcherType.REQUEST
                    && allFiltersSupportAsync()) {
                setAsyncSupported.with(requestContext, true, null);
            }
            addListener.with(completion.exchange, newListener.get(completion), null);
        } catch (IllegalStateException alreadyComplete) {
            return null;
        }
        putAttachment.with(completion.exchange, ownKey, completion);
        if ((Boolean) isRunningInsideHandler.get(requestContext) && getDeployment.get(requestContext) == deployment) {
            completion.callBegins(); // the call that has led here
        }
        return completion;
    }

    @Override
    public @Nullable ServletRequest requestInFilterChain(ServletRequest request) {
        return (ServletRequest) readRequestContext(request, getServletRequest);
    }

    @Override
    public @Nullable ServletResponse responseInFilterChain(ServletRequest request) {
        return (ServletResponse) readRequestContext(request, getServletResponse);
    }

    private @Nullable Object readRequestContext(ServletRequest request, ServerMethod getter) {
        Object own = ServerAdapter.innermost(request);
        Object requestContext =
                requestType.isInstance(own) ? getAttachment.with(getExchange.get(own), requestContextKey, null) : null;
        return requestContext == null ? null : getter.with(requestContext, null, null);
    }

    private boolean allFiltersSupportAsync() {
        return filters.stream().allMatch(filter -> (Boolean) isAsyncSupported.get(filter));
    }

    @Override
    public boolean isEnding(HttpSession session) {
        return sessionEnds != null && sessionEnds.isEnding(session);
    }

    @Override
    public void requestInitialized(ServletRequestEvent event) {
        Completion completion = completionOf(event);
        if (completion != null) {
            completion.callBegins();
        }
    }

    @Override
    public void requestDestroyed(ServletRequestEvent event) {
        Completion completion = completionOf(event);
        if (completion != null) {
            completion.callEnded();
        }
    }

    private @Nullable Completion completionOf(ServletRequestEvent event) {
        Object request = keyOf(event.getServletRequest());
        return requestType.isInstance(request)
                ? (Completion) getAttachment.with(getExchange.get(request), ownKey, null)
                : null;
    }

    /**
     * Undertow's manager forgets a session first, then unbinds the attributes, and only then marks the session invalid.
     */
    private static final class SessionEnds {
        private final Class<?> sessionType;
        private final ServerMethod getOwnSession;
        private final ServerMethod getSessionManager;
        private final ServerMethod getSessionById;

        SessionEnds(Capabilities undertow) throws ReflectiveOperationException {
            sessionType = undertow.type("io.undertow.servlet.spec.HttpSessionImpl");
            getOwnSession = new ServerMethod(sessionType, "getSession");
            getSessionManager =
                    new ServerMethod(undertow.type("io.undertow.server.session.Session"), "getSessionManager");
            getSessionById = new ServerMethod(
                    undertow.type("io.undertow.server.session.SessionManager"), "getSession", String.class);
        }

        boolean isEnding(HttpSession session) {
            if (!sessionType.isInstance(session)) {
                return false;
            }
            Object own = getOwnSession.get(session);
            Object manager = getSessionManager.get(own);
            synchronized (own) { // Undertow holds this monitor while it changes the session's id
                return manager.getClass().getName().equals("io.undertow.server.session.InMemorySessionManager")
                        && getSessionById.with(manager, session.getId(), null) == null;
            }
        }
    }

    private final class Completion implements InvocationHandler, RequestEnd {
        private final RequestObserver observer;
        private final ServletRequest request;
        private final Object exchange;

        /** The number of calls to the application that the observer is still waiting for. */
        private int calls;

        private volatile @Nullable UndertowErrorPageCycle errorPageCycle;

        /** The last async cycle whose listeners have been told of an error. */
        private volatile @Nullable Object failedCycle;

        /** The last async cycle that an error page has completed, for which Undertow never calls {@code onComplete}. */
        private volatile @Nullable Object droppedCycle;

        private volatile boolean exchangeIsComplete;

        Completion(RequestObserver observer, ServletRequest request) {
            this.observer = observer;
            this.request = request;
            this.exchange = getExchange.get(request);
        }

        Object requestContext() {
            return requireNonNull(getAttachment.with(exchange, requestContextKey, null));
        }

        private @Nullable Object currentCycle() {
            return getAsyncContext.with(request, null, null);
        }

        void callBegins() {
            synchronized (this) {
                calls += observer.callBegins() ? 1 : 0;
            }
            UndertowErrorPageCycle awaited = errorPageCycle;
            if (awaited != null && request.getDispatcherType() == DispatcherType.ASYNC) {
                awaited.dispatchBegins();
            }
        }

        void callEnded() {
            synchronized (this) {
                if (calls == 0) {
                    return;
                }
                calls--;
            }
            Object cycle = currentCycle();
            boolean dropped = cycle != null && wasCompletedByErrorPage(cycle);
            try {
                observer.callEnded(request);
            } finally {
                if (dropped) {
                    droppedCycle = cycle;
                    reportEndIfReached();
                } else if (isOutsideAnyRequest()) {
                    observer.serverEnded(false);
                }
            }
        }

        private synchronized boolean isInCall() {
            return calls > 0;
        }

        /**
         * Undertow completes any async cycle after an error page. If the cycle's dispatch is still running then,
         * Undertow postpones the listeners until the end of that dispatch. But Undertow has already passed the step
         * that would call them, so they are never called.
         */
        private boolean wasCompletedByErrorPage(Object cycle) {
            return (Boolean) isCompletedEarly.get(cycle) && request.isAsyncStarted();
        }

        /**
         * A cycle's queued tasks, such as its completion and its time-out, wait for a task that the exchange runs when
         * the cycle's dispatch returns. If a worker's {@code flush} fails before then, Undertow removes that task from
         * the exchange.
         */
        private boolean wasCancelledByFailedFlush() {
            Object cycle = failedCycle;
            if (cycle == null || cycle != currentCycle()) {
                return false;
            }
            synchronized (cycle) { // the dispatch's thread sets the flag under this monitor
                return !(Boolean) isInitialRequestDone.get(cycle) && !(Boolean) isDispatched.get(exchange);
            }
        }

        /**
         * Asks for polling if the cycle's dispatch has not returned yet. A worker's flush may fail after Undertow has
         * called the request listeners, and then no later event shows that Undertow has cancelled the cycle.
         */
        @Override
        public boolean cycleFailed() {
            Object cycle = currentCycle();
            failedCycle = cycle;
            return cycle != null && !(Boolean) isInitialRequestDone.get(cycle);
        }

        /** A dispatch from a thread without a request gets an exchange without a connection, which never completes. */
        private boolean isOutsideAnyRequest() {
            return getWorker.with(exchange, null, null) == null;
        }

        /**
         * Tells the observer that the server has ended the request, unless an error page's dispatch is still to come.
         * Undertow's thread and the error page's worker each record their event before they call this method, so the
         * later call sees both.
         */
        private void reportEndIfReached() {
            UndertowErrorPageCycle awaited = errorPageCycle;
            if (awaited != null && awaited.awaitsDispatch()) {
                return;
            }
            Object dropped = droppedCycle;
            if (dropped != null && dropped == currentCycle() && (awaited == null || awaited.isFinished())) {
                observer.serverEnded(true);
            } else if (exchangeIsComplete) {
                observer.serverEnded(false);
            }
        }

        @Override
        public boolean cycleStarted(AsyncContext context, ServletRequest filtersRequest) {
            boolean byErrorPage = request.getDispatcherType() == DispatcherType.ERROR;
            if (byErrorPage) {
                errorPageCycle = new UndertowErrorPageCycle(context, filtersRequest, this::reportEndIfReached);
            }
            return byErrorPage;
        }

        @Override
        public AsyncContext wrap(AsyncContext context) {
            UndertowErrorPageCycle known = errorPageCycle;
            return known != null && known.wraps(context) ? known : context;
        }

        @Override
        public boolean wasMissed() {
            UndertowErrorPageCycle awaited = errorPageCycle;
            boolean timedOut =
                    awaited != null && (droppedCycle != null || awaited.awaitsDispatch()) && awaited.hasTimedOut();
            return (timedOut || wasCancelledByFailedFlush()) && !isInCall();
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object[] arguments)
                throws ReflectiveOperationException {
            if (method.getDeclaringClass() == Object.class) {
                return method.invoke(this, arguments);
            }
            try {
                exchangeIsComplete = true;
                reportEndIfReached();
            } finally {
                proceed.with(arguments[1], null, null);
            }
            return null;
        }

        /**
         * Without an error page, the only sign of an exception is a status of 500 that no {@code sendError} has set.
         */
        @Override
        public boolean sawException() {
            return request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) != null
                    || (getStatusCode.get(exchange).equals(500)
                            && getErrorCode.get(requestContext()).equals(0));
        }

        @Override
        public boolean mayBlockCurrentThread() {
            return !ioThreadType.isInstance(Thread.currentThread());
        }

        @Override
        public @Nullable Executor workers() {
            return (Executor) getWorker.with(exchange, null, null);
        }
    }
}
