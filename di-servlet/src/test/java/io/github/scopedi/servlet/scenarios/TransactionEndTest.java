package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Rows.BAD;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.site.Listening;
import io.github.scopedi.servlet.site.Rows;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Waiting;
import io.github.scopedi.spi.Containers;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When a request's transaction ends, and which threads work for the request until then. */
class TransactionEndTest extends WithRows {
    @ParameterizedTest
    @ValueSource(ints = {202, 409})
    void theTransactionEndsWithTheRequestAlthoughASubContainerIsOpen(int status) {
        CompletableFuture<Container> work = new CompletableFuture<>();
        String outcome = call((request, response) -> {
            rows(request).write("accepted");
            work.complete(DI.container(request).subContainer());
            response.setStatus(status);
        });
        try (Container lingering = awaited(work)) {
            assertThat(outcome).isEqualTo(String.valueOf(status));
            Rows rows = lingering.get(Rows.class);
            eventually(() -> assertThat(rows.hasEnded()).isTrue());
            assertThatIllegalStateException().isThrownBy(() -> rows.write("too late"));
        }
        assertStoredQuietly(status == 202 ? new String[] {"accepted"} : new String[0]);
    }

    @Test
    void aTransactionThatAWorkerFirstAsksForAfterTheRequestHasAlreadyEnded() {
        CompletableFuture<Container> work = new CompletableFuture<>();
        call((request, response) -> work.complete(DI.container(request).subContainer()));
        try (Container lingering = awaited(work)) {
            assertThat(lingering.get(Rows.class).hasEnded()).isTrue();
        }
    }

    @Test
    void completeEndsTheTransactionBeforeItReturns() {
        Site.Parked parked = site.park((request, response) -> rows(request).write("early"));
        Rows rows = parked.container().get(Rows.class);
        parked.async().complete();
        assertThat(rows.endedBy()).isSameAs(Thread.currentThread());
        assertStoredQuietly("early");
    }

    @Test
    void aDispatchThatIsStillRunningCanWriteAfterAWorkersComplete() {
        String outcome = call((request, response) -> {
            Rows rows = rows(request).write("early");
            AsyncContext async = request.startAsync();
            if (engine.isTomcat()) {
                async.complete(); // early versions of 10.1 make a worker wait for the dispatch
            } else {
                awaited(CompletableFuture.runAsync(async::complete));
            }
            rows.write("late");
        });
        assertThat(outcome).isEqualTo("200");
        assertThat(stored(site)).containsExactly("early", "late");
        assertStoredQuietly("early", "late");
    }

    @Test
    void aWorkerThatRacesWithTheLastCommitIsStoredOrRefused() {
        CompletableFuture<Throwable> racing = new CompletableFuture<>();
        call((request, response) -> {
            Rows rows = rows(request).write("early");
            rows.beforeCommit(() -> racing.complete(
                    awaited(CompletableFuture.supplyAsync(() -> catchThrowable(() -> rows.write("racing"))))));
        });
        assertThat(awaited(racing)).isNull();
        assertStoredQuietly("early", "racing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exception", "sendError", "failed commit"})
    void anErrorPageCanStillRead(String failure) {
        site.errorPage(
                (request, response) -> response.getWriter().print(rows(request).read()));
        String outcome = call((request, response) -> {
            rows(request).write(BAD);
            if (failure.equals("exception")) {
                throw new IllegalArgumentException();
            } else if (failure.equals("sendError")) {
                response.sendError(500);
            }
        });
        assertThat(outcome).isEqualTo("500 []");
        assertStoredQuietly();
    }

    @Test
    void aFilterAheadThatIncludesTwiceHasOneTransactionUntilTheEnd() {
        String first = site.route((request, response) -> rows(request).write("first"));
        CompletableFuture<Rows> rows = new CompletableFuture<>();
        String second =
                site.route((request, response) -> rows.complete(rows(request).write("second")));
        site.inFront((request, response, chain) -> {
            request.getRequestDispatcher(first).include(request, response);
            request.getRequestDispatcher(second).include(request, response);
            rows.join().write("third");
        });
        assertThat(site.call((request, response) -> {}).statusCode()).isEqualTo(200);
        assertStoredQuietly("first", "second", "third");
    }

    @Test
    void aTimeOutEndsTheTransactionOnAThreadThatMayBlock() {
        CompletableFuture<Rows> rows = new CompletableFuture<>();
        call((request, response) -> {
            rows.complete(rows(request).write("early"));
            request.startAsync().setTimeout(Waiting.SHORT_TIME_OUT);
        });
        site.awaitIdle();
        assertThat(awaited(rows).endedBy().getName()).doesNotContain("I/O", "Poller", "Scheduler");
    }

    @Test
    void tasksAndListenersWorkForTheirRequest() {
        Supplier<Optional<Container>> current = Containers.currentRequest(site.application());
        Map<String, Boolean> worksForRequest = new ConcurrentHashMap<>();
        String outcome = call((request, response) -> {
            Container container = DI.container(request);
            Consumer<String> note =
                    name -> worksForRequest.put(name, current.get().equals(Optional.of(container)));
            AsyncContext async = request.startAsync();
            Listening.to(async, (name, event) -> note.accept(name));
            ServletInputStream in = request.getInputStream();
            CompletableFuture<Void> read = new CompletableFuture<>();
            CompletableFuture<Void> writable = new CompletableFuture<>();
            in.setReadListener(new ReadListener() {
                @Override
                public void onDataAvailable() throws IOException {
                    in.read();
                }

                @Override
                public void onAllDataRead() {
                    note.accept("read");
                    read.complete(null);
                }

                @Override
                public void onError(Throwable failure) {}
            });
            response.getOutputStream().setWriteListener(new WriteListener() {
                @Override
                public void onWritePossible() {
                    note.accept("write");
                    writable.complete(null);
                }

                @Override
                public void onError(Throwable failure) {}
            });
            async.start(() -> {
                note.accept("task");
                awaited(read);
                awaited(writable);
                async.complete();
            });
        });
        assertThat(outcome).isEqualTo("200");
        site.awaitIdle();
        assertThat(worksForRequest).isEqualTo(Map.of("task", true, "read", true, "write", true, "onComplete", true));
    }
}
