package io.github.scopedi.jaxrs.internal.jersey;

import static java.util.Objects.requireNonNull;

import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import org.glassfish.hk2.api.MultiException;
import org.glassfish.hk2.api.ServiceLocator;
import org.glassfish.jersey.spi.ExceptionMappers;
import org.jspecify.annotations.Nullable;

/**
 * Takes a constructor's exception to its mapper. HK2 wraps all that a descriptor throws, and Jersey unwraps nothing of that but a
 * {@code WebApplicationException}. So it travels inside one.
 */
final class Smuggler implements ExceptionMapper<Smuggler.Parcel> {
    static final class Parcel extends WebApplicationException {
        private static final long serialVersionUID = 1L;

        private Parcel(Throwable content) {
            super(content);
        }
    }

    private final ServiceLocator locator;

    Smuggler(ServiceLocator locator) {
        this.locator = locator;
    }

    RuntimeException pack(Throwable thrown) {
        if (thrown instanceof WebApplicationException passes) {
            return passes;
        }
        return mapperOf(thrown) != null ? new Parcel(thrown) : new MultiException(thrown);
    }

    @Override
    public Response toResponse(Parcel parcel) {
        Throwable content = requireNonNull(parcel.getCause());
        return requireNonNull(mapperOf(content)).toResponse(content);
    }

    private @Nullable ExceptionMapper<Throwable> mapperOf(Throwable thrown) {
        return locator.getService(ExceptionMappers.class).findMapping(thrown);
    }
}
