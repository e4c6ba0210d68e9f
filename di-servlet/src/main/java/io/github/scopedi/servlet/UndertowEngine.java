package io.github.scopedi.servlet;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Undertow calls {@code requestDestroyed} several times, but its exchange has a completion listener. That fires as soon
 * as the response is out, perhaps before async work is complete, and perhaps on an I/O thread.
 */
final class UndertowEngine implements Engine {
    private final ServletContext context;
    private final Method current;
    private final Method getExchange;
    private final Method setAsyncSupported;
    private final Class<?> listenerType;
    private final Method addListener;
    private final Method proceed;
    private final Method isInIoThread;
    private final Method getConnection;
    private final Method getWorker;

    UndertowEngine(Class<?> contextType, ServletContext context) throws ReflectiveOperationException {
        this.context = context;
        ClassLoader loader = contextType.getClassLoader();
        Class<?> requestContext = Class.forName("io.undertow.servlet.handlers.ServletRequestContext", false, loader);
        current = requestContext.getMethod("requireCurrent");
        getExchange = requestContext.getMethod("getExchange");
        setAsyncSupported = requestContext.getMethod("setAsyncSupported", boolean.class);
        Class<?> exchange = getExchange.getReturnType();
        listenerType = Class.forName("io.undertow.server.ExchangeCompletionListener", false, loader);
        addListener = exchange.getMethod("addExchangeCompleteListener", listenerType);
        proceed = Class.forName(listenerType.getName() + "$NextListener", false, loader)
                .getMethod("proceed");
        isInIoThread = exchange.getMethod("isInIoThread");
        getConnection = exchange.getMethod("getConnection");
        getWorker = getConnection.getReturnType().getMethod("getWorker");
    }

    @Override
    public @Nullable End awaitEnd(HttpServletRequest request, RequestLife life) {
        try {
            Object requestContext = current.invoke(null);
            // Filters start during the first request, whose chain was put together before ours had async support.
            if (!request.isAsyncSupported()
                    && request.getDispatcherType() == DispatcherType.REQUEST
                    && allFiltersSupportAsync()) {
                setAsyncSupported.invoke(requestContext, true);
            }
            Completion completion = new Completion(life, getExchange.invoke(requestContext));
            addListener.invoke(
                    completion.exchange,
                    Proxy.newProxyInstance(listenerType.getClassLoader(), new Class<?>[] {listenerType}, completion));
            return completion;
        } catch (ReflectiveOperationException e) {
            // The exchange is complete already, or this thread is not serving one.
            return null;
        }
    }

    private boolean allFiltersSupportAsync() throws ReflectiveOperationException {
        Map<?, ?> filters = (Map<?, ?>) read(read(read(context, "getDeployment"), "getDeploymentInfo"), "getFilters");
        for (Object filter : filters.values()) {
            if (!(Boolean) read(filter, "isAsyncSupported")) {
                return false;
            }
        }
        return true;
    }

    private static Object read(Object target, String getter) throws ReflectiveOperationException {
        return target.getClass().getMethod(getter).invoke(target);
    }

    private final class Completion implements InvocationHandler, End {
        private final RequestLife life;
        private final Object exchange;

        Completion(RequestLife life, Object exchange) {
            this.life = life;
            this.exchange = exchange;
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object[] arguments)
                throws ReflectiveOperationException {
            if (method.getDeclaringClass() == Object.class) {
                return method.invoke(this, arguments);
            }
            try {
                life.engineEnded(false);
            } finally {
                proceed.invoke(arguments[1]);
            }
            return null;
        }

        @Override
        public void execute(Runnable closing) {
            Executor executor;
            try {
                executor = (Boolean) isInIoThread.invoke(exchange)
                        ? (Executor) getWorker.invoke(getConnection.invoke(exchange))
                        : Runnable::run;
            } catch (ReflectiveOperationException e) {
                executor = Runnable::run;
            }
            executor.execute(closing);
        }
    }
}
