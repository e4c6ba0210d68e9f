package io.github.scopedi.hibernate;

import java.lang.reflect.Method;
import org.hibernate.Transaction;
import org.jspecify.annotations.Nullable;

/** The {@code Transaction} that the application gets. It can doom the request's transaction, but cannot end it. */
final class TransactionProxy implements Proxies.Handler {
    private final HibernateSession request;
    private final SessionTransaction transaction;

    private TransactionProxy(HibernateSession request) {
        this.request = request;
        this.transaction = request.transaction();
    }

    static Transaction create(HibernateSession request) {
        return (Transaction) Proxies.create(new TransactionProxy(request), Transaction.class);
    }

    @Override
    public @Nullable Object handle(Object proxy, Method method, Object[] arguments) throws Throwable {
        // A finally block often asks this question, and must not hide the exception that it is handling.
        if (method.getName().equals("isActive") && request.hasEnded()) {
            return false;
        }
        return request.use(() -> call(method, arguments));
    }

    private @Nullable Object call(Method method, Object[] arguments) throws Throwable {
        switch (method.getName()) {
            case "begin", "commit" -> {}
            case "rollback", "setRollbackOnly", "markRollbackOnly" ->
                transaction.doom(Errors.rollbackRequested(method.getName()));
            case "setTimeout" -> transaction.setTimeout(arguments[0] instanceof Integer seconds ? seconds : -1);
            default -> {
                return Proxies.forward(request.session().getTransaction(), method, arguments);
            }
        }
        return null;
    }

    @Override
    public String toString() {
        return "the transaction of " + request;
    }
}
