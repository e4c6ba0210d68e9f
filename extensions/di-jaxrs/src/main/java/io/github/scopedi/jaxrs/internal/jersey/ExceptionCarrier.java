package io.github.scopedi.jaxrs.internal.jersey;

import static java.util.Objects.requireNonNull;

import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.util.concurrent.CompletionException;
import org.glassfish.hk2.api.MultiException;
import org.glassfish.hk2.api.ServiceLocator;
import org.glassfish.jersey.spi.ExceptionMappers;
import org.jspecify.annotations.Nullable;

/**
 * Delivers the exception of a constructor to the application's mapper. HK2 wraps whatever a descriptor throws, and
 * Jersey unwraps only a {@code WebApplicationException}. So the exception is wrapped in a {@link Wrapper}, and this
 * class is the mapper that unwraps it again.
 */
final class ExceptionCarrier implements ExceptionMapper<ExceptionCarrier.Wrapper> {
    static final class Wrapper extends WebApplicationException {
        private static final long serialVersionUID = 1L;

        private Wrapper(Throwable cause) {
            super(cause);
        }
    }

    private final ServiceLocator locator;

    ExceptionCarrier(ServiceLocator locator) {
        this.locator = locator;
    }

    RuntimeException wrap(Throwable thrown) {
        if (thrown instanceof WebApplicationException web) {
            return web;
        }
        return mapperOf(thrown) != null ? new Wrapper(thrown) : new MultiException(thrown);
    }

    /** Returns the application's exception inside the wrappers of Jersey, HK2 and this class. */
    static Throwable unwrap(Throwable thrown) {
        // On the module path, Jersey 4 does not export the package of its own wrapper.
        boolean wraps =
                thrown.getClass().getName().equals("org.glassfish.jersey.server.internal.process.MappableException")
                        || thrown instanceof MultiException
                        || thrown instanceof CompletionException
                        || thrown instanceof Wrapper;
        return wraps && thrown.getCause() != null ? unwrap(thrown.getCause()) : thrown;
    }

    @Override
    public Response toResponse(Wrapper wrapper) {
        Throwable cause = requireNonNull(wrapper.getCause());
        return requireNonNull(mapperOf(cause)).toResponse(cause);
    }

    private @Nullable ExceptionMapper<Throwable> mapperOf(Throwable thrown) {
        return locator.getService(ExceptionMappers.class).findMapping(thrown);
    }
}
