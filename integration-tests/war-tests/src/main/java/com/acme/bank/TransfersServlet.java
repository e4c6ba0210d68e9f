package com.acme.bank;

import io.github.scopedi.RequestScoped;
import io.github.scopedi.servlet.DI;
import jakarta.inject.Inject;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.SQLException;

/** Lists the user's transfers, and takes the form for a new transfer. */
@RequestScoped
public final class TransfersServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    private final transient Accounts accounts;
    private final transient User user;

    @Inject
    TransfersServlet(Accounts accounts, User user) {
        this.accounts = accounts;
        this.user = user;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
            throws ServletException, IOException {
        try {
            request.setAttribute("balance", accounts.balanceOf(user.getName()));
            request.setAttribute("transfers", accounts.transfersOf(user.getName()));
        } catch (SQLException e) {
            throw new ServletException(e);
        }
        request.getRequestDispatcher("/WEB-INF/pages/transfers.jsp").forward(request, response);
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response)
            throws ServletException, IOException {
        try {
            accounts.transfer(
                    user.getName(), request.getParameter("recipient"), amountOf(request), request.getParameter("note"));
            response.sendRedirect(request.getContextPath() + "/account/transfers");
        } catch (RefusedException e) {
            DI.container(request).setRollbackOnly(); // undoes the debit, although the status will be 200
            request.setAttribute("error", e.getMessage());
            doGet(request, response);
        } catch (SQLException e) {
            throw new ServletException(e);
        }
    }

    private static int amountOf(HttpServletRequest request) throws RefusedException {
        try {
            return Integer.parseInt(request.getParameter("amount"));
        } catch (NumberFormatException e) {
            throw new RefusedException("The amount must be a whole number.");
        }
    }
}
