package io.github.scopedi.hibernate;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import org.hibernate.Session;
import org.hibernate.Transaction;
import org.hibernate.event.spi.EventSource;
import org.hibernate.jdbc.ReturningWork;
import org.hibernate.jdbc.Work;
import org.jspecify.annotations.Nullable;

/** The {@code Session} that the application gets. It leaves the end of the session and of the transaction to the container. */
final class SessionProxy implements Proxies.Handler {
    private final HibernateSession request;
    private final Connection connection;
    private final Transaction transaction;

    private SessionProxy(HibernateSession request, Connection connection) {
        this.request = request;
        this.connection = connection;
        this.transaction = TransactionProxy.create(request);
    }

    /** The result is an {@code EventSource} because Envers and Hibernate's own {@code EntityGraphs} cast a session. */
    static Session create(HibernateSession request, Connection connection) {
        return (Session) Proxies.create(new SessionProxy(request, connection), EventSource.class);
    }

    @Override
    public @Nullable Object handle(Object proxy, Method method, Object[] arguments) throws Throwable {
        return switch (method.getName()) {
            case "close" -> null;
            case "isOpen", "isConnected" -> !request.hasEnded();
            case "getTransaction", "beginTransaction" -> request.use(() -> transaction);
            case "getDelegate" -> request.use(() -> proxy);
            case "unwrap" ->
                Proxies.isServedBy(proxy, arguments[0]) ? request.use(() -> proxy) : forward(method, arguments);
            // On the proxy, these default methods call the beginTransaction() above or the doWork() below.
            case "inTransaction", "fromTransaction", "runWithConnection", "callWithConnection" ->
                InvocationHandler.invokeDefault(proxy, method, arguments);
            case "doWork", "doReturningWork" -> runWork(method, arguments[0]);
            default -> forward(method, arguments);
        };
    }

    private @Nullable Object forward(Method method, Object[] arguments) throws Throwable {
        Object result = request.use(() -> Proxies.forward(request.session(), method, arguments));
        return QueryProxy.wrapIfQuery(result, method, request);
    }

    /**
     * Runs JDBC code on the injected connection, whose handle is not Hibernate's. So {@code di-jdbc} notices if undoing one
     * of the code's blocks would take a flush along. The code runs without the session's lock, so that a long export does
     * not keep the server's thread from ending the request.
     */
    private @Nullable Object runWork(Method method, Object work) {
        request.requireNotEnded();
        try {
            if (method.getReturnType() != void.class) {
                return ((ReturningWork<?>) work).execute(connection);
            }
            ((Work) work).execute(connection);
            return null;
        } catch (SQLException e) {
            throw request.session().getJdbcServices().getSqlExceptionHelper().convert(e, "The JDBC work failed");
        }
    }

    @Override
    public String toString() {
        return request.toString();
    }
}
