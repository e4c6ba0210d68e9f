package io.github.scopedi.example;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Hands a request to its route, and turns whatever that throws into a {@link Problem}. */
final class Router extends HttpServlet {
    private static final long serialVersionUID = 1;
    private static final Pattern ID = Pattern.compile("(?<=/)[0-9]{1,18}(?=/|$)");

    private final transient List<Route> routes;

    Router(List<Route> routes) {
        this.routes = List.copyOf(routes);
    }

    /** The number that stands in the request's path where its route has {@code {id}}. */
    static long id(HttpServletRequest request) {
        Matcher id = ID.matcher(request.getServletPath());
        if (!id.find()) {
            throw new Problem(404, "There is nothing at this path.");
        }
        return Long.parseLong(id.group());
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) {
        response.setHeader("Cache-Control", "no-store");
        response.setHeader("X-Content-Type-Options", "nosniff");
        try {
            find(request, response).handler().handle(request, response);
        } catch (IOException | SQLException | RuntimeException e) {
            Problem.of(e).send(response);
        }
    }

    private Route find(HttpServletRequest request, HttpServletResponse response) {
        String path = ID.matcher(request.getServletPath()).replaceFirst("{id}");
        String method = request.getMethod().equals("HEAD") ? "GET" : request.getMethod();
        StringJoiner allowed = new StringJoiner(", ");
        for (Route route : routes) {
            if (route.path().equals(path)) {
                if (route.method().equals(method)) {
                    return route;
                }
                allowed.add(route.method().equals("GET") ? "GET, HEAD" : route.method());
            }
        }
        if (allowed.length() == 0) {
            throw new Problem(404, "There is nothing at this path.");
        }
        response.setHeader("Allow", allowed.toString());
        throw new Problem(405, "This path takes " + allowed + ".");
    }
}
