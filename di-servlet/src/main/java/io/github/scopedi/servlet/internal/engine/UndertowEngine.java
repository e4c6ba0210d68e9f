package io.github.scopedi.servlet.internal.engine;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Undertow's exchange has a completion listener, but that fires as soon as the response is out: perhaps while filters
 * or async work still run, and perhaps on an I/O thread. Its request listeners are called around each of its calls to
 * the application, and so cover the filters and the async listeners.
 */
final class UndertowEngine implements Engine, ServletRequestListener {
    private final ClassLoader loader;
    private final Class<?> requestType;
    private final Class<?> ioThreadType;

    /** Under this key an exchange has its {@link Completion}. */
    private final Object ownKey;

    private final Object requestContextKey;
    private final Object deployment;
    /** A live view of the descriptions of its filters. */
    private final Collection<?> filters;

    private final Call currentRequestContext;
    private final Call getOriginalRequest;
    private final Call getServletRequest;
    private final Call getServletResponse;
    private final Call getDeployment;
    private final Call isRunningInsideHandler;
    private final Call getErrorCode;
    private final Call setAsyncSupported;
    private final Call getExchange;
    private final Call getAsyncContext;
    private final Call isCompletedEarly;
    private final Call getAttachment;
    private final Call putAttachment;
    private final Call addListener;
    private final Call getStatusCode;
    private final Call newListener;
    private final Call getWorker;
    private final Call proceed;
    private final Call isAsyncSupported;
    private final Class<?> sessionType;
    private final Call getOwnSession;
    private final Call getSessionManager;
    private final Call getSessionById;

    private UndertowEngine(Class<?> contextType, ServletContext context) throws ReflectiveOperationException {
        loader = contextType.getClassLoader();
        deployment = read(context, "getDeployment");

        Class<?> requestContext = type("servlet.handlers.ServletRequestContext");
        requestContextKey = requestContext.getField("ATTACHMENT_KEY").get(null);
        currentRequestContext = new Call(requestContext, "current");
        getOriginalRequest = new Call(requestContext, "getOriginalRequest");
        getServletRequest = new Call(requestContext, "getServletRequest");
        getServletResponse = new Call(requestContext, "getServletResponse");
        getDeployment = new Call(requestContext, "getDeployment");
        isRunningInsideHandler = new Call(requestContext, "isRunningInsideHandler");
        getErrorCode = new Call(requestContext, "getErrorCode");
        setAsyncSupported = new Call(requestContext, "setAsyncSupported", boolean.class);

        requestType = type("servlet.spec.HttpServletRequestImpl");
        getExchange = new Call(requestType, "getExchange");
        getAsyncContext = new Call(requestType, "getAsyncContextInternal");
        isCompletedEarly = new Call(type("servlet.spec.AsyncContextImpl"), "isCompletedBeforeInitialRequestDone");

        sessionType = type("servlet.spec.HttpSessionImpl");
        getOwnSession = new Call(sessionType, "getSession");
        getSessionManager = new Call(type("server.session.Session"), "getSessionManager");
        getSessionById = new Call(type("server.session.SessionManager"), "getSession", String.class);

        Class<?> exchange = type("server.HttpServerExchange");
        Class<?> key = type("util.AttachmentKey");
        ownKey = new Call(key, "create", Class.class).get(Object.class);
        getAttachment = new Call(exchange, "getAttachment", key);
        putAttachment = new Call(exchange, "putAttachment", key, Object.class);
        getStatusCode = new Call(exchange, "getStatusCode");
        getWorker = new Call(exchange, "getConnection").then(new Call(type("server.ServerConnection"), "getWorker"));
        ioThreadType = exchange.getMethod("getIoThread").getReturnType();

        Class<?> listenerType = type("server.ExchangeCompletionListener");
        addListener = new Call(exchange, "addExchangeCompleteListener", listenerType);
        proceed = new Call(type("server.ExchangeCompletionListener$NextListener"), "proceed");
        newListener =
                new Call(Proxy.newProxyInstance(loader, new Class<?>[] {listenerType}, (proxy, method, given) -> null)
                        .getClass()
                        .getConstructor(InvocationHandler.class));

        Object info = read(deployment, "getDeploymentInfo");
        filters = ((Map<?, ?>) read(info, "getFilters")).values();
        isAsyncSupported = new Call(type("servlet.api.FilterInfo"), "isAsyncSupported");
    }

    /** By the time that filters start, the Servlet API takes no more listeners, but the deployment does. */
    static Engine listeningTo(Class<?> contextType, ServletContext context) throws ReflectiveOperationException {
        UndertowEngine engine = new UndertowEngine(contextType, context);
        Class<?> info = engine.type("servlet.api.ListenerInfo");
        Class<?> managed = engine.type("servlet.core.ManagedListener");
        Object factory = engine.type("servlet.util.ImmediateInstanceFactory")
                .getConstructor(Object.class)
                .newInstance(engine);
        Object described = info.getConstructor(Class.class, engine.type("servlet.api.InstanceFactory"))
                .newInstance(UndertowEngine.class, factory);
        Object listener = managed.getConstructor(info, boolean.class).newInstance(described, true);
        managed.getMethod("start").invoke(listener); // before another thread's request can come upon it
        addRequestListener(read(engine.deployment, "getApplicationListeners"), listener);
        return engine;
    }

