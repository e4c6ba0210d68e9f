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

/**
 * The {@code Session} that the application gets. This proxy lets only the container end the session and its
 * transaction.
 */
final class SessionProxy implements Proxies.Handler {
    private final HibernateSession requestSession;
    private final Connection connection;
    private final Transaction transaction;

    private SessionProxy(HibernateSession requestSession, Connection connection) {
        this.requestSession = requestSession;
        this.connection = connection;
        this.transaction = TransactionProxy.create(requestSession);
    }

    /**
     * Creates the proxy, which is an {@code EventSource} because Envers and Hibernate's own {@code EntityGraphs} cast a
     * session to that type.
     */
    static Session create(HibernateSession requestSession, Connection connection) {
        return (Session) Proxies.create(new SessionProxy(requestSession, connection), EventSource.class);
    }

    @Override
    public @Nullable Object handle(Object proxy, Method method, Object[] arguments) throws Throwable {
        return switch (method.getName()) {
            case "close" -> null;
            case "isOpen", "isConnected" -> !requestSession.hasEnded();
            case "getTransaction", "beginTransaction" -> requestSession.use(() -> transaction);
            case "getDelegate" -> requestSession.use(() -> proxy);
            case "unwrap" ->
                Proxies.isServedBy(proxy, arguments[0]) ? requestSession.use(() -> proxy) : forward(method, arguments);
            // On the proxy, these default methods call the beginTransaction() above or the doWork() below.
            case "inTransaction", "fromTransaction", "runWithConnection", "callWithConnection" ->
                InvocationHandler.invokeDefault(proxy, method, arguments);
            case "doWork", "doReturningWork" -> runWork(method, arguments[0]);
            default -> forward(method, arguments);
        };
    }

    private @Nullable Object forward(Method method, Object[] arguments) throws Throwable {
        Object result = requestSession.use(() -> Proxies.forward(requestSession.session(), method, arguments));
        return QueryProxy.wrapIfQuery(result, method, requestSession);
    }

    /**
     * Runs JDBC code on the injected connection, which is a different handle from Hibernate's. So {@code di-jdbc}
     * notices if rolling back one of the code's blocks would also undo a flush. The code runs without the session's
     * lock, so that a long export does not keep the server's thread from ending the request.
     */
    private @Nullable Object runWork(Method method, Object work) {
        requestSession.requireNotEnded();
        try {
            if (method.getReturnType() != void.class) {
                return ((ReturningWork<?>) work).execute(connection);
            }
            ((Work) work).execute(connection);
            return null;
        } catch (SQLException e) {
            throw requestSession
                    .session()
                    .getJdbcServices()
                    .getSqlExceptionHelper()
                    .convert(e, "The JDBC work failed");
        }
    }

    @Override
    public String toString() {
        return requestSession.toString();
    }
}
