package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.RESTEASY;
import static io.github.scopedi.jaxrs.differential.Implementation.either;

import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.MatrixParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A {@code @BeanParam} object is injected in each position, whether or not its class is in {@code Rest.module}. */
@Differential
class BeanParamsTest {
    public static class Paging {
        @QueryParam("page")
        @DefaultValue("1")
        int page;

        @Context
        HttpHeaders headers;

        private String order;

        @MatrixParam("order")
        public void setOrder(String order) {
            this.order = order;
        }

        @Override
        public String toString() {
            return page + " " + order + " " + headers.getHeaderString("User");
        }
    }

    public static class WiredPaging extends Paging {}

    @Path("field")
    public static class InField {
        @BeanParam
        Paging unknown;

        @BeanParam
        WiredPaging wired;

        @GET
        public String get() {
            return unknown + ", " + wired;
        }
    }

    @Path("inherited")
    public static class Inherited extends InField {}

    @Path("setter")
    public static class InSetter {
        private Paging unknown;
        private Paging wired;

        @BeanParam
        public void setUnknown(Paging paging) {
            unknown = paging;
        }

        @BeanParam
        public void setWired(WiredPaging paging) {
            wired = paging;
        }

        @GET
        public String get() {
            return unknown + ", " + wired;
        }
    }

    @Path("constructor")
    public static class InConstructor {
        private final String text;

        public InConstructor(@BeanParam Paging unknown, @BeanParam WiredPaging wired) {
            text = unknown + ", " + wired;
        }

        @GET
        public String get() {
            return text;
        }
    }

    @Path("method")
    public static class InMethod {
        @GET
        public String get(@BeanParam Paging unknown, @BeanParam WiredPaging wired) {
            return unknown + ", " + wired;
        }
    }

    @Path("interface")
    public interface Api {
        @GET
        String get(@BeanParam Paging unknown, @BeanParam WiredPaging wired);
    }

    public static class Implemented implements Api {
        @Override
        public String get(Paging unknown, WiredPaging wired) {
            return unknown + ", " + wired;
        }
    }

    @Path("nested")
    public static class Nesting {
        @GET
        public String get(@BeanParam Both both) {
            return both.unknown + ", " + both.wired;
        }
    }

    public static class Both {
        @BeanParam
        Paging unknown;

        @BeanParam
        WiredPaging wired;
    }

    @ParameterizedTest
    @ValueSource(strings = {"field", "inherited", "setter", "method", "interface", "nested"})
    @Deploys(
            value = {InField.class, Inherited.class, InSetter.class, InMethod.class, Implemented.class, Nesting.class},
            unlisted = {WiredPaging.class, Both.class})
    void aBeanHasTheValuesOfItsOwnRequest(String position, Site site) {
        site.get("/" + position + ";order=up?page=2", "User", "ann").is(200, "2 up ann, 2 up ann");
        site.get("/" + position, "User", "bob").is(200, "1 null bob, 1 null bob");
        site.get("/" + position + "?page=x").hasStatus(404);
    }

    @Test
    @Deploys(value = InConstructor.class, unlisted = WiredPaging.class, refusedBy = RESTEASY)
    void aConstructorTakesBeans(Site site) {
        aBeanHasTheValuesOfItsOwnRequest("constructor", site);
    }

    public abstract static class Searching<B> {
        @BeanParam
        B criteria;

        @GET
        public String get() {
            return String.valueOf(criteria);
        }
    }

    @Path("generic")
    public static class Generic extends Searching<Paging> {}

    @Test
    @Deploys(Generic.class)
    void aBeanFieldOfAGenericBaseClassHasTheSubclassesType(Site site) {
        site.get("/generic?page=2", "User", "ann").is(200, "2 null ann");
    }

    @Path("twice")
    public static class Twice {
        @GET
        public String get(@BeanParam WiredPaging first, @BeanParam WiredPaging second) {
            first.page++;
            return first.page + " " + second.page;
        }
    }

    @Test
    @Deploys(value = Twice.class, unlisted = WiredPaging.class)
    void twoParametersOfOneClassShareAnObjectOnlyOnJersey(Site site) {
        site.get("/twice?page=2").is(200, either("3 3", "3 2"));
    }

    public static class Immutable {
        final String query;

        public Immutable(@QueryParam("q") String query) {
            this.query = query;
        }
    }

    @Path("immutable")
    public static class OfImmutable {
        @GET
        public String get(@BeanParam Immutable bean) {
            return bean.query;
        }
    }

    @Test
    @Deploys(value = OfImmutable.class, unlisted = Immutable.class, refusedBy = RESTEASY)
    void aBeanCanTakeItsValuesInItsConstructor(Site site) {
        site.get("/immutable?q=1").is(200, "1");
    }

    public static class Personal {
        @Inject
        Caller caller;

        @QueryParam("q")
        String query;
    }

    @Path("personal")
    public static class OfPersonal {
        @GET
        public String get(@BeanParam Personal bean) {
            return (bean.caller == null ? "nobody" : bean.caller.name()) + " " + bean.query;
        }
    }

    @Test
    @Deploys(value = OfPersonal.class, unlisted = Personal.class)
    void aBeanHasItsDependencies(Site site) {
        site.get("/personal?q=1", "User", "ann")
                .exceptAloneOn(RESTEASY, 200, "nobody 1")
                .is(200, "ann 1");
    }
}
