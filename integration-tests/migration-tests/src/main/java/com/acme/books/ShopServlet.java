package com.acme.books;

import com.google.inject.Inject;
import com.google.inject.Provider;
import com.google.inject.Singleton;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

@Singleton
public class ShopServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Inject
    private transient Till till;

    @Inject
    private transient Provider<Stock> stock;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        response.setContentType("text/plain;charset=UTF-8");
        switch (request.getRequestURI()) {
            case "/buy" -> {
                for (String title : request.getParameterValues("title")) {
                    till.add(title, 2);
                }
                request.getRequestDispatcher("/receipt").forward(request, response);
            }
            case "/receipt" -> response.getWriter().print(till.receipt());
            case "/sell" -> response.getWriter().print(stock.get().sell());
            default -> response.sendError(HttpServletResponse.SC_NOT_FOUND);
        }
    }
}
