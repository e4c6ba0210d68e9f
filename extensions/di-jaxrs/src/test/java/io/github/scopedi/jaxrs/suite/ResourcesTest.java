package io.github.scopedi.jaxrs.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Assisted;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.SessionScoped;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.jaxrs.app.Conflict;
import io.github.scopedi.jaxrs.app.Work;
import io.github.scopedi.jaxrs.app.Works;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.site.Browser;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ResourceContext;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The container creates resources, and the JAX-RS implementation provides the values of their JAX-RS members. */
class ResourcesTest {
    private static RestSite site;

    @Path("members/{name}")
    public static final class Members {
        @Inject
        Work work;

        @PathParam("name")
        String name;

        @QueryParam("n")
        @DefaultValue("1")
        int number;

        @HeaderParam("Absent")
        String absent;

        @Context
        Request request;

        private UriInfo uri;
        private String atStart;

        @Context
        void setUri(UriInfo given) {
            work.note("set");
            uri = given;
        }

        @PostConstruct
        void start() {
            name = name.toUpperCase(Locale.ROOT);
            atStart = work.note("started") + " " + number + " " + absent + " " + request.getMethod() + " "
                    + uri.getPathParameters().getFirst("name");
        }

        @PreDestroy
        void stop() {
            work.note("stopped");
        }

        @GET
        public String get(@QueryParam("n") String ofMethod) {
            return name + " " + atStart + " " + ofMethod;
        }
    }

    @Path("parameters/{name}")
    public record Parameters(
            Work work,
            @PathParam("name") String name,
            @QueryParam("n") List<Integer> numbers,
            @HeaderParam("Color") @DefaultValue("red") String color,
            @Context Request request,
            @Context Works works) {
        @GET
        public String get() {
            return work.owner + " " + name + " " + numbers + " " + color + " " + request.getMethod() + " "
                    + (works != null);
        }
    }

    /** This class is not a resource, but has JAX-RS members. */
    static final class Caller {
        @Inject
        HttpHeaders headers;

        @Context
        UriInfo uri;

        @HeaderParam("Color")
        String color;
    }

    @Path("contexts")
    public record Contexts(
            UriInfo uri,
            @Context HttpHeaders headers,
            SecurityContext security,
            @Context ContainerRequestContext request,
            Caller caller,
            ExecutorService executor) {
        @GET
        public void get(@Suspended AsyncResponse response) {
            executor.execute(() -> response.resume(String.join(
                    " ",
                    uri.getRequestUri().getQuery(),
                    headers.getHeaderString("Color"),
                    String.valueOf(security.isSecure()),
                    request.getMethod(),
                    caller.headers.getHeaderString("Color"),
                    caller.uri.getRequestUri().getQuery(),
                    caller.color)));
        }
    }

    @Path("singleton")
    @Singleton
    public static final class Single {
        private final AtomicInteger calls = new AtomicInteger();
        private final UriInfo uri;

        @Context
        HttpServletRequest servletRequest;

        @Context
        Request request;

        @Inject
        Single(@Context UriInfo uri) {
            this.uri = uri;
        }

        @GET
        public String get() {
            return calls.incrementAndGet() + " " + uri.getRequestUri().getQuery() + " "
                    + servletRequest.getQueryString() + " " + request.getMethod();
        }
    }

    @Path("shop")
    public record Shop(Provider<Item> item, @Context ResourceContext resources, Item.Factory factory) {
        @Path("class/{item}")
        public Class<Item> byClass() {
            return Item.class;
        }

        @Path("context/{item}")
        public Item byContext() {
            return resources.getResource(Item.class);
        }

        @Path("provider/{item}")
        public Item byProvider() {
            return item.get();
        }

        @Path("factory/{item}")
        public Item.Priced byFactory() {
            return factory.priced(5);
        }
    }

    public static final class Item implements AutoCloseable {
        private final Work work;

        @PathParam("item")
        String name;

