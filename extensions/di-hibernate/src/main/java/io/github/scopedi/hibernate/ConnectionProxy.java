package io.github.scopedi.hibernate;

import java.lang.reflect.Method;
import java.sql.Connection;
import org.jspecify.annotations.Nullable;

/**
 * The connection that Hibernate gets. This connection always reports that auto-commit is off, so Hibernate's
 * {@code begin()} opens no block of {@code di-jdbc} and borrows nothing.
 */
final class ConnectionProxy implements Proxies.Handler {
    private final Connection handle;
    private final HibernateSession requestSession;

    private ConnectionProxy(Connection handle, HibernateSession requestSession) {
        this.handle = handle;
        this.requestSession = requestSession;
    }

    static Connection create(Connection handle, HibernateSession requestSession) {
        return (Connection) Proxies.create(new ConnectionProxy(handle, requestSession), Connection.class);
    }

    @Override
    public @Nullable Object handle(Object proxy, Method method, Object[] arguments) throws Throwable {
        String name = method.getName();
        if (name.equals("getAutoCommit")) {
            return false;
        } else if (name.equals("commit")) {
            requestSession.transaction().commitConnection();
        } else if (name.equals("rollback") && arguments.length == 0) {
            requestSession.transaction().rollBackConnection();
        } else if (!name.equals("setAutoCommit") && !name.equals("close")) {
            requestSession.requireNotEnded();
            return Proxies.forward(handle, method, arguments);
        }
        return null;
    }

    @Override
    public String toString() {
        return "the connection of " + requestSession;
    }
}
