package io.github.scopedi.servlet.war;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** One for each request, which takes that request's connection and neither commits nor closes it. */
@RequestScoped
public final class OrderServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    private final transient Connection connection;

    @Inject
    OrderServlet(Connection connection) {
        this.connection = connection;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        try (Statement statement = connection.createStatement()) {
            response.getWriter().print(statement.executeUpdate("insert into orders values (1)"));
        } catch (SQLException e) {
            throw new ServletException(e);
        }
        if (request.getParameter("async") != null) {
            request.startAsync().complete();
        }
    }
}
