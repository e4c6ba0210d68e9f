package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.site.Site;
import io.undertow.servlet.core.ApplicationListeners;
import io.undertow.servlet.spec.ServletContextImpl;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Only Undertow starts the filter while requests are coming in. */
@ParameterizedClass(name = "{0}, {1}", allowZeroInvocations = true)
@MethodSource("undertows")
class UndertowTest extends OnOwnServer {
    static Stream<Arguments> undertows() {
        return everyRegistration().filter(pair -> pair.get()[0] == Engine.UNDERTOW);
    }

    /**
     * An arriving request is with the listeners for too short a time to be caught, so one of another application goes through them again
     * and again.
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
