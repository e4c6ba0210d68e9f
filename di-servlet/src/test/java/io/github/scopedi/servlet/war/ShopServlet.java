package io.github.scopedi.servlet.war;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.stream.Stream;

public final class ShopServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        if (request.getDispatcherType() == DispatcherType.INCLUDE) {
            request.setAttribute("included", DI.get(request, Visit.class).describe());
            return;
        }
        PrintWriter out = response.getWriter();
        switch (request.getPathInfo()) {
            case "/plain" -> out.print(DI.get(request, Visit.class).describe());
            case "/async" -> request.startAsync().dispatch("/plain");
            case "/throw" ->
                throw new IllegalStateException(DI.get(request, Visit.class).describe());
            case "/linger" ->
                out.print(DI.container(request).subContainer().get(Visit.class).describe());
            case "/greet" -> out.print(DI.get(request, Reception.class).greet());
            case "/greet-async" -> request.startAsync().dispatch("/greet");
            case "/closed" -> out.print(DI.get(request, "closed"));
            case "/own-copy" ->
                out.print(Stream.of(DIFilter.class, Container.class, getClass())
                        .allMatch(type ->
                                type.getClassLoader().equals(getServletContext().getClassLoader())));
            case "/initialized" -> out.print(getServletContext().getAttribute("initialized"));
            case "/record" -> out.print(new Basket(new Item()).equals(new Basket(new Item())));
            case "/include-other" -> {
                for (int i = 0; i < Integer.parseInt(request.getParameter("times")); i++) {
                    request.removeAttribute("included");
                    getServletContext()
                            .getContext("/other")
                            .getRequestDispatcher("/plain")
                            .include(request, response);
                    out.print(request.getAttribute("included") + ", ");
                }
                out.print(DI.get(request, Visit.class).describe());
            }
            default -> response.sendError(404);
        }
    }

    private record Item() {}

    private record Basket(Item item) {}
}
