package com.acme.javalin;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import org.slf4j.LoggerFactory;

/** Gives each of Javalin's requests a container. */
public final class ScopedJavalin {
    private ScopedJavalin() {}

    public static void install(JavalinConfig config, Container app) {
        config.jetty.modifyServletContextHandler(handler -> new DIFilter(app).register(handler.getServletContext()));
        config.events.serverStopped(app::close);

        config.router.handlerWrapper(endpoint -> ctx -> {
            try {
                endpoint.handler.handle(ctx);
            } catch (Throwable thrown) {
                fail(ctx, thrown);
                throw thrown;
            }
        });
        // A future fails after its handler has returned.
        config.routes.exception(Exception.class, (thrown, ctx) -> {
            fail(ctx, thrown);
            LoggerFactory.getLogger(ScopedJavalin.class).error("{} failed", ctx.path(), thrown);
            ctx.status(500).result("Server Error");
        });
    }

    public static void fail(Context ctx, Throwable thrown) {
        if (!(thrown instanceof HttpResponseException answer && answer.getStatus() < 400)) {
            DI.container(ctx.req()).fail(thrown);
        }
    }
}
