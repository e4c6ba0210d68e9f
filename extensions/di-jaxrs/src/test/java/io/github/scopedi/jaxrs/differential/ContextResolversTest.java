package io.github.scopedi.jaxrs.differential;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ContextResolver;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Providers;
import java.lang.annotation.Annotation;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** {@code Providers} finds the same context resolvers and other providers as without the library. */
@Differential
@Deploys(ContextResolversTest.Lookup.class)
class ContextResolversTest {
    public record Format(String name) {}

    public record Unit(String name) {}

    @Path("lookup")
    public static class Lookup {
        @Context
        Providers providers;

        @GET
        @Path("format")
        public String format(@QueryParam("media") String media) {
            ContextResolver<Format> resolver = providers.getContextResolver(Format.class, MediaType.valueOf(media));
            Format format = resolver == null ? null : resolver.getContext(String.class);
            return format == null ? "none" : format.name();
        }

        @GET
        @Path("unit")
        public String unit() {
            ContextResolver<Unit> resolver = providers.getContextResolver(Unit.class, MediaType.TEXT_PLAIN_TYPE);
            return resolver.getContext(Integer.class).name() + " "
                    + resolver.getContext(Double.class).name();
        }

        @GET
        @Path("mapper")
        public String mapper() {
            return providers
                    .getExceptionMapper(ArithmeticException.class)
                    .getClass()
                    .getSimpleName();
        }

        @GET
        @Path("writer")
        public String writer() {
            return providers
                    .getMessageBodyWriter(Unit.class, Unit.class, new Annotation[0], MediaType.TEXT_PLAIN_TYPE)
                    .getClass()
                    .getSimpleName();
        }
    }

    @Produces("text/csv")
    public static class Csv implements ContextResolver<Format> {
        @Override
        public Format getContext(Class<?> type) {
            return new Format("csv");
        }
    }

    @Produces("text/html")
    public static class Html implements ContextResolver<Format> {
        @Context
        HttpHeaders headers;

        @Override
        public Format getContext(Class<?> type) {
            return new Format("html for " + headers.getHeaderString("User"));
        }
    }

    @Test
    @Deploys({Csv.class, Html.class})
    void aResolverIsChosenByItsMediaTypeAndSeesTheCurrentRequest(Site site) {
        site.get("/lookup/format?media=text/csv").is(200, "csv");
        site.get("/lookup/format?media=text/html", "User", "ann").is(200, "html for ann");
        site.get("/lookup/format?media=text/html", "User", "bob").is(200, "html for bob");
        site.get("/lookup/format?media=image/png").is(200, "none");
    }

    public abstract static class OnlyFor<T> implements ContextResolver<T> {
        private final Class<?> served;
        private final T context;

        OnlyFor(Class<?> served, T context) {
            this.served = served;
            this.context = context;
        }

        @Override
        public @Nullable T getContext(Class<?> type) {
            return type == served ? context : null;
        }
    }

    public static class Pieces extends OnlyFor<Unit> {
        public Pieces() {
            super(Integer.class, new Unit("pieces"));
        }
    }

    public static class Litres extends OnlyFor<Unit> {
        public Litres() {
            super(Double.class, new Unit("litres"));
        }
    }

    @Test
    @Deploys({Pieces.class, Litres.class})
    void theResolversOfOneTypeAreAskedUntilOneHasAContext(Site site) {
        site.get("/lookup/unit").is(200, "pieces litres");
    }

    public static class SumsMapper implements ExceptionMapper<ArithmeticException> {
        @Override
        public Response toResponse(ArithmeticException thrown) {
            return Response.status(422).build();
        }
    }

    public static class UnitWriter extends TextWriter<Unit> {
        public UnitWriter() {
            super(Unit.class);
        }

        @Override
        String text(Unit unit) {
            return unit.name();
        }
    }

    @Test
    @Deploys({SumsMapper.class, UnitWriter.class})
    void aProviderThatIsLookedUpHasItsOwnClass(Site site) {
        site.get("/lookup/mapper").is(200, "SumsMapper");
        site.get("/lookup/writer").is(200, "UnitWriter");
    }
}
