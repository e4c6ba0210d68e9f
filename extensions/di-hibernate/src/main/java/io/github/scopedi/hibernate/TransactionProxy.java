package io.github.scopedi.hibernate;

import java.lang.reflect.Method;
import org.hibernate.Transaction;
import org.jspecify.annotations.Nullable;

/**
 * The {@code Transaction} that the application gets. This proxy can doom the request's transaction, but cannot commit
 * it or roll it back.
 */
final class TransactionProxy implements Proxies.Handler {
    private final HibernateSession requestSession;
    private final SessionTransaction transaction;

    private TransactionProxy(HibernateSession requestSession) {
        this.requestSession = requestSession;
        this.transaction = requestSession.transaction();
    }

    static Transaction create(HibernateSession requestSession) {
        return (Transaction) Proxies.create(new TransactionProxy(requestSession), Transaction.class);
    }

    @Override
    public @Nullable Object handle(Object proxy, Method method, Object[] arguments) throws Throwable {
        // A finally block often calls isActive(), and must not hide the exception that it is handling.
        if (method.getName().equals("isActive") && requestSession.hasEnded()) {
            return false;
        }
        return requestSession.use(() -> call(method, arguments));
    }

    private @Nullable Object call(Method method, Object[] arguments) throws Throwable {
        switch (method.getName()) {
            case "begin", "commit" -> {}
            case "rollback", "setRollbackOnly", "markRollbackOnly" ->
                transaction.doom(Errors.rollbackRequested(method.getName()));
            case "setTimeout" -> transaction.setTimeout(arguments[0] instanceof Integer seconds ? seconds : -1);
            default -> {
                return Proxies.forward(requestSession.session().getTransaction(), method, arguments);
            }
        }
        return null;
    }

    @Override
    public String toString() {
        return "the transaction of " + requestSession;
    }
}
