package io.github.scopedi.migration;

import com.acme.books.Deliveries;
import com.acme.books.Logins;
import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.UnitOfWork;

/** Gives the two {@code @Transactional} methods the transaction of their own that guice-persist gave them. */
final class TransactionBoundaries implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.decorate(Logins.class, (logins, deps) -> {
            UnitOfWork unitOfWork = deps.get(UnitOfWork.class);
            return (name, password) -> unitOfWork.call(unit -> logins.attempt(name, password));
        });
        binder.decorate(Deliveries.class, (deliveries, deps) -> {
            UnitOfWork unitOfWork = deps.get(UnitOfWork.class);
            return message -> unitOfWork.run(unit -> deliveries.receive(message));
        });
    }
}
