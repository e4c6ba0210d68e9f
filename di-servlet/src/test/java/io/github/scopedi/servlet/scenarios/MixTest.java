package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.FAILED;
import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Flood;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Thousands of concurrent requests of all kinds, after which the books must balance. */
@Tag("system")
@ParameterizedClass(name = "{0}, {1}")
@MethodSource("bothWebXmls")
class MixTest extends OnOwnServer {
    private static final int REQUESTS = 5_000;
    private static final int CLIENTS = 48;
    private static final long SEED = Long.getLong("mix.seed", 20_240_229L);

    private enum Kind {
        PLAIN(30, 200, false),
        THROWING(10, 500, true),
        FORWARDED(15, 200, false),
        ASYNC(15, 200, false),
        ASYNC_DISPATCHED(10, 200, false),
        ASYNC_THROWING(5, 500, true),
        BACKGROUND(5, 200, false),
        TIMED_OUT(2, 500, true),
        ABANDONED(4, 0, true),
        ABANDONED_ASYNC(4, 0, false);

        final int percent;
        final int status;
        final boolean fails;

        Kind(int percent, int status, boolean fails) {
            this.percent = percent;
            this.status = status;
            this.fails = fails;
        }
    }

    /** One request. Whoever uses its probe signs with the request's id. */
    private record Visit(String id, Kind kind, CompletableFuture<Probe> probe, CompletableFuture<Void> clientGone) {}

    private final Map<String, Visit> visits = new HashMap<>();
    private final ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
    private final ExecutorService workers = Executors.newFixedThreadPool(8);
    private final Queue<Future<?>> work = new ConcurrentLinkedQueue<>();
    private String target;

    @AfterEach
    void stopThreads() {
        clients.shutdownNow();
        workers.shutdownNow();
    }

    @Test
    void everyObjectIsClosedOnceAfterItsLastUseAndSeenByOneRequestOnly() throws Exception {
        runMix(setup().deployOn(server));
    }

    @Test
    void everyOpenedContainerIsClosedOnceAndTheMonitorAndTheGaugesReturnToZero() throws Exception {
        Site site = setup().module(Monitored.class).deployOn(server);

        runMix(site);

        Monitored monitored = site.application().get(Monitored.class);
        monitored.assertBalanced(setup().at("/metrics").deployOn(server));
        assertThat(monitored.countOpened(Scope.REQUEST)).isEqualTo(REQUESTS);
    }

    private void runMix(Site site) {
        Handler sign = (request, response) ->
                response.getWriter().write(sign(DI.container(request), request.getParameter("id")));
        site.errorPage((request, response) -> use(request, request.getParameter("id")));
        target = site.route(sign);
        String path = site.route(this::serve);
        List<Kind> lots = Stream.of(Kind.values())
                .flatMap(kind -> Collections.nCopies(kind.percent, kind).stream())
                .toList();
        Random random = new Random(SEED);
        List<Visit> plan = IntStream.range(0, REQUESTS)
                .mapToObj(i -> new Visit(
                        "r" + i,
                        lots.get(random.nextInt(lots.size())),
                        new CompletableFuture<>(),
                        new CompletableFuture<>()))
                .toList();
        plan.forEach(visit -> visits.put(visit.id(), visit));

        plan.stream()
                .map(visit -> clients.submit(() -> send(site.client(), path, visit)))
                .toList()
                .forEach(Waiting::awaited);
        eventually(() -> assertThat(plan.stream()
                        .filter(visit -> !awaited(visit.probe()).story().contains(CLOSED)))
                .as("requests that are still open")
                .isEmpty());
        site.awaitIdle();
        work.forEach(Waiting::awaited);

        assertThat(site.ledger().probes()).as("made").hasSize(REQUESTS);
        for (Visit visit : plan) {
            List<String> story = awaited(visit.probe()).story();
            assertThat(story)
                    .as("%s", visit)
                    .containsOnlyOnce(CLOSED)
                    .endsWith(CLOSED)
                    .isSubsetOf(visit.id(), FAILED, CLOSED);
            // Whether a worker's failed write counts as an async error is up to the engine.
            if (visit.kind() != Kind.ABANDONED_ASYNC) {
                assertThat(story.contains(FAILED)).as("%s has failed", visit).isEqualTo(visit.kind().fails);
            }
        }
        assertThat(Logs.messagesOfLibrary()).isEmpty();
        System.out.printf(
                "%s, %s: %d made, %d closed, %d open; %s%n",
                engine,
                registration,
                site.stories().size(),
                site.stories().stream()
                        .flatMap(List::stream)
                        .filter(CLOSED::equals)
                        .count(),
                site.application().openSubContainers(),
                plan.stream().collect(Collectors.groupingBy(Visit::kind, TreeMap::new, Collectors.counting())));
    }

