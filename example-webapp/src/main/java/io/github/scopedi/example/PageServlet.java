package io.github.scopedi.example;

import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/** Serves the files of the page that {@link RouteFilter} lets through. They may load nothing from elsewhere. */
@SuppressWarnings("serial")
@Singleton
final class PageServlet extends HttpServlet {
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String name = request.getServletPath().equals("/") ? "/index.html" : request.getServletPath();
        response.setContentType(getServletContext().getMimeType(name) + ";charset=utf-8");
        response.setHeader("Content-Security-Policy", "default-src 'self'; img-src data:; frame-ancestors 'none'");
        try (InputStream file = Objects.requireNonNull(getClass().getResourceAsStream("/page" + name), name)) {
            file.transferTo(response.getOutputStream());
        }
    }
}
