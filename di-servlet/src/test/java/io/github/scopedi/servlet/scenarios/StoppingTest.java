package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.FAILED;
import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Background;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Site;
import jakarta.servlet.http.HttpServletResponse;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The application stops while requests and background work are under way. */
@ParameterizedClass(name = "{0}, {1}")
@MethodSource("everyRegistration")
class StoppingTest extends OnOwnServer {
    private static final int LONG_DRAIN = 60;

    private final CompletableFuture<Void> entered = new CompletableFuture<>();
    private final CompletableFuture<Void> release = new CompletableFuture<>();

    @Test
    void stoppingWaitsForARunningRequest() throws Exception {
        Site site = setup().drain(LONG_DRAIN).deployOn(server).warmedUp();
        startBlockedRequest(site, new CompletableFuture<>());
        CompletableFuture<Void> stopped = undeployUntilDraining(site);
        release.complete(null);
        awaited(stopped);

        assertThat(site.stories()).containsExactly(List.of("before", "after", CLOSED));
        assertOwnedContainerClosedLast(site);
        assertThat(Logs.messagesOfLibrary()).isEmpty();
    }

    @Test
    void stoppingWaitsForBackgroundWork() throws Exception {
        Site site = setup().drain(LONG_DRAIN).deployOn(server).warmedUp();
        Container work = startBackgroundWork(site);
        CompletableFuture<Void> stopped = undeployUntilDraining(site);
        work.get(Probe.class).usedBy("background");
        work.close();
        awaited(stopped);

        assertThat(site.stories()).containsExactly(List.of("servlet", "background", CLOSED));
        assertOwnedContainerClosedLast(site);
        assertThat(Background.libraryThreads()).isEmpty();
    }

    @Test
    void whatOutlastsTheDrainIsClosedByForceAndOnlyOnce() throws Exception {
        Site site = setup().drain(0).deployOn(server).warmedUp();
        Container work = startBackgroundWork(site);
        CompletableFuture<Throwable> refusal = new CompletableFuture<>();
        startBlockedRequest(site, refusal);
        site.undeploy();

        List<List<String>> expected = List.of(List.of("servlet", FAILED, CLOSED), List.of("before", FAILED, CLOSED));
        assertThat(site.stories()).isEqualTo(expected);
        assertOwnedContainerClosedLast(site);
        assertThat(Background.libraryThreads()).isEmpty();
        assertThat(Logs.messagesOfLibrary())
                .hasSize(2)
                .allSatisfy(message ->
                        assertThat(message).contains("WARNING", "POST /app/do/", "the application is stopping"));

        // The servlet is still running, after Filter.destroy.
        release.complete(null);
        work.close();
        assertThat(awaited(refusal))
                .isInstanceOfSatisfying(
                        DIException.class, e -> assertThat(e.kind()).isEqualTo(DIException.Kind.CLOSED));
        stopServer();
        assertThat(site.stories()).isEqualTo(expected);
    }

    @Test
    void anAsyncRequestWithoutTimeOutWhoseClientHasGoneIsClosedWhenTheServerStops() throws Exception {
        Site site = setup().drain(0).deployOn(server).warmedUp();
        Socket socket = site.client().connect(site.route((request, response) -> {
            use(request, "servlet");
            request.startAsync().setTimeout(0);
        }));
        site.awaitReturn();
        socket.close();
        // A whole later request gives the engine its chance to notice.
        assertThat(site.call((request, response) -> {}).statusCode()).isEqualTo(200);
        assertThat(site.stories()).containsExactly(List.of("servlet"));
        stopServer();

        assertThat(site.stories())
                .singleElement()
                .satisfies(story -> assertThat(story).containsOnlyOnce(CLOSED).endsWith(CLOSED));
        assertThat(site.application().openSubContainers()).isZero();
        assertOwnedContainerClosedLast(site);
    }

    @Test
    void aRequestThatReachesTheFilterAfterItHasStoppedGetsNoContainer() throws Exception {
        Site site = setup().deployOn(server).warmedUp();
        CompletableFuture<Integer> status = new CompletableFuture<>();
        site.inFront((request, response, chain) -> {
            entered.complete(null);
            awaited(release);
            Throwable refusal = catchThrowable(() -> chain.doFilter(request, response));
            status.complete(refusal == null ? ((HttpServletResponse) response).getStatus() : 500);
        });
        CompletableFuture<?> reply = site.send((request, response) -> use(request, "servlet"));
        awaited(entered);
        site.undeploy();
        release.complete(null);

        assertThat(awaited(status)).isIn(500, 503);
        assertThat(site.stories()).isEmpty();
        assertThat(site.application().openSubContainers()).isZero();
        eventually(() -> assertThat(reply).isDone());
    }

    private void startBlockedRequest(Site site, CompletableFuture<Throwable> outcome) {
        var unused = site.send((request, response) -> {
            use(request, "before");
            entered.complete(null);
            awaited(release);
            outcome.complete(catchThrowable(() -> use(request, "after")));
        });
        awaited(entered);
    }

    private static Container startBackgroundWork(Site site) {
        CompletableFuture<Container> work = new CompletableFuture<>();
        site.call((request, response) -> {
            use(request, "servlet");
            work.complete(DI.container(request).subContainer());
        });
        Background.awaitEndOfRequest(awaited(work));
        return awaited(work);
    }

    /** Undeploys on another thread, and returns once that thread waits inside the filter. */
    private static CompletableFuture<Void> undeployUntilDraining(Site site) {
        CompletableFuture<Void> stopped = new CompletableFuture<>();
        Thread thread = new Thread(() -> {
            try {
                site.undeploy();
                stopped.complete(null);
            } catch (Exception e) {
                stopped.completeExceptionally(e);
            }
        });
        thread.start();
        eventually(() -> assertThat(Arrays.toString(thread.getStackTrace())).contains("DIFilter.destroy", "sleep"));
        return stopped;
    }

    private void assertOwnedContainerClosedLast(Site site) {
        assertThat(site.application().isClosed()).isEqualTo(registration.isWebXml());
        assertThat(site.ledger().openProbesAtClose()).isEqualTo(registration.isWebXml() ? List.of(0L) : List.of());
    }
}