    private Visit send(Client client, String path, Visit visit) throws IOException {
        String target = path + "?id=" + visit.id();
        if (visit.kind().status == 0) {
            Socket socket = client.connect(target);
            awaited(visit.probe());
            socket.close();
            visit.clientGone().complete(null);
        } else if (engine == Engine.UNDERTOW && visit.kind() == Kind.ASYNC_THROWING) {
            // Undertow now and then garbles this answer or the connection's next, with or without the filter.
            try (Socket socket = client.connect(target, "Connection: close")) {
                socket.getInputStream().transferTo(OutputStream.nullOutputStream());
            }
        } else {
            Client.Answer reply = client.getBlocking(target);
            assertThat(reply.status()).as("%s", visit).isEqualTo(visit.kind().status);
            assertThat(reply.body()).as("%s", visit).isEqualTo(visit.kind().fails ? "" : visit.id());
        }
        return visit;
    }

    private void serve(HttpServletRequest request, HttpServletResponse response) throws Exception {
        String id = request.getParameter("id");
        Visit visit = visits.get(id);
        Container container = DI.container(request);
        visit.probe().complete(use(request, id));
        switch (visit.kind()) {
            case PLAIN -> response.getWriter().write(sign(container, id));
            case THROWING -> throw new IllegalStateException(id);
            case FORWARDED -> request.getRequestDispatcher(target).forward(request, response);
            case ASYNC -> {
                AsyncContext async = request.startAsync();
                inWorker(() -> {
                    response.getWriter().write(sign(container, id));
                    async.complete();
                });
            }
            case ASYNC_DISPATCHED -> {
                AsyncContext async = request.startAsync();
                inWorker(() -> async.dispatch(target + "?id=" + sign(container, id)));
            }
            case ASYNC_THROWING -> {
                request.startAsync();
                throw new IllegalStateException(id);
            }
            case BACKGROUND -> {
                Container own = container.subContainer();
                response.getWriter().write(id);
                inWorker(() -> {
                    try (own) {
                        own.get(Probe.class).usedBy(id);
                    }
                });
            }
            case TIMED_OUT -> request.startAsync().setTimeout(Waiting.SHORT_TIME_OUT);
            case ABANDONED -> {
                awaited(visit.clientGone());
                Flood.untilRefused(response);
            }
            case ABANDONED_ASYNC -> abandonUnderAWorker(visit, request.startAsync(), container.subContainer());
        }
    }

    private void abandonUnderAWorker(Visit visit, AsyncContext async, Container own) {
        async.setTimeout(0);
        ServletResponse response = async.getResponse();
        inWorker(() -> {
            try (own) {
                awaited(visit.clientGone());
                assertThatThrownBy(() -> Flood.untilRefused(response), "writing to a client that has gone");
                own.get(Probe.class).usedBy(visit.id());
                async.complete();
            } catch (IllegalStateException e) {
                assertThat(engine.isTomcat())
                        .as("only Tomcat ends the request by itself")
                        .isTrue();
            }
        });
    }

    /** Uses the probe in the name of whatever request the container takes for its own, and returns the given id. */
    private static String sign(Container container, String id) {
        container
                .get(Probe.class)
                .usedBy(id)
                .usedBy(container.get(HttpServletRequest.class).getParameter("id"));
        return id;
    }

    private void inWorker(Job job) {
        work.add(workers.submit(() -> {
            job.run();
            return null;
        }));
    }

    private interface Job {
        void run() throws Exception;
    }
}
