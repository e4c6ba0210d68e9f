package io.github.scopedi.jaxrs.differential;

import jakarta.annotation.Priority;
import jakarta.ws.rs.CookieParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Cookie;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.PathSegment;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ParamConverter;
import jakarta.ws.rs.ext.ParamConverterProvider;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Fields and constructor parameters take every type that the implementation converts, with or without a converter. */
@Differential
class ParameterTypesTest {
    public enum Size {
        SMALL,
        LARGE
    }

    public record ByConstructor(String text) {}

    public record ByValueOf(int number) {
        public static ByValueOf valueOf(String text) {
            if (text.equals("teapot")) {
                throw new WebApplicationException(
                        Response.status(418).entity("teapot").build());
            }
            return new ByValueOf(text.length());
        }
    }

    public record ByFromString(int number) {
        public static ByFromString fromString(String text) {
            return new ByFromString(-text.length());
        }
    }

    @Path("primitives")
    public static class Primitives {
        @QueryParam("n")
        int number;

        @QueryParam("n")
        Long boxed;

        @QueryParam("b")
        boolean flag;

        @QueryParam("d")
        @DefaultValue("0.5")
        double share;

        @GET
        public String get() {
            return number + " " + boxed + " " + flag + " " + share;
        }
    }

    @Test
    @Deploys(Primitives.class)
    void aPrimitiveHasItsValueOrItsZero(Site site) {
        site.get("/primitives?n=3&b=true&d=1.5").is(200, "3 3 true 1.5");
        site.get("/primitives").is(200, "0 null false 0.5");
        site.get("/primitives?n=x").hasStatus(404);
    }

    @Path("own")
    public record OwnTypes(
            @QueryParam("size") Size size,
            @QueryParam("t") ByConstructor first,
            @QueryParam("t") ByValueOf second,
            @QueryParam("t") ByFromString third) {
        @GET
        public String get() {
            return size + " " + first.text() + " " + second.number() + " " + third.number();
        }
    }

    @Path("types")
    public static class Types {
        @QueryParam("size")
        Size size;

        @QueryParam("t")
        ByConstructor first;

        @QueryParam("t")
        ByValueOf second;

        private final ByFromString third;

        public Types(@QueryParam("t") ByFromString third) {
            this.third = third;
        }

        @GET
        public String get() {
            return size + " " + first.text() + " " + second.number() + " " + third.number();
        }
    }

    @Test
    @Deploys(Types.class)
    void anEnumAConstructorValueOfAndFromStringConvertAValue(Site site) {
        site.get("/types?size=LARGE&t=abc").is(200, "LARGE abc 3 -3");
        site.get("/types?size=HUGE&t=abc").hasStatus(404);
    }

    @Test
    @Deploys(Types.class)
    void aConversionsWebApplicationExceptionGivesItsResponse(Site site) {
        site.get("/types?t=teapot").is(418, "teapot");
    }

    @Test
    @Deploys(OwnTypes.class)
    void aRecordsComponentsAreParameters(Site site) {
        site.get("/own?size=SMALL&t=ab")
                .exceptAloneOn(Implementation.CURRENT, 500)
                .is(200, "SMALL ab 2 -2");
    }

    @Path("collections")
    public static class Many {
        @QueryParam("n")
        Set<Integer> set;

        @QueryParam("n")
        SortedSet<Integer> sorted;

        @QueryParam("n")
        String[] array;

        @GET
        public String get() {
            return set.size() + " " + sorted + " " + Arrays.toString(array);
        }
    }

    @Test
    @Deploys(Many.class)
    void setsAndArraysHaveEveryValue(Site site) {
        site.get("/collections?n=3&n=1&n=3").is(200, "2 [1, 3] [3, 1, 3]");
        site.get("/collections").is(200, "0 [] []");
    }

    @Path("special/{segment}/{rest: .+}")
    public static class Special {
        @PathParam("segment")
        PathSegment segment;

        @PathParam("rest")
        List<PathSegment> rest;

        @CookieParam("c")
        Cookie cookie;

