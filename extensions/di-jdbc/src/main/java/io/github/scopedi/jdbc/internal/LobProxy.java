package io.github.scopedi.jdbc.internal;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * The proxy for a {@code Blob} or {@code Clob} that a query of PostgreSQL has returned. Such a LOB writes straight to
 * the database, so each write has to count as a statement of the handle. Otherwise a rollback could keep the write of
 * its own block, or silently undo the write of another handle. On H2 and MariaDB a LOB changes no row by itself.
 */
final class LobProxy implements InvocationHandler {
    private final ConnectionHandle handle;
    private final Object real;

    private LobProxy(ConnectionHandle handle, Object real) {
        this.handle = handle;
        this.real = real;
    }

    /** Returns a proxy if the value is a LOB that writes straight to the database, and otherwise the value itself. */
    static Object wrapIfWritable(ConnectionHandle handle, Dialect dialect, Object value) {
        if (dialect != Dialect.POSTGRESQL || !(value instanceof Blob || value instanceof Clob)) {
            return value;
        }
        Class<?>[] type = {value instanceof Blob ? Blob.class : Clob.class};
        return Proxy.newProxyInstance(LobProxy.class.getClassLoader(), type, new LobProxy(handle, value));
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given) throws SQLException {
        Object[] arguments = given == null ? new Object[0] : given;
        String name = method.getName();
        if (name.equals("equals")) {
            return proxy == arguments[0];
        }
        boolean writes = name.startsWith("set") || name.equals("truncate");
        return writes ? write(method, arguments) : JdbcProxy.invokeOn(real, method, arguments);
    }

    private @Nullable Object write(Method method, Object[] arguments) throws SQLException {
        RequestConnection request = handle.request;
        request.lock.lockForUse();
        try {
            handle.requireOpen();
            handle.requireOwnUnit();
            request.afterStatement(handle, request.beforeStatement(handle), SqlText.CHANGE, Impact.CHANGES);
            if (method.getName().endsWith("Stream")) {
                handle.blocks.noteUnwrapped(); // The stream can write at any later time, like an unwrapped object.
            }
            return JdbcProxy.invokeOn(real, method, arguments);
        } finally {
            request.lock.unlock();
        }
    }
}
