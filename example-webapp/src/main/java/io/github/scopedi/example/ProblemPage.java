package io.github.scopedi.example;

import io.github.scopedi.Container;
import io.github.scopedi.jdbc.CommitInDoubtException;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.servlet.DI;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTransientException;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends every error as RFC 9457 says: the exceptions of servlets, failed commits, and Jetty's own refusals. */
final class ProblemPage implements Request.Handler {
    private static final Logger LOG = LoggerFactory.getLogger(ProblemPage.class);

    private record Body(String title, int status, String detail) {}

    @Override
    public boolean handle(Request request, Response response, Callback callback) {
        HttpFields.Mutable headers = response.getHeaders();
        String id = (String) request.getAttribute(LedgerServer.CORRELATION_ID);
        if (request.getAttribute(DI.REQUEST_ATTRIBUTE) instanceof Container container) {
            container.close(); // Rolls back now, or a client that does not read its error would keep the locks.
        }
        Throwable failure = (Throwable) request.getAttribute(ErrorHandler.ERROR_EXCEPTION);
        Problem problem =
                explain(failure, response.getStatus(), request.getMethod().equals("POST"));
        if (problem.status == 500) {
            LOG.error("{} failed", id, failure);
        } else if (problem.status == 503) {
            headers.put("Retry-After", "1");
            if (problem.getCause() instanceof SQLException e) {
                LOG.warn("{} found no database: {}", id, e.toString());
            }
        }
        response.setStatus(problem.status);
        headers.put(LedgerServer.CORRELATION_ID, id).put("Content-Type", "application/problem+json");
        headers.put("Cache-Control", "no-store").put("X-Content-Type-Options", "nosniff");
        String title = problem.status == 500 ? "Internal Server Error" : HttpStatus.getMessage(problem.status);
        byte[] body = Json.MAPPER.writeValueAsBytes(new Body(title, problem.status, problem.detail));
        response.write(true, ByteBuffer.wrap(body), callback);
        return true;
    }

    /** Looks through the causes, since what a constructor or the pool throws arrives inside the container's exception. */
    private static Problem explain(@Nullable Throwable failure, int status, boolean writes) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Problem problem) {
                return problem;
            }
            if (cause instanceof CommitInDoubtException && writes) {
                return new Problem(500, "The change may or may not have been stored. Check before you repeat it.");
            }
            if (cause instanceof SQLException e && isTemporary(e)) {
                return new Problem(503, "The database is busy or down. Nothing was changed; try again.", e);
            }
        }
        return switch (status) {
            case 400 -> new Problem(400, "The request is malformed.");
            case 500 -> new Problem(500, "The request failed. The log has the cause, under its correlation id.");
            default -> new Problem(status, "The server cannot serve this request.");
        };
    }

    /** SQL state 08 is a lost connection, 40 is a conflict, and 57 and 70 are an ended statement or session. */
    private static boolean isTemporary(SQLException e) {
        return e instanceof SQLTransientException
                || e instanceof SQLNonTransientConnectionException
                || String.valueOf(e.getSQLState()).matches("(08|40|57|70)...")
                || JdbcModule.canRetry(e);
    }
}
