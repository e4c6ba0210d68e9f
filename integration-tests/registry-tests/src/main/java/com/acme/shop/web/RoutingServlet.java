package com.acme.shop.web;

import com.acme.shop.web.Routes.Route;
import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Serves every route. It knows no controller, only the names that the routes give. */
public final class RoutingServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    private final transient Routes routes;

    public RoutingServlet(Routes routes) {
        this.routes = routes;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Route route = routes.find(request.getMethod(), request.getPathInfo()).orElse(null);
        if (route == null) {
            response.sendError(HttpServletResponse.SC_NOT_FOUND);
            return;
        }
        Container container = DI.container(request);
        Object controller = container.make(route.controller());
        Object answer = container.call(controller, route.action());

        response.setContentType("text/plain;charset=UTF-8");
        response.getWriter().print(answer);
    }
}
