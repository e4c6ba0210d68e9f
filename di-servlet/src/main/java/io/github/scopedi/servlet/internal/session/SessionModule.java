package io.github.scopedi.servlet.internal.session;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.internal.request.ServletModule;
import io.github.scopedi.spi.Tags;

/** Adds the lazy scope of sessions. */
public final class SessionModule implements DIModule {
    public static final SessionModule INSTANCE = new SessionModule();

    static final Def<SessionFinder> FINDER = Def.of(SessionFinder.class, deps -> new SessionFinder(deps.container()))
            .in(Scope.REQUEST)
            .tagged(Tags.INFRASTRUCTURE);

    private SessionModule() {}

    public static boolean isIn(Container application) {
        return application.defines(FINDER);
    }

    @Override
    public void configure(Binder binder) {
        binder.install(ServletModule.INSTANCE)
                .add(FINDER)
                .lazyScope(Scope.SESSION, deps -> deps.get(FINDER).find());
    }
}
