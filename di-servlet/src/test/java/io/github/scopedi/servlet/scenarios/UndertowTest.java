package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.FAILED;
import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.site.Flood;
import io.github.scopedi.servlet.site.Site;
import io.undertow.servlet.core.ApplicationListeners;
import io.undertow.servlet.spec.ServletContextImpl;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;

/** Only Undertow starts the filter while requests are coming in. */
@ParameterizedClass(name = "{0}, {1}", allowZeroInvocations = true)
@MethodSource("undertows")
class UndertowTest extends OnOwnServer {
    static Stream<Arguments> undertows() {
        return everyRegistration().filter(pair -> pair.get()[0] == Engine.UNDERTOW);
    }

    @Test
    void aDispatchFromOutsideAnyRequestIsClosedOnce() throws Exception {
        Site site = setup().deployOn(server).warmedUp();
        String path = site.route((request, response) -> use(request, "servlet"));
        MockHttpServletRequest request = new MockHttpServletRequest(site.context(), "GET", path);
        request.setServletPath(path);
        request.setPathInfo(path.substring(path.lastIndexOf('/')));

        // Undertow has no request on this thread, so the caller has to bring a request of its own.
        site.context().getRequestDispatcher(path).include(request, new MockHttpServletResponse());

        site.assertStory("servlet", CLOSED);
    }

    @Test
    void aWorkersFlushThatFailsAfterTheFiltersRequestListenerStillClosesTheRequest() throws Exception {
        CompletableFuture<Void> dispatchIsEnding = new CompletableFuture<>();
        CompletableFuture<Void> flushFailed = new CompletableFuture<>();
        // Undertow calls this listener after the filter's listener, because this listener is the older of the two.
        Site site = setup().then(context -> context.addListener(new ServletRequestListener() {
                    @Override
                    public void requestDestroyed(ServletRequestEvent event) {
                        if (event.getServletRequest().getAttribute("floods") != null) {
                            dispatchIsEnding.complete(null);
                            awaited(flushFailed);
                        }
                    }
                }))
                .deployOn(server)
                .warmedUp();
        String path = site.route((request, response) -> {
            use(request, "servlet");
            request.setAttribute("floods", true);
            AsyncContext async = request.startAsync();
            async.setTimeout(0);
            async.start(() -> {
                awaited(dispatchIsEnding);
                assertThatThrownBy(() -> Flood.untilRefused(response, 1000)).isInstanceOf(IOException.class);
                flushFailed.complete(null);
            });
        });
        try (Socket socket = site.client().connect(path)) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
        }

        site.assertStory("servlet", FAILED, CLOSED);
    }

    /**
     * An arriving request is with the listeners for too short a time to be caught, so a request of another application goes
     * through them again and again.
     */
    @Test
    void theRequestListenersAreWholeAtEveryMomentOfTheFiltersStart() throws Exception {
        Site other = setup().at("/other").deployOn(server);
        for (int round = 0; round < 20; round++) {
            Site site = setup().at("/app" + round).deployOn(server);
            ApplicationListeners listeners =
                    ((ServletContextImpl) site.context()).getDeployment().getApplicationListeners();
            CompletableFuture<Void> arrived = new CompletableFuture<>();
            CompletableFuture<Void> started = new CompletableFuture<>();
            CompletableFuture<HttpResponse<String>> arriving = other.send((request, response) -> {
                arrived.complete(null);
                while (!started.isDone()) {
                    listeners.requestInitialized(request);
                }
            });

            try {
                awaited(arrived);
                site.call((request, response) -> use(request, "servlet"));
            } finally {
                started.complete(null);
            }

            assertThat(awaited(arriving).statusCode()).isEqualTo(200);
            site.assertStory("servlet", CLOSED);
        }
    }
}
