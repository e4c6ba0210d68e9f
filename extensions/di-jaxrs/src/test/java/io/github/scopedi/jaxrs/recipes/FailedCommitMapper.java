package io.github.scopedi.jaxrs.recipes;

import io.github.scopedi.DIException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.sql.SQLException;
import java.util.Objects;
import java.util.stream.Stream;

/** Responds with 409 if a commit has violated a constraint. */
public class FailedCommitMapper implements ExceptionMapper<DIException> {
    @Override
    public Response toResponse(DIException failure) {
        boolean isConflict = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(cause -> cause instanceof SQLException sql
                        && String.valueOf(sql.getSQLState()).startsWith("23"));
        return Response.status(isConflict ? 409 : 500).build();
    }
}
