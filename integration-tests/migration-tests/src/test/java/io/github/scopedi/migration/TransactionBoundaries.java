package io.github.scopedi.migration;

import com.acme.books.Deliveries;
import com.acme.books.Logins;
import com.acme.books.StoredDeliveries;
import com.acme.books.StoredLogins;
import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Provides;
import io.github.scopedi.UnitOfWork;

/** Gives the bookshop's two {@code @Transactional} methods their own transactions again. */
final class TransactionBoundaries implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.add(Def.wired(StoredLogins.class), Def.wired(StoredDeliveries.class));
    }

    @Provides
    Logins logins(UnitOfWork unitOfWork) {
        return (name, password) ->
                unitOfWork.call(unit -> unit.get(StoredLogins.class).attempt(name, password));
    }

    @Provides
    Deliveries deliveries(UnitOfWork unitOfWork) {
        return message ->
                unitOfWork.run(unit -> unit.get(StoredDeliveries.class).receive(message));
    }
}
