package io.github.scopedi.jaxrs.suite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Def;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.jaxrs.app.Work;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.Priority;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NameBinding;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.MessageBodyWriter;
import jakarta.ws.rs.ext.ParamConverter;
import jakarta.ws.rs.ext.ParamConverterProvider;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.net.http.HttpResponse;
import java.security.Principal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The container creates providers, which keep their priorities, bindings and types. */
@ParameterizedClass(name = "listed {0}")
@ValueSource(
        strings = {
            "by Rest.module alone",
            "by the application too, before DIFeature",
            "by the application too, after DIFeature"
        })
class ProvidersTest {
    private static RestSite site;

    @NameBinding
    @Retention(RetentionPolicy.RUNTIME)
    public @interface Secured {}

    /** This class is not a provider, but can abort the request. */
    record Guard(ContainerRequestContext request) {
        void admit(String user) {
            if (user == null) {
                request.abortWith(Response.status(401).entity("who?").build());
                return;
            }
            SecurityContext anonymous = request.getSecurityContext();
            request.setSecurityContext((SecurityContext) Proxy.newProxyInstance(
                    Guard.class.getClassLoader(),
                    new Class<?>[] {SecurityContext.class},
                    (proxy, method, arguments) -> method.getName().equals("getUserPrincipal")
                            ? (Principal) () -> user
                            : method.invoke(anonymous, arguments)));
        }
    }

    @Secured
    @RequestScoped
    @Priority(Priorities.AUTHENTICATION)
    public record Login(Work work, Guard guard, HttpHeaders headers) implements ContainerRequestFilter, AutoCloseable {
        @Override
        public void filter(ContainerRequestContext request) {
            work.note("login");
            guard.admit(headers.getHeaderString("User"));
        }

        @Override
        public void close() {
            work.note("login closed");
        }
    }

    @PreMatching
    @RequestScoped
    public record First(Work work) implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            work.note("first");
        }
    }

    @Priority(1)
    public record Second(Provider<Work> work) implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            work.get().note("second");
        }
    }

    /** A singleton with two contracts. */
    public static final class Last implements ContainerRequestFilter, ContainerResponseFilter, AutoCloseable {
        final List<String> life = new CopyOnWriteArrayList<>();

        @Inject
        Provider<Work> work;

        @Context
        ResourceInfo resource;

        @PostConstruct
        void start() {
            life.add("started " + (resource != null));
        }

        @Override
        public void filter(ContainerRequestContext request) {
            work.get().note("last before " + resource.getResourceMethod().getName());
        }

        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            work.get().note("last after");
        }

        @Override
        public void close() {
            life.add("closed");
        }
    }

    @RequestScoped
    public record OwnMapper(Work work) implements ExceptionMapper<ArithmeticException> {
        @Override
        public Response toResponse(ArithmeticException thrown) {
            return Response.status(422).entity("sums of " + work.owner).build();
        }
    }

    public record Money(int cents) {}

    @Produces("text/money")
    public record MoneyWriter(@Named("currency") String currency) implements MessageBodyWriter<Money> {
        @Override
        public boolean isWriteable(Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
            return type == Money.class;
        }

        @Override
        public void writeTo(
                Money money,
                Class<?> type,
                Type generic,
                Annotation[] annotations,
                MediaType media,
                MultivaluedMap<String, Object> headers,
                OutputStream out)
                throws IOException {
            out.write((money.cents() + " " + currency).getBytes(UTF_8));
        }
    }

    public record MoneyParameters(@Named("currency") String currency)
            implements ParamConverterProvider, ParamConverter<Money> {
        @Override
        @SuppressWarnings("unchecked") // T is Money
        public <T> ParamConverter<T> getConverter(Class<T> type, Type generic, Annotation[] annotations) {
            return type == Money.class ? (ParamConverter<T>) this : null;
        }

        @Override
        public Money fromString(String text) {
            return new Money(Integer.parseInt(text.replace(currency, "")));
        }

        @Override
        public String toString(Money money) {
            return money.cents() + currency;
        }
    }

    public record Stamping(@Named("currency") String currency) implements Feature {
        @Override
        public boolean configure(FeatureContext context) {
            context.register(new ContainerResponseFilter() {
                @Override
                public void filter(ContainerRequestContext request, ContainerResponseContext response) {
                    response.getHeaders().add("Currency", currency);
                }
            });
            return true;
        }
    }

    @Path("bank")
    public record Bank(Work work, SecurityContext security) {
        @GET
        @Path("open")
        public String open() {
            return work.note("open");
        }

        @GET
        @Path("vault")
        @Secured
        public String vault() {
            return work.note(security.getUserPrincipal().getName());
        }

        @GET
        @Path("divide")
        @Produces("text/money")
        public Money divide(@QueryParam("sum") Money sum, @QueryParam("by") int by) {
            return new Money(sum.cents() / by);
        }
    }

    private static final List<Class<?>> ALL = List.of(
            Last.class,
            Login.class,
            Second.class,
            First.class,
            OwnMapper.class,
            MoneyWriter.class,
            MoneyParameters.class,
            Bank.class);

    @Parameter
    String listing;

    @BeforeParameterizedClassInvocation
    static void start(String listing) throws Exception {
        List<Class<?>> listed = new ArrayList<>(listing.equals("by Rest.module alone") ? List.of() : ALL);
        listed.add(listing.endsWith("before DIFeature") ? listed.size() : 0, DIFeature.class);
        site = new RestSite(
                RestSite.container(
                        Rest.module(ALL.toArray(Class<?>[]::new)),
                        Rest.module(Stamping.class),
                        binder -> binder.add(
                                Def.wired(Guard.class), Def.value("EUR").named("currency"))),
                RestSite.Listing.of(listed));
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        Last last = site.application.get(Last.class);
        site.close();
        assertThat(last.life).containsExactly("started true", "closed");
    }

    @BeforeEach
    void forget() {
        site.awaitIdle();
        site.works.takeAll();
    }

    @Test
    void filtersRunOnceEachInTheirOrderAndOnlyWhereTheyAreBound() {
        assertThat(site.get("/bank/open")).isEqualTo("200 open");
        assertThat(site.onlyWork().story())
                .containsExactly(
                        "first", "second", "last before open", "open", "last after", Work.COMMITTED, Work.CLOSED);
    }

    @Test
    void aResourceSeesTheSecurityContextThatAFilterHasSet() {
        for (String user : List.of("ann", "bob")) {
            assertThat(site.get("/bank/vault", "User", user)).isEqualTo("200 " + user);
            assertThat(site.onlyWork().story())
                    .containsExactly(
                            "first",
                            "second",
                            "login",
                            "last before vault",
                            user,
                            "last after",
                            Work.COMMITTED,
                            "login closed",
                            Work.CLOSED);
        }
    }

    @Test
    void anInjectedRequestContextCanAbort() {
        assertThat(site.get("/bank/vault")).isEqualTo("401 who?");
        assertThat(site.onlyWork().story())
                .containsExactly("first", "second", "login", "last after", "login closed", Work.CLOSED);
    }

    @Test
    void convertersWritersFeaturesAndAMapperOfEachRequestHaveTheirObjects() {
        HttpResponse<String> response = site.client.get("/bank/divide?sum=10EUR&by=2");

        assertThat(response.body()).isEqualTo("5 EUR");
        assertThat(response.headers().allValues("Currency")).containsExactly("EUR");
        assertThat(site.get("/bank/divide?sum=10EUR&by=0&id=7")).isEqualTo("422 sums of 7");
    }
}
