package com.acme;

import io.github.scopedi.Container;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.servlet.DI;
import jakarta.inject.Inject;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.SQLException;
import java.util.concurrent.ExecutorService;

@RequestScoped
public final class NotesServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    private final transient Notes notes;

    @Inject
    NotesServlet(Notes notes) {
        this.notes = notes;
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws ServletException {
        try {
            for (String text : request.getParameterValues("text")) {
                notes.add(text);
            }
            response.setStatus(201);
        } catch (SQLException e) {
            throw new ServletException(e);
        }
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) {

        AsyncContext async = request.startAsync();
        Container work = DI.container(request).subContainer();
        work.get(ExecutorService.class).execute(() -> {
            try (work) {
                int count = notes.count();
                async.getResponse().getWriter().print(count);
            } catch (SQLException | IOException e) {
                log("Counting failed", e);
                ((HttpServletResponse) async.getResponse()).setStatus(500);
            } finally {
                async.complete();
            }
        });
    }
}