        @Inject
        Item(Work work) {
            this.work = work;
        }

        @GET
        public String get() {
            return name + " of " + work.owner;
        }

        @Override
        public void close() {
            work.note("item closed");
        }

        interface Factory {
            Priced priced(int price);
        }

        public record Priced(
                @Assisted int price, @PathParam("item") String name, Item item) {
            @GET
            public String get() {
                return name + " of " + item.work.owner;
            }
        }
    }

    @Path("factory")
    public static final class OfFactory {
        private final String greeting;

        @QueryParam("name")
        String name;

        OfFactory(String greeting) {
            this.greeting = greeting;
        }

        @GET
        public String get() {
            return greeting + " " + name;
        }
    }

    @Path("interface")
    public interface Api {
        @GET
        String get(@QueryParam("name") String name);
    }

    public record Implementation(Work work) implements Api {
        @Override
        public String get(String name) {
            return name + " of " + work.owner;
        }
    }

    public static final class Paging {
        @Inject
        Work work;

        @QueryParam("page")
        int page;
    }

    @Path("bean")
    public static final class WithBean {
        @GET
        public String get(@BeanParam Paging paging) {
            return paging.page + " of " + paging.work.owner;
        }
    }

    @Path("refusing")
    public static final class Refusing {
        @Inject
        Refusing(Work work, @QueryParam("status") int status) {
            work.note("used");
            if (status == 500) {
                throw new IllegalStateException("unmapped");
            }
            throw status == 409
                    ? new Conflict(status)
                    : new WebApplicationException(
                            Response.status(status).entity("own").build());
        }

        @GET
        public String get() {
            return "created";
        }
    }

    /** A servlet filter asks for this object before JAX-RS has received the request. */
    @Path("early")
    public static final class Early {
        @QueryParam("name")
        String name;

        @Inject
        UriInfo uri;

        @GET
        public String get() {
            return name + " " + uri.getRequestUri().getQuery();
        }
    }

    @Path("kept")
    public record Kept(SecurityContext security, UriInfo uri) {
        static final AtomicReference<Kept> LAST = new AtomicReference<>();

        @GET
        public String get() {
            LAST.set(this);
            return "kept";
        }
    }

    @Path("visits")
    @SessionScoped
    public static final class Visits {
        private final AtomicInteger count = new AtomicInteger();

        @Context
        UriInfo uri;

        @GET
        public String get() {
            return count.incrementAndGet() + " " + uri.getRequestUri().getQuery();
        }
    }