        @GET
        public String get() {
            return segment.getPath() + segment.getMatrixParameters() + " " + rest.size() + " " + cookie.getName() + "="
                    + cookie.getValue();
        }
    }

    @Test
    @Deploys(Special.class)
    void pathSegmentsAndCookiesAreGivenWhole(Site site) {
        site.get("/special/a;m=1/b/c", "Cookie", "c=v").is(200, "a{m=[1]} 2 c=v");
    }

    @Path("initial")
    public static class Initialised {
        @QueryParam("q")
        String text = "initial";

        @GET
        public String get() {
            return String.valueOf(text);
        }
    }

    @Test
    @Deploys(Initialised.class)
    void anAbsentValueReplacesAFieldsInitialValue(Site site) {
        site.get("/initial").is(200, "null");
        site.get("/initial?q=").is(200, "");
    }

    public record Money(String text, String converter) {}

    @Retention(RetentionPolicy.RUNTIME)
    public @interface Shouted {}

    /** Converts {@link Money}, and any {@link Shouted} string. */
    @Priority(10)
    public static class Converters implements ParamConverterProvider {
        @Context
        HttpHeaders headers;

        @Override
        public <T> @Nullable ParamConverter<T> getConverter(Class<T> type, Type generic, Annotation[] annotations) {
            boolean shouted = Stream.of(annotations).anyMatch(Shouted.class::isInstance);
            if (type != Money.class && !shouted) {
                return null;
            }
            return new ParamConverter<>() {
                @Override
                public @Nullable T fromString(@Nullable String text) {
                    return text == null ? null : type.cast(shouted ? text.toUpperCase(Locale.ROOT) : money(text));
                }

                @Override
                public String toString(T value) {
                    return value.toString();
                }
            };
        }

        private Money money(String text) {
            return new Money(
                    Integer.parseInt(text) + " " + headers.getHeaderString("Currency"),
                    getClass().getSimpleName());
        }
    }

    @Priority(20)
    public static class LaterConverters extends Converters {}

    @Path("money")
    public static class Prices {
        @QueryParam("m")
        Money inField;

        @QueryParam("m")
        List<Money> inList;

        private final Money inConstructor;

        public Prices(@QueryParam("m") Money money) {
            this.inConstructor = money;
        }

        @GET
        public String get(@QueryParam("m") Money inMethod) {
            return Stream.of(inField, inList.get(0), inConstructor, inMethod)
                    .map(Money::text)
                    .toList()
                    .toString();
        }

        @GET
        @Path("converter")
        public String converter() {
            return inField.converter();
        }
    }

    @Test
    @Deploys({Converters.class, Prices.class})
    void aConverterServesEveryPositionAndSeesTheCurrentRequest(Site site) {
        site.get("/money?m=1", "Currency", "EUR").is(200, "[1 EUR, 1 EUR, 1 EUR, 1 EUR]");
        site.get("/money?m=2", "Currency", "USD").is(200, "[2 USD, 2 USD, 2 USD, 2 USD]");
        site.get("/money?m=x").hasStatus(404);
    }

    @Test
    @Deploys({LaterConverters.class, Converters.class, Prices.class})
    void priorityDecidesBetweenConverters(Site site) {
        site.get("/money/converter?m=1").is(200, "Converters");
    }

    @Path("shouted")
    public static class Shouting {
        @Shouted
        @QueryParam("q")
        String inField;

        private final String inConstructor;
        private String inSetter;

        public Shouting(@Shouted @QueryParam("q") String text) {
            this.inConstructor = text;
        }

        @Shouted
        @QueryParam("q")
        public void setText(String text) {
            inSetter = text;
        }

        @GET
        public String get(@QueryParam("q") String unmarked) {
            return inField + " " + inConstructor + " " + inSetter + " " + unmarked;
        }
    }

    @Test
    @Deploys({Converters.class, Shouting.class})
    void aConverterSeesTheOtherAnnotationsOfAMember(Site site) {
        site.get("/shouted?q=a").is(200, "A A A a");
    }
}
