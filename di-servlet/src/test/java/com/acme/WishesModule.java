package com.acme;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.SessionScoped;
import io.github.scopedi.servlet.DI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

public final class WishesModule implements DIModule {
    @SessionScoped
    public static final class Wishes {
        public final List<String> items = new CopyOnWriteArrayList<>();
    }

    @Override
    public void configure(Binder binder) {
        binder.install(DI.sessionModule()).add(Def.wired(Wishes.class));
    }
}
