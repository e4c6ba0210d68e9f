package com.acme;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.servlet.DI;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

public final class NotesModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.install(DI.web().serve("/notes", NotesServlet.class));
        binder.add(
                Def.wired(Notes.class),
                Def.of(ExecutorService.class, deps -> Executors.newFixedThreadPool(4))
                        .named("workers"));
    }
}
