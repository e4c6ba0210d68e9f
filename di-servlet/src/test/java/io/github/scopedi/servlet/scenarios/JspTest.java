package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Rows;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JSP pages, on each server that has its JSP support on the class path. The same pages also run without the filter. */
@Tag("system")
@ParameterizedClass(name = "{0}", allowZeroInvocations = true)
@MethodSource("serversWithJsp")
public class JspTest {
    private static final String DEBIT = "<% " + JspTest.class.getName() + ".write(request, \"debit\"); %>";
    private static final String CREDIT = DEBIT.replace("debit", "credit");
    private static final String THROW = "<% if (true) throw new IllegalStateException(\"no funds\"); %>";
    private static final String TO_PLAIN = "<%@ page errorPage=\"/plain.jsp\" %>";

    private static final Map<String, String> PAGES = Map.ofEntries(
            Map.entry("plain.jsp", "nothing was saved"),
            Map.entry("marked.jsp", "<%@ page isErrorPage=\"true\" %>sorry: <%= exception.getMessage() %>"),
            Map.entry("static.html", "nothing was saved"),
            Map.entry("writing.jsp", CREDIT + "nothing was saved"),
            Map.entry("redirecting.jsp", "<% response.sendRedirect(\"plain.jsp\"); %>"),
            Map.entry("toPlain.jsp", TO_PLAIN + DEBIT + "paid" + THROW),
            Map.entry("toMarked.jsp", "<%@ page errorPage=\"marked.jsp\" %>" + DEBIT + THROW),
            Map.entry("toStatic.jsp", "<%@ page errorPage=\"static.html\" %>" + DEBIT + THROW),
            Map.entry("toWriting.jsp", "<%@ page errorPage=\"writing.jsp\" %>" + DEBIT + THROW),
            Map.entry("toRedirecting.jsp", "<%@ page errorPage=\"redirecting.jsp\" %>" + DEBIT + THROW),
            Map.entry("includesPlain.jsp", "before<jsp:include page=\"toPlain.jsp\"/>after" + CREDIT),
            Map.entry("includesMarked.jsp", "before<jsp:include page=\"toMarked.jsp\"/>after" + CREDIT),
            Map.entry("throwing.jsp", DEBIT + THROW),
            Map.entry("includesThrowing.jsp", TO_PLAIN + "before<jsp:include page=\"throwing.jsp\"/>after"),
            Map.entry("forwards.jsp", "<jsp:forward page=\"toPlain.jsp\"/>"),
            Map.entry("flushesFirst.jsp", TO_PLAIN + "before<% out.flush(); %>" + DEBIT + THROW),
            Map.entry("flushesBetween.jsp", TO_PLAIN + DEBIT + "before<% out.flush(); %>" + CREDIT + THROW),
            Map.entry("succeeds.jsp", TO_PLAIN + DEBIT + "paid"),
            Map.entry("user.jsp", "${user.name} ${user == user} [${nobody}] [${absent}] ${Integer.MAX_VALUE > 0}"),
            Map.entry("attribute.jsp", "${user}"),
            Map.entry("assigns.jsp", "${user = 'assigned'; user}"),
            Map.entry("tag.jsp", "<%@ taglib prefix=\"t\" tagdir=\"/WEB-INF/tags\" %><t:name/>"),
            Map.entry("WEB-INF/tags/name.tag", "${user.name}"),
            Map.entry("broken.jsp", "${broken}"));

    private static final List<String> OUTCOMES = new CopyOnWriteArrayList<>();

    private static Server server;
    private static Site filtered;
    private static Site bare;

    @Parameter
    Engine engine;

    /** An object of each request, for expressions. */
    public static final class User {
        private final String name;

        User(String name) {
            this.name = name;
        }

        public String getName() {
            return name;
        }
    }

