package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.FAILED;
import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.TomcatServer;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Background;
import io.github.scopedi.servlet.site.Flood;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Site;
import jakarta.servlet.ServletResponse;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.apache.catalina.Globals;
import org.apache.catalina.servlets.DefaultServlet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Beside what only Tomcat has: valves, sendfile, its own listeners' habits, and Jasper. */
@ParameterizedClass(name = "{0}, {1}", allowZeroInvocations = true)
@MethodSource("tomcats")
class TomcatTest extends OnOwnServer {
    static Stream<Arguments> tomcats() {
        return everyRegistration().filter(pair -> ((Engine) pair.get()[0]).isTomcat());
    }

    private static CompletableFuture<String> closingThreadOf(Probe probe) {
        CompletableFuture<String> thread = new CompletableFuture<>();
        probe.onClose(() -> thread.complete(Thread.currentThread().getName()));
        return thread;
    }

    @Test
    void aRewrittenRequestIsClosedAtItsEndByTomcatsOwnThread() throws Exception {
        Site site = setup().file("WEB-INF/rewrite.config", "RewriteRule ^/old(/.*)$ $1 [L]")
                .deployOn(server);
        for (Handler ending : List.<Handler>of(
                (request, response) -> {},
                (request, response) -> response.sendError(409),
                (request, response) -> request.startAsync().complete())) {
            site.reset();
            CompletableFuture<CompletableFuture<String>> thread = new CompletableFuture<>();
            site.client()
                    .get("/old"
                            + site.route((request, response) -> {
                                thread.complete(closingThreadOf(use(request, "servlet")));
                                ending.handle(request, response);
                            }));

            assertThat(awaited(awaited(thread))).contains("exec");
            site.awaitIdle();
            assertThat(site.stories()).hasSize(1);
        }
    }

    @Test
    void soIsOneWhoseForwardThrowsWithListenersOnForwards() throws Exception {
        Site site = setup().option(WebApp.Option.TOMCAT_LISTENERS_ON_FORWARDS).deployOn(server);
        String target = site.route((request, response) -> {
            throw new IllegalStateException("thrown by the test");
        });
        CompletableFuture<CompletableFuture<String>> thread = new CompletableFuture<>();
        site.call((request, response) -> {
            thread.complete(closingThreadOf(use(request, "servlet")));
            request.getRequestDispatcher(target).forward(request, response);
        });

        assertThat(awaited(awaited(thread))).contains("exec");
        site.assertStory("servlet", "error page", FAILED, CLOSED);
    }

    @Test
    void theSearchForDroppedRequestsSparesOneThatHasLostItsAttributes() throws Exception {
        Queue<ServletResponse> doomed = new ConcurrentLinkedQueue<>();
        ((TomcatServer) server).afterEachDispatch(Flood.ofNextIn(doomed));
        Site site = setup().deployOn(server);
        Site.Parked kept = site.park((request, response) ->
                Collections.list(request.getAttributeNames()).forEach(request::removeAttribute));
        // Tomcat drops this one, so that its closing shows that a search has run.
        CompletableFuture<CompletableFuture<String>> thread = new CompletableFuture<>();
        String path = site.route((request, response) -> {
            thread.complete(closingThreadOf(use(request, "dropped")));
            request.startAsync().setTimeout(0);
            doomed.add(response);
        });
        site.errorPage((request, response) -> {});
        try (Socket socket = site.client().connect(path)) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
        }
        assertThat(awaited(awaited(thread))).isEqualTo("scoped-di-closing");
        kept.probe().usedBy("worker");
        kept.async().complete();

        eventually(() -> assertThat(site.stories())
                .containsExactly(List.of("servlet", "worker", CLOSED), List.of("dropped", FAILED, CLOSED)));
    }

    @Test
    void aLargeFileStillGoesBySendfileAndNeedsNoThread() throws Exception {
        String text = "0123456789".repeat(20_000);
        CompletableFuture<Object> sent = new CompletableFuture<>();
        Site site = setup().file("large.txt", text)
                .then(context ->
                        context.addServlet("default", new DefaultServlet()).addMapping("/"))
                .thenFilter("inner", (request, response, chain) -> {
                    use(request, "filter");
                    chain.doFilter(request, response);
                    sent.complete(request.getAttribute(Globals.SENDFILE_FILENAME_ATTR));
                })
                .deployOn(server);

        assertThat(site.client().get("/large.txt").body()).isEqualTo(text);
        assertThat(awaited(sent)).asString().endsWith("large.txt");
        site.assertStory("filter", CLOSED);
        assertThat(Background.libraryThreads()).isEmpty();
    }

    @Test
    void aJspItsIncludeAndItsErrorPageShareTheContainer() throws Exception {
        assumeTrue(engine == Engine.TOMCAT_11, "Jasper is on that class path only");
        String uses = "<%% " + Probe.class.getName() + ".use(request, \"%s\"); %%>";
        Site site = setup().file("page.jsp", uses.formatted("page") + "<jsp:include page=\"part.jsp\"/>")
                .file(
                        "part.jsp",
                        uses.formatted("part")
                                + "<% if (request.getParameter(\"fail\") != null) throw new IllegalStateException(); %>part")
                .file("sorry.jsp", "<%@ page isErrorPage=\"true\" %>" + uses.formatted("sorry") + "sorry")
                .xml(
                        "<error-page><exception-type>jakarta.servlet.ServletException</exception-type><location>/sorry.jsp</location></error-page>")
                .then(engine::addJsp)
                .deployOn(server);

        assertThat(site.client().get("/page.jsp").body()).isEqualTo("part");
        site.assertStory("page", "part", CLOSED);

        site.reset();
        HttpResponse<String> reply = site.client().get("/page.jsp?fail");
        assertThat(reply.statusCode() + " " + reply.body()).isEqualTo("500 sorry");
        site.assertStory("page", "part", "sorry", FAILED, CLOSED);
    }
}
