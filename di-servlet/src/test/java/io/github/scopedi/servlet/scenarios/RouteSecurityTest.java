package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.DIListener;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Registration;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.ServletSecurityElement;
import jakarta.servlet.annotation.HttpConstraint;
import jakarta.servlet.annotation.HttpMethodConstraint;
import jakarta.servlet.annotation.ServletSecurity;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpRequest;
import java.security.Principal;
import java.util.Base64;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A route admits the same users as a plain servlet that has the same annotation and the same {@code web.xml}. */
@ParameterizedClass(name = "{0}, {1}")
@MethodSource("bothWays")
@SuppressWarnings("serial") // no servlet here is ever stored
class RouteSecurityTest extends OnOwnServer {
    public static class Page extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) {}
    }

    @ServletSecurity(@HttpConstraint(rolesAllowed = "*"))
    public static final class ForStar extends Page {}

    @ServletSecurity(@HttpConstraint(rolesAllowed = "**"))
    public static final class ForAnyUser extends Page {}

    @ServletSecurity(@HttpConstraint(rolesAllowed = "admin"))
    public static final class ForAdmins extends Page {}

    private static final Map<String, Class<? extends Page>> SERVLETS = Map.of(
            "/star", ForStar.class,
            "/any", ForAnyUser.class,
            "/shop/*", ForAdmins.class,
            "*.do", ForAdmins.class,
            "/staff/boss", ForAdmins.class,
            "/same", ForAdmins.class);

    private static final String SECURITY = constraint("/shop/public/*", null)
            + constraint("/shop/till", "clerk")
            + constraint("/staff/*", "clerk")
            + constraint("/same", "clerk")
            + constraint("*.pdf", null)
            + "<login-config><auth-method>BASIC</auth-method><realm-name>users</realm-name></login-config>"
            + "<security-role><role-name>admin</role-name></security-role>"
            + "<security-role><role-name>clerk</role-name></security-role>";

    private static final List<String> PATHS = List.of(
            "/star",
            "/any",
            "/shop/a",
            "/shop/a.pdf",
            "/shop/public",
            "/shop/public/a",
            "/shop/publicity",
            "/shop/till",
            "/a.do",
            "/staff/a.do",
            "/staff/boss",
            "/same");

    public static final class AsRoutes implements DIModule {
        @Override
        public void configure(Binder binder) {
            SERVLETS.forEach((pattern, type) -> binder.install(DI.web().serve(pattern, type)));
        }
    }

    public static final class AsPlainServlets implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            SERVLETS.forEach((pattern, type) -> {
                ServletRegistration.Dynamic servlet = event.getServletContext().addServlet(pattern, new Page());
                servlet.addMapping(pattern);
                servlet.setServletSecurity(new ServletSecurityElement(type.getAnnotation(ServletSecurity.class)));
            });
        }
    }

    static Stream<Arguments> bothWays() {
        return RoutesTest.bothWays();
    }

    private static String constraint(String pattern, String role) {
        return "<security-constraint><web-resource-collection><web-resource-name>pages</web-resource-name><url-pattern>"
                + pattern + "</url-pattern></web-resource-collection>"
                + (role == null ? "" : "<auth-constraint><role-name>" + role + "</role-name></auth-constraint>")
                + "</security-constraint>";
    }

    private static String listener(Class<?> type) {
        return "<listener><listener-class>" + type.getName() + "</listener-class></listener>";
    }

    /** Returns, for each path, the statuses for nobody, a user without a role, a clerk and an administrator. */
    private Map<String, String> statusesIn(String contextPath) {
        Client client = new Client(server, contextPath);
        Map<String, String> statuses = new LinkedHashMap<>();
        for (String path : PATHS) {
            statuses.put(
                    path,
                    Stream.of("", "guest", "clerk", "admin")
                            .map(user -> String.valueOf(status(client, path, user)))
                            .collect(Collectors.joining(" ")));
        }
        return statuses;
    }

    private static int status(Client client, String path, String user) {
        HttpRequest.Builder request = HttpRequest.newBuilder(client.uri(path));
        if (!user.isEmpty()) {
            request.header(
                    "Authorization",
                    "Basic " + Base64.getEncoder().encodeToString((user + ":" + user).getBytes(UTF_8)));
        }
        return awaited(client.send(request)).statusCode();
    }

    @Test
    void aRouteAdmitsTheSameUsersAsAPlainServlet() throws Exception {
        server.addUsers(
                Map.of("guest", new String[0], "clerk", new String[] {"clerk"}, "admin", new String[] {"admin"}));
        server.deploy(WebApp.of("/plain", listener(AsPlainServlets.class) + SECURITY, (classes, context) -> {}));
        String declared = registration.webXml("di", Map.of("modules", AsRoutes.class.getName()))
                + (registration.isWebXml() ? listener(DIListener.class) : "");
        server.deploy(WebApp.of("/routes", declared + SECURITY, (classes, context) -> {
            if (!registration.isWebXml()) {
                new DIFilter(Container.builder().install(new AsRoutes()).build()).register(context);
            }
        }));

        Map<String, String> statuses = statusesIn("/routes");

        assertThat(statuses).isEqualTo(statusesIn("/plain"));
        assertThat(statuses.get("/star")).startsWith(engine == Engine.TOMCAT_9 ? "403 403" : "401 403");
        assertThat(statuses)
                .containsEntry("/shop/a", "401 403 403 200")
                .containsEntry("/shop/public/a", "200 200 200 200")
                .containsEntry("/shop/till", "401 403 200 403")
                .containsEntry("/staff/boss", "401 403 403 200")
                .containsEntry("/same", "401 403 200 403");
        assertThat(Logs.messagesOfLibrary()).singleElement().asString().contains("\"/same\"");
    }

    @ServletSecurity(
            httpMethodConstraints =
                    @HttpMethodConstraint(
                            value = "GET",
                            transportGuarantee = ServletSecurity.TransportGuarantee.CONFIDENTIAL))
    public static final class OnlyOverTls extends Page {}

    public static final class UnusualRoutes implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.install(DI.web()
                    .serve("", ForAdmins.class)
                    .serve("/shop/*", ForAdmins.class)
                    .serve("*.do", ForAdmins.class)
                    .serve("/members/*", ForStar.class)
                    .serve("/tls", OnlyOverTls.class));
        }
    }

    private Client deployUnusualRoutes(String security) throws Exception {
        return deployUnusualRoutes(security, "<security-role><role-name>admin</role-name></security-role>");
    }

    private Client deployUnusualRoutes(String security, String roles) throws Exception {
        server.addUsers(Map.of("guest", new String[0], "admin", new String[] {"admin"}));
        String declared = registration.webXml("di", Map.of("modules", UnusualRoutes.class.getName()))
                + (registration.isWebXml() ? listener(DIListener.class) : "")
                + security
                + "<login-config><auth-method>BASIC</auth-method><realm-name>users</realm-name></login-config>"
                + roles;
        server.deploy(WebApp.of("/routes", declared, (classes, context) -> {
            if (!registration.isWebXml()) {
                new DIFilter(Container.builder().install(new UnusualRoutes()).build()).register(context);
            }
        }));
        return new Client(server, "/routes");
    }

    @Test
    void aRouteKeepsItsConstraintWhereTheServerOverlooksIt() throws Exception {
        Client client = deployUnusualRoutes(constraint("*.pdf", null));

        assertThat(List.of("/", "/shop/a.pdf", "/tls"))
                .allSatisfy(path ->
                        assertThat(status(client, path, "guest")).as(path).isNotEqualTo(200));
        assertThat(status(client, "/", "admin")).isEqualTo(200);
    }

    @Test
    void theRouteAtTheContextRootStaysProtectedIfWebXmlProtectsThatPatternToo() throws Exception {
        Client client = deployUnusualRoutes(constraint("", "admin"));

        assertThat(status(client, "/", "")).isIn(401, 403);
        assertThat(status(client, "/", "guest")).isEqualTo(403);
        assertThat(status(client, "/", "admin")).isEqualTo(200);
    }

    @Test
    void aStarAdmitsNoUserWithoutARoleInAnApplicationThatDeclaresNoRoles() throws Exception {
        Client client = deployUnusualRoutes("", "");

        assertThat(status(client, "/members/a", "")).isIn(401, 403);
        assertThat(status(client, "/members/a", "guest")).isEqualTo(403);
    }

    @Test
    void aConstraintForAllPathsThatHidesTheConstraintOfARouteIsLogged() throws Exception {
        Client client = deployUnusualRoutes(constraint("/*", null));

        assertThat(status(client, "/shop/a", "guest")).isEqualTo(403);
        assertThat(Logs.messagesOfLibrary()).singleElement().asString().contains("\"*.do\"", "\"/*\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"<http-method>TRACE</http-method>", "<http-method-omission>GET</http-method-omission>"})
    void aBetterPatternThatCoversOnlyOtherMethodsDoesNotOpenARoute(String methods) throws Exception {
        String security = (constraint("/*", "admin")
                        + constraint("/shop/files/*", "admin")
                        + constraint("/members/files/*", "admin"))
                .replace("</url-pattern>", "</url-pattern>" + methods);
        Client client = deployUnusualRoutes(security);

        for (String path : List.of("/a.do", "/shop/files/a", "/members/files/a")) {
            assertThat(status(client, path, "")).as(path).isIn(401, 403);
            assertThat(status(client, path, "guest")).as(path).isEqualTo(403);
            assertThat(status(client, path, "admin")).as(path).isEqualTo(200);
        }
    }

    @Test
    void aFilterCanLogTheUserInIfJettysSecurityHandlerHasNoWayToDoSo() throws Exception {
        assumeTrue(engine.isJetty() && registration == Registration.REGISTER);
        server.deploy(WebApp.of("/routes", "", (classes, context) -> {
            context.addFilter(
                            "login",
                            (request, response, chain) ->
                                    chain.doFilter(asGuest((HttpServletRequest) request), response))
                    .addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST), false, "/*");
            new DIFilter(Container.builder().install(new AsRoutes()).build()).register(context);
        }));
        Client client = new Client(server, "/routes");

        assertThat(Stream.of("/any", "/star", "/shop/a").map(path -> status(client, path, "")))
                .containsExactly(200, 403, 403);
    }

    @Test
    void withoutASecurityHandlerAStarStillAdmitsNoUserWithoutARole() throws Exception {
        assumeTrue(engine.isJetty() && registration == Registration.REGISTER);
        org.eclipse.jetty.server.Server jetty =
                new org.eclipse.jetty.server.Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        jetty.setHandler(engine.embeddedJettyContext((classes, context) -> {
            context.addFilter(
                            "login",
                            (request, response, chain) ->
                                    chain.doFilter(asGuest((HttpServletRequest) request), response))
                    .addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST), false, "/*");
            new DIFilter(Container.builder().install(new AsRoutes()).build()).register(context);
        }));
        jetty.start();
        try {
            Client client = new Client(jetty.getURI().getPort(), "");

            assertThat(Stream.of("/any", "/star", "/shop/a").map(path -> status(client, path, "")))
                    .containsExactly(200, 403, 403);
        } finally {
            jetty.stop();
        }
    }

    private static HttpServletRequest asGuest(HttpServletRequest request) {
        return new HttpServletRequestWrapper(request) {
            @Override
            public Principal getUserPrincipal() {
                return () -> "guest";
            }
        };
    }
}
