package io.github.scopedi.jdbc.internal;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.SQLException;
import java.sql.Wrapper;
import org.jspecify.annotations.Nullable;

/**
 * The base class of the proxies for statements, result sets and metadata. These interfaces have some 700 methods, of
 * which only a few need more than the lock, so the interfaces are implemented with dynamic proxies.
 */
abstract class JdbcProxy implements InvocationHandler {
    private static final Object[] NO_ARGUMENTS = {};

    final ConnectionHandle handle;
    final RequestConnection request;

    JdbcProxy(ConnectionHandle handle) {
        this.handle = handle;
        this.request = handle.request;
    }

    /** Returns the driver's object, or throws if that object must no longer be used. */
    abstract Wrapper target() throws SQLException;

    /** Handles every method that {@link #invoke} does not handle itself. The caller holds the lock. */
    abstract @Nullable Object call(Method method, Object[] arguments) throws SQLException;

    /** Closes the object with the lock held, and never throws. */
    void close() {}

    /** Implements {@code isClosed()} with the lock held. */
    boolean isClosed() throws SQLException {
        return false;
    }

    /** Implements {@code Statement.cancel()}, without the lock. */
    void cancel() throws SQLException {}

    final <T> T createProxy(Class<T> type) {
        return type.cast(Proxy.newProxyInstance(JdbcProxy.class.getClassLoader(), new Class<?>[] {type}, this));
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public final @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given) throws SQLException {
        Object[] arguments = given == null ? NO_ARGUMENTS : given;
        String name = method.getName();
        if (method.getDeclaringClass() == Object.class) {
            return switch (name) {
                case "equals" -> proxy == arguments[0];
                case "hashCode" -> System.identityHashCode(proxy);
                default -> toString();
            };
        }
        if (name.equals("cancel")) {
            cancel();
            return null;
        }
        if (!request.lock.lockUnlessEnded()) {
            return switch (name) {
                case "close" -> null;
                case "isClosed" -> true;
                default -> throw Messages.ended();
            };
        }
        try {
            return switch (name) {
                case "close" -> {
                    close();
                    yield null;
                }
                case "isClosed" -> isClosed();
                case "unwrap" ->
                    isOfType(proxy, arguments) ? proxy : handle.unwrapFrom(target(), (Class<?>) arguments[0]);
                case "isWrapperFor" -> isOfType(proxy, arguments) || target().isWrapperFor((Class<?>) arguments[0]);
                default -> call(method, arguments);
            };
        } finally {
            request.lock.unlock();
        }
    }

    private static boolean isOfType(Object proxy, Object[] arguments) {
        return ((Class<?>) arguments[0]).isInstance(proxy);
    }

    /** Forwards a call that the driver usually handles without contacting the database. */
    final @Nullable Object forward(Method method, Object[] arguments) throws SQLException {
        Wrapper target = target();
        try {
            return invokeOn(target, method, arguments);
        } catch (SQLException e) {
            request.callFailed(handle, e);
            throw e;
        }
    }

    /** Closes an object of the driver. A failure is not thrown, but counts as a failed statement of the handle. */
    final void closeAndRecordFailure(AutoCloseable real) {
        try {
            real.close();
        } catch (Exception e) {
            request.closeFailed(handle, e);
        }
    }

    static @Nullable Object invokeOn(Object target, Method method, Object[] arguments) throws SQLException {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof RuntimeException unchecked) {
                throw unchecked;
            } else if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof SQLException sql ? sql : new SQLException(e.getCause());
        } catch (IllegalAccessException e) {
            throw new LinkageError("A method of a JDBC interface is not accessible.", e);
        }
    }
}
