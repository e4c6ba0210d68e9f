package io.github.scopedi.servlet;

import io.github.scopedi.servlet.internal.inspector.InspectorPage;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/**
 * A page that shows the application's container: its definitions by scope, their dependency graph, and the number of
 * open containers. The page creates no object, shows no value, runs no script and loads no other resource.
 *
 * <p>If a {@link io.github.scopedi.monitor.Monitor} is installed, the page also lists the open containers with their
 * labels and the objects that they hold, and the objects that took longest to create. The page shows no stack traces.
 *
 * <p>The page shows a whole graph of up to 1,000 definitions and 4,000 dependencies. For a larger graph, the page shows
 * one definition and its direct neighbours, and has a search for choosing that definition.
 *
 * <p>The servlet is not mapped by default. It has no login, so restrict it to people who may know the application's
 * structure. With a monitor, those people also see the paths of other users' requests, and a path can contain a secret.
 */
public final class DIInspectorServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    /** Creates a servlet for the container that {@link DI#application} returns. */
    public DIInspectorServlet() {}

    /** Serves {@code GET} and {@code HEAD}, and refuses any other method with status 405. */
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
            throws ServletException, IOException {
        if (request.getMethod().equals("GET") || request.getMethod().equals("HEAD")) {
            super.service(request, response);
        } else {
            response.setHeader("Allow", "GET, HEAD");
            response.setStatus(HttpServletResponse.SC_METHOD_NOT_ALLOWED);
        }
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String page = InspectorPage.render(DI.application(getServletContext()), request.getQueryString());
        response.setContentType("text/html;charset=UTF-8");
        response.setHeader("Cache-Control", "no-store");
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'");
        response.getWriter().write(page);
    }
}
