package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.FAILED;
import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Background;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Label;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.lang.reflect.Array;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The request and response as dependencies, and what is left of a request after its end. */
class InjectedRequestTest extends OnSharedSite {
    @Test
    void theyStandForTheCurrentRequestAndResponse() {
        String path = site.route((request, response) -> {
            HttpServletResponse injected = DI.get(request, HttpServletResponse.class);
            injected.setStatus(202);
            injected.getWriter().write(DI.get(request, HttpServletRequest.class).getParameter("word"));
        });
        HttpResponse<String> reply = site.client().get(path + "?word=hello");

        assertThat(reply.statusCode()).isEqualTo(202);
        assertThat(reply.body()).isEqualTo("hello");
    }

    @Test
    void theyAreServletWrappersOfWhatTheServletGot() {
        CompletableFuture<List<Boolean>> checks = new CompletableFuture<>();
        site.call((request, response) -> {
            var injectedRequest = (HttpServletRequestWrapper) DI.get(request, HttpServletRequest.class);
            var injectedResponse = (HttpServletResponseWrapper) DI.get(request, HttpServletResponse.class);
            checks.complete(List.of(
                    injectedRequest.getRequest().equals(request),
                    injectedRequest.isWrapperFor(request),
                    injectedRequest.isWrapperFor(request.getClass()),
                    injectedResponse.getResponse().equals(response),
                    injectedResponse.isWrapperFor(response),
                    injectedResponse.isWrapperFor(response.getClass()),
                    DI.container(injectedRequest).equals(DI.container(request))));
        });

        assertThat(awaited(checks)).containsOnly(true);
    }

    @Test
    void theEnginesOwnExceptionsComeThroughUnchanged() {
        CompletableFuture<Throwable> refusal = new CompletableFuture<>();
        String path = site.route((request, response) -> refusal.complete(
                catchThrowable(() -> DI.get(request, HttpServletRequest.class).getIntHeader("Host"))));
        site.client().get(path);

        assertThat(awaited(refusal)).isInstanceOf(NumberFormatException.class);
    }

    @Test
    void theyFollowAForwardOrIncludeAndRevertAfterIt() {
        List<String> seen = new CopyOnWriteArrayList<>();
        Handler note = (request, response) ->
                seen.add(DI.get(request, HttpServletRequest.class).getHeader("Label") + " "
                        + DI.get(request, HttpServletResponse.class).getHeader("Label"));
        String included = site.route(note);
        String forwarded = site.route((request, response) -> {
            note.handle(request, response);
            request.getRequestDispatcher(included).include(Label.on(request, "inner"), Label.on(response, "inner"));
            note.handle(request, response);
        });
        site.call((request, response) -> {
            request.getRequestDispatcher(forwarded).forward(Label.on(request, "outer"), Label.on(response, "outer"));
            note.handle(request, response);
        });

        eventually(() -> assertThat(seen).containsExactly("outer outer", "inner inner", "outer outer", "null null"));
    }

