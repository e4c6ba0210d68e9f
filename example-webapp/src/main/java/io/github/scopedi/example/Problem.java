package io.github.scopedi.example;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTransientException;
import java.util.Objects;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A request that cannot be served, and the answer to it (RFC 9457). The cause goes to the log, never to the client. */
final class Problem extends RuntimeException {
    static final String MEDIA_TYPE = "application/problem+json";
    static final String RETRY_AFTER_SECONDS = "1";

    private static final long serialVersionUID = 1;
    private static final Logger LOG = LoggerFactory.getLogger(Problem.class);

    record Body(String title, int status, String detail) {
        Body(int status, String detail) {
            this(status == 500 ? "Internal Server Error" : HttpStatus.getMessage(status), status, detail);
        }
    }

    private final int status;

    Problem(int status, String detail) {
        this(status, detail, null);
    }

    Problem(int status, String detail, @Nullable Throwable cause) {
        super(detail, cause, false, false);
        this.status = status;
    }

    static Problem notInRange(String field, long min, long max) {
        return new Problem(400, "\"" + field + "\" must be a whole number from " + min + " to " + max + ".");
    }

    /** Looks through the causes, since the pool's exception arrives inside the container's. */
    static Problem of(Exception failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Problem problem) {
                return problem;
            }
            if (cause instanceof HttpException refusal) {
                return new Problem(refusal.getCode(), "The request is malformed.", cause);
            }
            if (cause instanceof SQLException e && passes(e)) {
                return new Problem(503, "The database is busy or down. Nothing was changed; try again.", e);
            }
        }
        return new Problem(500, "The request failed. The log has the cause, under its correlation id.", failure);
    }

    /** PostgreSQL's driver tells only by SQLSTATE: 08 is a lost connection, 40 a conflict and 57 a shutdown. */
    private static boolean passes(SQLException e) {
        return e instanceof SQLTransientException
                || e instanceof SQLNonTransientConnectionException
                || Objects.requireNonNullElse(e.getSQLState(), "").matches("(08|40|57)...");
    }

    void send(HttpServletResponse response) {
        String id = response.getHeader(CorrelationFilter.HEADER);
        if (response.isCommitted()) {
            LOG.warn("{} broke off: {}", id, String.valueOf(getCause()));
            return;
        }
        if (status == 503) {
            LOG.warn("{} found no database: {}", id, String.valueOf(getCause()));
            response.setHeader("Retry-After", RETRY_AFTER_SECONDS);
        } else if (status == 500) {
            LOG.error("{} failed", id, getCause());
        }
        try {
            response.resetBuffer();
            Json.send(response, status, new Body(status, Objects.requireNonNull(getMessage())));
        } catch (IOException e) {
            LOG.debug("{} left before its answer", id, e);
        }
    }
}
