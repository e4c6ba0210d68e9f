package io.github.scopedi.junit.test;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.Scope;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** An application whose pool and transaction record in a journal how they end. */
final class ShopModule implements DIModule {
    static final List<String> JOURNAL = new CopyOnWriteArrayList<>();

    interface Mailer {
        String send(String text);
    }

    static final class Transaction {}

    @RequestScoped
    record Signup(Mailer mailer, Transaction transaction) {}

    @Singleton
    record Till(Provider<Transaction> transaction) {}

    @Override
    public void configure(Binder binder) {
        binder.allowNarrowerProviders();
        binder.add(Def.wired(Signup.class), Def.wired(Till.class), Def.of(Mailer.class, deps -> text -> "real"));
        binder.add(Def.of(deps -> new Object())
                .named("pool")
                .eager()
                .onFailure((pool, cause) -> JOURNAL.add("app failed"))
                .closeWith(pool -> JOURNAL.add("app closed")));
        binder.add(Def.of(Transaction.class, deps -> new Transaction())
                .in(Scope.REQUEST)
                .eager()
                .onSuccess(transaction -> JOURNAL.add("committed"))
                .onFailure((transaction, cause) -> JOURNAL.add("request failed: " + cause.getMessage()))
                .closeWith(transaction -> JOURNAL.add("request closed")));
    }
}