    @Test
    void theyFollowAsyncDispatchesAndErrorPages() {
        List<DispatcherType> seen = new CopyOnWriteArrayList<>();
        Handler note = (request, response) ->
                seen.add(DI.get(request, HttpServletRequest.class).getDispatcherType());
        site.errorPage(note);
        site.park(note).async().dispatch(site.route((request, response) -> {
            note.handle(request, response);
            throw new IllegalStateException("thrown by the test");
        }));

        eventually(() ->
                assertThat(seen).containsExactly(DispatcherType.REQUEST, DispatcherType.ASYNC, DispatcherType.ERROR));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theyCanBeDispatchedWithoutWrappingThemselves(boolean wrappedAgain) {
        String target = site.route((request, response) -> DI.get(request, HttpServletResponse.class)
                .getWriter()
                .write(DI.get(request, HttpServletRequest.class).getMethod()));
        HttpResponse<String> reply = site.call((request, response) -> {
            HttpServletRequest injected = DI.get(request, HttpServletRequest.class);
            HttpServletResponse output = DI.get(request, HttpServletResponse.class);
            injected.getRequestDispatcher(target)
                    .include(
                            wrappedAgain ? Label.on(injected, "again") : injected,
                            wrappedAgain ? Label.on(output, "again") : output);
            output.setHeader("After", injected.getDispatcherType().name());
        });

        assertThat(reply.body()).isEqualTo("POST");
        assertThat(reply.headers().firstValue("After")).contains("REQUEST");
    }

    @Test
    void aWorkerMayUseThemUntilTheRequestEnds() throws IOException {
        Site.Parked parked = site.park();
        String method = parked.container().get(HttpServletRequest.class).getMethod();
        parked.container().get(HttpServletResponse.class).getWriter().write(method);
        parked.async().complete();

        assertThat(awaited(parked.reply()).body()).isEqualTo("POST");
    }

    @Test
    void afterTheEndEveryMethodThrowsThoughBackgroundWorkKeepsTheContainer() {
        CompletableFuture<Container> kept = new CompletableFuture<>();
        site.call((request, response) -> kept.complete(DI.container(request).subContainer()));

        try (Container work = awaited(kept)) {
            HttpServletRequest request = work.get(HttpServletRequest.class);
            eventually(() -> assertThat(catchThrowable(request::getMethod)).isNotNull());
            assertEveryMethodThrows(HttpServletRequest.class, request);
            assertEveryMethodThrows(HttpServletResponse.class, work.get(HttpServletResponse.class));
            assertThatIllegalStateException().isThrownBy(((ServletRequestWrapper) request)::getRequest);
        }
    }

    private static <T> void assertEveryMethodThrows(Class<T> type, T ended) {
        assertThat(type.getMethods()).hasSizeGreaterThan(30).allSatisfy(method -> {
            Object[] zeros = Stream.of(method.getParameterTypes())
                    .map(parameter -> Array.get(Array.newInstance(parameter, 1), 0))
                    .toArray();
            assertThatThrownBy(() -> method.invoke(ended, zeros), "%s", method)
                    .cause()
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("The request has ended");
        });
    }

    @Test
    void aRequestKeptPastItsEndNeverGivesTheNextRequestsObjects() {
        CompletableFuture<HttpServletRequest> kept = new CompletableFuture<>();
        site.call((request, response) -> {
            use(request, "first");
            kept.complete(request);
        });
        site.assertStory("first", CLOSED);

        CompletableFuture<Throwable> refusal = new CompletableFuture<>();
        site.call((request, response) -> {
            use(request, "second");
            refusal.complete(catchThrowable(() -> use(awaited(kept), "late")));
        });

        assertThat(awaited(refusal))
                .isInstanceOfSatisfying(
                        DIException.class, e -> assertThat(e.kind()).isEqualTo(DIException.Kind.CLOSED));
        assertThat(((Container) awaited(kept).getAttribute(DI.REQUEST_ATTRIBUTE)).isClosed())
                .isTrue();
    }

    @Test
    void aSubContainerKeepsTheObjectsAfterTheResponseAndThrowsTheirFailures() {
        CompletableFuture<Container> kept = new CompletableFuture<>();
        site.call((request, response) -> {
            use(request, "servlet").onClose(() -> {
                throw new IllegalArgumentException("thrown by the test");
            });
            kept.complete(DI.container(request).subContainer());
        });
        Container work = awaited(kept);
        Background.awaitEndOfRequest(work);
        work.get(Probe.class).usedBy("background");

        assertThatThrownBy(work::close).isInstanceOf(DIException.class).hasStackTraceContaining("thrown by the test");
        site.assertStory("servlet", "background", CLOSED);
        assertThat(Logs.messagesOfLibrary()).isEmpty();
    }

    @Test
    void aSubContainerKeepsTheObjectsAfterATimeOut() {
        CompletableFuture<Container> kept = new CompletableFuture<>();
        HttpResponse<String> reply = site.call((request, response) -> {
            request.startAsync().setTimeout(Waiting.SHORT_TIME_OUT);
            kept.complete(DI.container(request).subContainer());
        });
        try (Container work = awaited(kept)) {
            Background.awaitEndOfRequest(work);
            work.get(Probe.class).usedBy("slow worker");
        }

        assertThat(reply.statusCode()).isEqualTo(500);
        site.assertStory("error page", "slow worker", FAILED, CLOSED);
    }
}
