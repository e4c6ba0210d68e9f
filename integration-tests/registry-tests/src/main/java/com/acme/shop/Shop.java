package com.acme.shop;

import com.acme.shop.web.Routes;
import com.acme.shop.web.RoutingServlet;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.registry.GenerateRegistry;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;

/** Puts the shop together. */
@GenerateRegistry
public final class Shop {
    private Shop() {}

    public static ContainerBuilder wiring() {
        return Container.builder().install(DI.servletModule()).autowire(AppRegistry.get());
    }

    public static ServletContextHandler handler(Container app, Routes routes) {
        ServletContextHandler handler = new ServletContextHandler();
        new DIFilter(app).register(handler.getServletContext());
        handler.addServlet(new RoutingServlet(routes), "/*");
        return handler;
    }
}
