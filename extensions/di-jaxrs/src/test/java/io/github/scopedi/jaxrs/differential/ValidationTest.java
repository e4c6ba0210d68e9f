package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.RESTEASY;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Payload;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bean Validation checks the same values as without the library, and its validators see the current request. */
@Differential
@Deploys(ValidationTest.Violations.class)
class ValidationTest {
    public static class Violations implements ExceptionMapper<ConstraintViolationException> {
        @Override
        public Response toResponse(ConstraintViolationException thrown) {
            List<String> messages = thrown.getConstraintViolations().stream()
                    .map(ConstraintViolation::getMessage)
                    .sorted()
                    .toList();
            return Response.status(400)
                    .type("text/plain")
                    .entity(messages.toString())
                    .build();
        }
    }

    public static class Range {
        @Min(value = 1, message = "bean")
        @QueryParam("b")
        int from;
    }

    @Path("built-in")
    public static class BuiltIn {
        @Min(value = 1, message = "field")
        @QueryParam("f")
        int field;

        @GET
        @Size(max = 5, message = "result")
        public String get(
                @Min(value = 1, message = "parameter") @QueryParam("p") int parameter, @Valid @BeanParam Range range) {
            return field + " " + parameter + " " + range.from;
        }
    }

    @ParameterizedTest
    @CsvSource({"f=0&p=2&b=3, field", "f=1&p=0&b=3, parameter", "f=1&p=2&b=0, bean", "f=100&p=2&b=3, result"})
    @Deploys(value = BuiltIn.class, unlisted = Range.class)
    void aBuiltInConstraintIsChecked(String invalid, String violated, Site site) {
        site.get("/built-in?f=1&p=2&b=3").is(200, "1 2 3");
        site.get("/built-in?" + invalid).is(400, "[" + violated + "]");
    }

    /** The value must be the name of the request's user. A parameter's type chooses the validator. */
    @Retention(RetentionPolicy.RUNTIME)
    @Constraint(validatedBy = {ByHeaders.class, ByWiredHeaders.class, ByProvider.class, ByConstructor.class})
    public @interface Own {
        String message() default "not yours";

        Class<?>[] groups() default {};

        Class<? extends Payload>[] payload() default {};
    }

    public record Account(String owner) {}

    public record Basket(String owner) {}

    public record Card(String owner) {}

    public record Diary(String owner) {}

    public static class ByHeaders implements ConstraintValidator<Own, Account> {
        @Context
        HttpHeaders headers;

        @Override
        public boolean isValid(Account value, ConstraintValidatorContext context) {
            return value.owner().equals(headers.getHeaderString("User"));
        }
    }

    public static class ByWiredHeaders implements ConstraintValidator<Own, Basket> {
        @Context
        HttpHeaders headers;

        @Override
        public boolean isValid(Basket value, ConstraintValidatorContext context) {
            return value.owner().equals(headers.getHeaderString("User"));
        }
    }

    public static class ByProvider implements ConstraintValidator<Own, Card> {
        @Inject
        Provider<Caller> caller;

        @Override
        public boolean isValid(Card value, ConstraintValidatorContext context) {
            return value.owner().equals(caller.get().name());
        }
    }

    public static class ByConstructor implements ConstraintValidator<Own, Diary> {
        private final Provider<Caller> caller;

        @Inject
        public ByConstructor(Provider<Caller> caller) {
            this.caller = caller;
        }

        @Override
        public boolean isValid(Diary value, ConstraintValidatorContext context) {
            return value.owner().equals(caller.get().name());
        }
    }

    @Path("own")
    public static class Belongings {
        @GET
        @Path("foreign/{owner}")
        public String account(@Own @PathParam("owner") Account account) {
            return account.owner();
        }

        @GET
        @Path("context/{owner}")
        public String basket(@Own @PathParam("owner") Basket basket) {
            return basket.owner();
        }

        @GET
        @Path("field/{owner}")
        public String card(@Own @PathParam("owner") Card card) {
            return card.owner();
        }

        @GET
        @Path("constructor/{owner}")
        public String diary(@Own @PathParam("owner") Diary diary) {
            return diary.owner();
        }
    }

    /** RESTEasy alone injects nothing into a validator, and reports the validator's exception as a bad request. */
    @ParameterizedTest
    @ValueSource(strings = {"context", "field", "constructor"})
    @Deploys(
            value = Belongings.class,
            unlisted = {ByWiredHeaders.class, ByProvider.class, ByConstructor.class},
            narrowerProviders = true)
    void aValidatorInRestModuleSeesTheCurrentRequest(String validator, Site site) {
        site.get("/own/" + validator + "/ann", "User", "ann")
                .exceptAloneOn(RESTEASY, 400, "[]")
                .is(200, "ann");
        site.get("/own/" + validator + "/ann", "User", "bob")
                .exceptAloneOn(RESTEASY, 400, "[]")
                .is(400, "[not yours]");
        site.get("/own/" + validator + "/bob", "User", "bob")
                .exceptAloneOn(RESTEASY, 400, "[]")
                .is(200, "bob");
    }

    @Test
    @Deploys(Belongings.class)
    @EnabledIfSystemProperty(
            named = "jaxrs",
            matches = "JERSEY.*",
            disabledReason = "RESTEasy injects nothing into a validator")
    void aValidatorOutsideTheContainerStillSeesTheCurrentRequest(Site site) {
        site.get("/own/foreign/ann", "User", "ann").is(200, "ann");
        site.get("/own/foreign/ann", "User", "bob").is(400, "[not yours]");
    }

    @Retention(RetentionPolicy.RUNTIME)
    @Constraint(validatedBy = PrefixValidator.class)
    public @interface Prefix {
        String value();

        String message() default "needs {value}";

        Class<?>[] groups() default {};

        Class<? extends Payload>[] payload() default {};
    }

    public static class PrefixValidator implements ConstraintValidator<Prefix, String> {
        private String prefix;

        @Override
        public void initialize(Prefix constraint) {
            prefix = constraint.value();
        }

        @Override
        public boolean isValid(String value, ConstraintValidatorContext context) {
            return value.startsWith(prefix);
        }
    }

    @Path("prefixes")
    public static class Prefixes {
        @GET
        public String get(@Prefix("a") @QueryParam("x") String first, @Prefix("b") @QueryParam("y") String second) {
            return first + " " + second;
        }
    }

    @Test
    @Deploys(value = Prefixes.class, unlisted = PrefixValidator.class)
    void eachUseOfAConstraintHasItsOwnValidator(Site site) {
        site.get("/prefixes?x=a1&y=b1").is(200, "a1 b1");
        site.get("/prefixes?x=a2&y=b2").is(200, "a2 b2");
        site.get("/prefixes?x=b3&y=b3").is(400, "[needs a]");
    }
}
