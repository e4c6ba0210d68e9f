package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Declares the request and the response as objects that the filter supplies. */
public final class ServletModule implements DIModule {
    public static final ServletModule INSTANCE = new ServletModule();
    static final Def<HttpServletRequest> REQUEST = Def.supplied(HttpServletRequest.class);
    static final Def<HttpServletResponse> RESPONSE = Def.supplied(HttpServletResponse.class);

    private ServletModule() {}

    public static boolean isIn(Container application) {
        return application.defines(REQUEST);
    }

    /**
     * Throws {@link IllegalStateException} if the request has ended, and {@code DIException} if the container cannot
     * provide the injected request.
     */
    public static void requireRunning(Resolver request) {
        request.get(HttpServletRequest.class).getMethod();
    }

    @Override
    public void configure(Binder binder) {
        binder.add(REQUEST, RESPONSE);
    }
}
