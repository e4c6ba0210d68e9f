package io.github.scopedi.jaxrs.app;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;

/** The application's own exception. */
public final class Conflict extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;

    public Conflict(int status) {
        super("conflict");
        this.status = status;
    }

    /** A singleton that uses the request's work, on whichever thread the mapper is called. */
    public static final class Mapper implements ExceptionMapper<Conflict> {
        private final Provider<Work> work;

        @Inject
        Mapper(Provider<Work> work) {
            this.work = work;
        }

        @Override
        public Response toResponse(Conflict conflict) {
            return Response.status(conflict.status)
                    .type(MediaType.TEXT_PLAIN)
                    .entity("mapped for " + work.get().owner)
                    .build();
        }
    }
}