    /** Its own {@code addListener} shows the new array before it fills it, and a request that arrives just then fails. */
    private static void addRequestListener(Object listeners, Object listener) throws ReflectiveOperationException {
        Field field = listeners.getClass().getDeclaredField("servletRequestListeners");
        field.setAccessible(true);
        Object[] known = (Object[]) field.get(listeners);
        Object[] all = Arrays.copyOf(known, known.length + 1);
        all[known.length] = listener;
        VarHandle.releaseFence();
        field.set(listeners, all);
    }

    private Class<?> type(String name) throws ClassNotFoundException {
        return Class.forName("io.undertow." + name, false, loader);
    }

    private static Object read(Object target, String getter) throws ReflectiveOperationException {
        return new Call(target.getClass(), getter).get(target);
    }

    /** Undertow makes a new request for each exchange. */
    @Override
    public Object keyOf(ServletRequest request) {
        ServletRequest innermost = Engine.innermost(request);
        Object current = requestType.isInstance(innermost) ? null : currentRequestContext.with(null, null, null);
        return current == null ? innermost : getOriginalRequest.get(current);
    }

    @Override
    public @Nullable End awaitEnd(HttpServletRequest request, Object key, Observer observer) {
        if (!requestType.isInstance(key)) {
            return null;
        }
        Completion completion = new Completion(observer, (ServletRequest) key);
        Object requestContext = completion.requestContext();
        try {
            // Filters start during the first request, whose chain was put together before ours had async support.
            if (!request.isAsyncSupported()
                    && request.getDispatcherType() == DispatcherType.REQUEST
                    && allFiltersSupportAsync()) {
                setAsyncSupported.with(requestContext, true, null);
            }
            addListener.with(completion.exchange, newListener.get(completion), null);
        } catch (IllegalStateException exchangeIsComplete) {
            return null;
        }
        putAttachment.with(completion.exchange, ownKey, completion);
        if ((Boolean) isRunningInsideHandler.get(requestContext) && getDeployment.get(requestContext) == deployment) {
            completion.callBegins(); // the one that has led here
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

    private @Nullable Object readRequestContext(ServletRequest request, Call getter) {
        Object own = Engine.innermost(request);
        Object requestContext =
                requestType.isInstance(own) ? getAttachment.with(getExchange.get(own), requestContextKey, null) : null;
        return requestContext == null ? null : getter.with(requestContext, null, null);
    }

    private boolean allFiltersSupportAsync() {
        return filters.stream().allMatch(filter -> (Boolean) isAsyncSupported.get(filter));
    }

    /** Its manager forgets a session first, then unbinds the attributes, and marks it as invalid only after that. */
    @Override
    public boolean isEnding(HttpSession session) {
        if (!sessionType.isInstance(session)) {
            return false;
        }
        Object own = getOwnSession.get(session);
        Object manager = getSessionManager.get(own);
        synchronized (own) { // as it does to change the id
            return manager.getClass().getName().equals("io.undertow.server.session.InMemorySessionManager")
                    && getSessionById.with(manager, session.getId(), null) == null;
        }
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

    private final class Completion implements InvocationHandler, End {
        private final Observer observer;
        private final ServletRequest request;
        private final Object exchange;

        /** How many calls the observer has heard begin, and not end. */
        private int calls;

        Completion(Observer observer, ServletRequest request) {
            this.observer = observer;
            this.request = request;
            this.exchange = getExchange.get(request);
        }

        Object requestContext() {
            return requireNonNull(getAttachment.with(exchange, requestContextKey, null));
        }

        synchronized void callBegins() {
            calls += observer.callBegins() ? 1 : 0;
        }

        void callEnded() {
            synchronized (this) {
                if (calls == 0) {
                    return;
                }
                calls--;
            }
            // A cycle completed within its dispatch is finished before the error page, so one of that page's never is.
            Object cycle = getAsyncContext.with(request, null, null);
            boolean dropped = cycle != null && (Boolean) isCompletedEarly.get(cycle) && request.isAsyncStarted();
            try {
                observer.callEnded(request);
            } finally {
                if (dropped) {
                    observer.engineEnded(true);
                }
            }
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object[] arguments)
                throws ReflectiveOperationException {
            if (method.getDeclaringClass() == Object.class) {
                return method.invoke(this, arguments);
            }
            try {
                observer.engineEnded(false);
            } finally {
                proceed.with(arguments[1], null, null);
            }
            return null;
        }

        /** Without an error page, all that is left of an exception is a 500 that nobody asked for. */
        @Override
        public boolean sawException() {
            return request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) != null
                    || (getStatusCode.get(exchange).equals(500)
                            && getErrorCode.get(requestContext()).equals(0));
        }

        @Override
        public void execute(Runnable closing) {
            if (ioThreadType.isInstance(Thread.currentThread())) {
                ((Executor) getWorker.get(exchange)).execute(closing);
            } else {
                closing.run();
            }
        }
    }
}
