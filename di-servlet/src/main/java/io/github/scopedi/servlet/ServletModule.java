package io.github.scopedi.servlet;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Declares the request and the response as objects that the filter supplies. */
final class ServletModule implements DIModule {
    static final ServletModule INSTANCE = new ServletModule();
    static final Def<HttpServletRequest> REQUEST = Def.supplied(HttpServletRequest.class);
    static final Def<HttpServletResponse> RESPONSE = Def.supplied(HttpServletResponse.class);

    private ServletModule() {}

    @Override
    public void configure(Binder binder) {
        binder.add(REQUEST, RESPONSE);
    }

    /** Whether the definition is in force: the module is installed, and no override has replaced it. */
    static boolean awaits(Container application, Def<?> definition) {
        return application.definitions().contains(definition)
                || application
                        .parent()
                        .map(parent -> awaits(parent, definition))
                        .orElse(false);
    }
}
