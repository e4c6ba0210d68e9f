package io.github.scopedi.servlet.site;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Serves the handlers that a test has added, and the error page. */
final class Routes extends HttpServlet {
    static final String PREFIX = "/do";
    static final String ERROR_PAGE = "/error";

    private static final long serialVersionUID = 1L;

    private final transient Map<String, Handler> handlers = new ConcurrentHashMap<>();
    private final AtomicInteger count = new AtomicInteger();

    String add(Handler handler) {
        String path = "/" + count.incrementAndGet();
        handlers.put(path, handler);
        return PREFIX + path;
    }

    void onError(Handler handler) {
        handlers.put(ERROR_PAGE, handler);
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
            throws ServletException, IOException {
        try {
            handlers.get(pathOf(request)).handle(request, response);
        } catch (ServletException | IOException | RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new ServletException(e);
        }
    }

    private static String pathOf(HttpServletRequest request) {
        Object included = request.getAttribute(RequestDispatcher.INCLUDE_PATH_INFO);
        String path = request.getDispatcherType() == DispatcherType.INCLUDE ? (String) included : request.getPathInfo();
        // Jetty leaves the servlet path on the path of a cross-context include.
        return path == null || request.getDispatcherType() == DispatcherType.ERROR
                ? ERROR_PAGE
                : path.substring(path.lastIndexOf('/'));
    }
}
