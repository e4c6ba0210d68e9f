package com.acme;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.servlet.DIFilter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import java.time.Duration;

public final class Startup implements ServletContextListener {
    private Container app;

    @Override
    public void contextInitialized(ServletContextEvent event) {
        ServletContext context = event.getServletContext();
        app = Container.builder()
                .install(new DatabaseModule(), new NotesModule())
                .add(Def.value(context.getInitParameter("jdbc-url")).named("jdbc-url"))
                .build();
        new DIFilter(app)
                .drain(Duration.ofSeconds(20))
                .onCloseError(failure -> context.log("Closing a request failed", failure))
                .register(context);
    }

    @Override
    public void contextDestroyed(ServletContextEvent event) {
        app.close();
    }
}
