package io.github.scopedi.hibernate;

import java.lang.reflect.Method;
import java.sql.Connection;
import org.jspecify.annotations.Nullable;

/**
 * The connection that Hibernate gets. To Hibernate it is always in a transaction, so Hibernate's {@code begin()} opens no
 * block of {@code di-jdbc} and borrows nothing.
 */
final class ConnectionProxy implements Proxies.Handler {
    private final Connection handle;
    private final HibernateSession request;

    private ConnectionProxy(Connection handle, HibernateSession request) {
        this.handle = handle;
        this.request = request;
    }

    static Connection create(Connection handle, HibernateSession request) {
        return (Connection) Proxies.create(new ConnectionProxy(handle, request), Connection.class);
    }

    @Override
    public @Nullable Object handle(Object proxy, Method method, Object[] arguments) throws Throwable {
        String name = method.getName();
        if (name.equals("getAutoCommit")) {
            return false;
        } else if (name.equals("commit")) {
            request.transaction().commitConnection();
        } else if (name.equals("rollback") && arguments.length == 0) {
            request.transaction().rollBackConnection();
        } else if (!name.equals("setAutoCommit") && !name.equals("close")) {
            request.requireNotEnded();
            return Proxies.forward(handle, method, arguments);
        }
        return null;
    }

    @Override
    public String toString() {
        return "the connection of " + request;
    }
}
