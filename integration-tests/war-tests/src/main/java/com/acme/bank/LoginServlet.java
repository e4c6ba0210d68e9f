package com.acme.bank;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.SQLException;

@RequestScoped
public final class LoginServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    private final transient Accounts accounts;
    private final transient User user;

    @Inject
    LoginServlet(Accounts accounts, User user) {
        this.accounts = accounts;
        this.user = user;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
            throws ServletException, IOException {
        request.getRequestDispatcher("/WEB-INF/pages/login.jsp").forward(request, response);
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response)
            throws ServletException, IOException {
        String name = request.getParameter("name");
        String password = request.getParameter("password");
        try {
            if (password != null && accounts.accepts(name, password)) {
                request.changeSessionId();
                user.logIn(name);
                response.sendRedirect(request.getContextPath() + "/account/transfers");
            } else {
                request.setAttribute("error", "The name or the password is wrong.");
                doGet(request, response);
            }
        } catch (SQLException e) {
            throw new ServletException(e);
        }
    }
}