    /** The named definitions that the pages use. */
    public static final class Named implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.install(DI.elModule())
                    .add(
                            Def.of(deps -> new User(
                                            deps.get(HttpServletRequest.class).getQueryString()))
                                    .named("user")
                                    .in(Scope.REQUEST),
                            Def.of(String.class, deps -> null).nullable().named("absent"),
                            Def.of(deps -> deps.get("undefined")).named("broken"),
                            Def.of(deps -> new Object())
                                    .named("outcome")
                                    .in(Scope.REQUEST)
                                    .onFailure((object, cause) -> OUTCOMES.add("failure: " + cause.getMessage())));
        }
    }

    /** Called by the pages. Without the filter, there is nothing to write to. */
    public static void write(ServletRequest request, String row) {
        if (request.getServletContext().getAttribute(DI.APPLICATION_ATTRIBUTE) != null) {
            DI.get(request, Rows.class).write(row);
            DI.get(request, "outcome");
            DI.container(request).afterSuccess(() -> OUTCOMES.add("success"));
        }
    }

    static Stream<Engine> serversWithJsp() {
        return Engine.available().filter(Engine::hasJsp);
    }

    @BeforeParameterizedClassInvocation
    static void start(Engine engine) throws Exception {
        server = engine.start();
        filtered = deploy(engine, new Setup(Registration.SHORT_WEB_XML));
        bare = deploy(engine, new Setup(Registration.NONE).at("/bare"));
    }

    private static Site deploy(Engine engine, Setup setup) throws Exception {
        PAGES.forEach(setup::file);
        return setup.module(Rows.Module.class)
                .module(Named.class)
                .then(engine::addJsp)
                .then(engine::addFileServlet)
                .deployOn(server);
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        server.close();
    }

    @BeforeEach
    void forgetEarlierTests() {
        filtered.awaitIdle();
        filtered.reset();
        bare.reset();
        WithRows.stored(filtered).clear();
        OUTCOMES.clear();
        Logs.clear();
    }

    private static String describe(HttpResponse<String> response) {
        return Stream.of("Content-Type", "Content-Length", "Transfer-Encoding")
                        .map(response.headers()::allValues)
                        .toList()
                + " " + response.statusCode() + " " + response.body();
    }

    private static void assertRolledBackAndLogged() {
        filtered.awaitIdle();
        assertThat(WithRows.stored(filtered)).isEmpty();
        assertThat(OUTCOMES).singleElement().asString().startsWith("failure").contains("no funds");
        assertThat(Logs.messagesOfLibrary())
                .singleElement()
                .asString()
                .contains("WARNING", "shows its errorPage", "rolled back")
                .doesNotContain("is stored");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/toPlain.jsp",
                "/toMarked.jsp",
                "/toStatic.jsp",
                "/toWriting.jsp",
                "/toRedirecting.jsp",
                "/includesPlain.jsp",
                "/includesMarked.jsp",
                "/includesThrowing.jsp",
                "/forwards.jsp",
                "/flushesFirst.jsp"
            })
    void aPageThatShowsItsErrorPageStoresNothingAndRespondsAsWithoutTheFilter(String page) {
        HttpResponse<String> expected = bare.client().get(page);

        assertThat(describe(filtered.client().get(page))).isEqualTo(describe(expected));
        assertRolledBackAndLogged();
    }

    @Test
    void aServletThatIncludesTheFailingPageStoresNothing() {
        List<String> responses = Stream.of(bare, filtered)
                .map(site -> describe(site.call((request, response) -> {
                    write(request, "servlet");
                    request.getRequestDispatcher("/toMarked.jsp").include(request, response);
                })))
                .toList();

        assertThat(responses.get(1)).isEqualTo(responses.get(0)).contains("sorry: no funds");
        assertRolledBackAndLogged();
    }

    @Test
    void aWrapperThatKeepsItsOwnAttributesDoesNotHideTheFailure() {
        HttpResponse<String> reply = filtered.call((request, response) -> request.getRequestDispatcher("/toPlain.jsp")
                .forward(
                        new HttpServletRequestWrapper(request) {
                            private final Map<String, Object> own = new HashMap<>();

                            @Override
                            public void setAttribute(String name, Object value) {
                                own.put(name, value);
                            }

                            @Override
                            public Object getAttribute(String name) {
                                return own.containsKey(name) ? own.get(name) : super.getAttribute(name);
                            }
                        },
                        response));

        assertThat(reply.body()).isEqualTo("nothing was saved");
        assertRolledBackAndLogged();
    }

    @Test
    void workThatAFlushHasCommittedIsNamedInTheWarning() {
        assertThat(describe(filtered.client().get("/flushesBetween.jsp")))
                .isEqualTo(describe(bare.client().get("/flushesBetween.jsp")));

        filtered.awaitIdle();
        assertThat(WithRows.stored(filtered)).containsExactly("debit");
        assertThat(Logs.messagesOfLibrary()).singleElement().asString().contains("earlier work is stored");
    }

    @Test
    void aPageThatDoesNotThrowCommits() {
        assertThat(filtered.client().get("/succeeds.jsp").body()).isEqualTo("paid");

        eventually(() -> assertThat(OUTCOMES).containsExactly("success"));
        assertThat(WithRows.stored(filtered)).containsExactly("debit");
        assertThat(Logs.messagesOfLibrary()).isEmpty();
    }

    @Test
    void anExpressionFindsTheRequestsObjectByNameInAPageAndInATagFile() {
        assertThat(filtered.client().get("/user.jsp?ann").body()).isEqualTo("ann true [] [] true");
        assertThat(filtered.client().get("/tag.jsp?bob").body()).isEqualTo("bob");
    }

    @Test
    void anAttributeOfAnyScopeWinsOverTheDefinition() {
        assertThat(filtered.client().get("/assigns.jsp").body()).isEqualTo("assigned");
        assertThat(filtered.call((request, response) -> {
                            request.setAttribute("user", "of the request");
                            request.getRequestDispatcher("/attribute.jsp").forward(request, response);
                        })
                        .body())
                .isEqualTo("of the request");
        assertThat(filtered.call((request, response) -> {
                            request.getSession().setAttribute("user", "of the session");
                            request.getRequestDispatcher("/attribute.jsp").forward(request, response);
                        })
                        .body())
                .isEqualTo("of the session");
    }

    @Test
    void aDefinitionThatCannotBeCreatedFailsThePage() {
        assertThat(filtered.client().get("/broken.jsp").statusCode()).isEqualTo(500);
    }
}