    public static final class Ahead implements Filter {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            DI.get(request, Early.class);
            chain.doFilter(request, response);
        }
    }

    static DIModule module() {
        return binder -> binder.install(
                        Rest.module(
                                Members.class,
                                Parameters.class,
                                Contexts.class,
                                Single.class,
                                Shop.class,
                                Item.class,
                                OfFactory.class),
                        Rest.module(
                                Item.class,
                                Api.class,
                                WithBean.class,
                                Paging.class,
                                Refusing.class,
                                Early.class,
                                Kept.class,
                                Conflict.Mapper.class),
                        DI.web().filter("/api/early", Ahead.class))
                .bind(Api.class, Implementation.class)
                .add(
                        Def.value("a setting").named("setting"),
                        Def.wired(Caller.class),
                        Def.assisted(Item.Factory.class),
                        Def.of(OfFactory.class, deps -> new OfFactory("hello")).in(Scope.REQUEST));
    }

    @BeforeAll
    static void start() throws Exception {
        site = RestSite.of(module());
    }

    @AfterAll
    static void stop() throws IOException {
        site.close();
    }

    @BeforeEach
    void forget() {
        site.awaitIdle();
        site.works.takeAll();
    }

    @Test
    void theClassPathHasOnlyTheImplementationThatTheBuildNames() {
        assertThat(System.getProperty("java.class.path"))
                .contains(Jaxrs.CURRENT.jar)
                .doesNotContain(Jaxrs.CURRENT.isJersey() ? "resteasy-core" : "jersey-server");
    }

    @Test
    void jaxrsMembersAreInjectedOnceBeforePostConstructAndTheResourceIsStoppedOnce() {
        assertThat(site.get("/members/ann?n=5")).isEqualTo("200 ANN started 5 null GET ann 5");
        assertThat(site.onlyWork().story()).containsExactly("set", "started", Work.COMMITTED, "stopped", Work.CLOSED);
    }

    @Test
    void aConstructorTakesJaxrsParametersBesideTheContainersObjects() {
        assertThat(site.get("/parameters/ann?id=7&n=1&n=2")).isEqualTo("200 7 ann [1, 2] red GET true");
        assertThat(site.get("/parameters/bob?id=8", "Color", "blue")).isEqualTo("200 8 bob [] blue GET true");
    }

    @Test
    void theFourContextsReachAnyRequestObjectAndWorkOnAnotherThread() {
        assertThat(site.get("/contexts?q", "Color", "blue")).isEqualTo("200 q blue false GET blue q blue");
    }

    @Test
    void aSingletonsContextsFollowTheCurrentRequest() {
        assertThat(site.get("/singleton?a")).isEqualTo("200 1 a a GET");
        assertThat(site.get("/singleton?b")).isEqualTo("200 2 b b GET");
    }

    @ParameterizedTest
    @ValueSource(strings = {"class", "context", "provider", "factory"})
    void theContainerCreatesASubResourceHoweverItIsLocated(String way) {
        assertThat(site.get("/shop/" + way + "/pen?id=7")).isEqualTo("200 pen of 7");
        assertThat(site.onlyWork().story()).containsExactly(Work.COMMITTED, "item closed", Work.CLOSED);
    }

    @ParameterizedTest
    @CsvSource({
        "factory?name=ann, hello ann",
        "interface?name=ann&id=7, ann of 7",
        "bean?page=3&id=7, 3 of 7",
        "early?name=ann, ann name=ann"
    })
    void jaxrsMembersAreInjectedHoweverTheObjectIsCreated(String path, String body) {
        assertThat(site.get("/" + path)).isEqualTo("200 " + body);
    }

    @ParameterizedTest
    @CsvSource({"409, mapped for 7, failed", "403, own, failed", "303, own, committed"})
    void aConstructorsOwnExceptionReachesTheMappersAsItself(int status, String body, String outcome) {
        assertThat(site.get("/refusing?id=7&status=" + status)).isEqualTo(status + " " + body);
        assertThat(site.onlyWork().story()).containsExactly("used", outcome, Work.CLOSED);
    }

    @Test
    void aConstructorsExceptionWithoutAMapperIsA500() {
        assertThat(site.get("/refusing?status=500")).startsWith("500");
        assertThat(site.onlyWork().failure())
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("unmapped");
    }

    @Test
    void aContextThatIsKeptNeverShowsAnotherRequest() {
        assertThat(site.get("/kept?mine")).isEqualTo("200 kept");
        Kept kept = Kept.LAST.get();
        site.awaitIdle();
        site.get("/singleton/other?theirs");

        assertThat(kept.uri().getRequestUri().getQuery()).isEqualTo("mine");
        assertThatThrownBy(kept.security()::getUserPrincipal).hasMessageContaining("closed");
    }

    @Test
    void aResourceCanBeSessionScoped() throws Exception {
        try (RestSite own = RestSite.of(DI.sessionModule(), Rest.module(Visits.class))) {
            Browser ann = new Browser(own.client);
            assertThat(List.of(ann.get("/visits?a"), new Browser(own.client).get("/visits?b"), ann.get("/visits?c")))
                    .containsExactly("1 a", "1 b", "2 c");
        }
    }

    @Test
    void verifyNeedsNoRunningJaxrsApplication() {
        try (Container alone = RestSite.container(module())) {
            alone.verify();
            assertThat(alone.openSubContainers()).isZero();
        }
    }
}
