package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.FAILED;
import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.site.Background;
import io.github.scopedi.servlet.site.Browser;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Transaction;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** A closer or a commit that hangs holds up no other request or session. */
@ParameterizedClass(name = "{0}")
@MethodSource("shortWebXml")
class HangingCloserTest extends WithSessions {
    private final CompletableFuture<Void> hanging = new CompletableFuture<>();
    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private final AtomicBoolean oneHangs = new AtomicBoolean();

    @AfterEach
    void release() {
        released.complete(null);
    }

    /** Hangs the first time that it is called, so that the test does not depend on which container closes first. */
    private void hangOnce() {
        if (oneHangs.compareAndSet(false, true)) {
            hanging.complete(null);
            released.join();
        }
    }

    /** Ends a request that leaves a sub-container open, and returns the request's probe. */
    private Probe linger() {
        CompletableFuture<Probe> probe = new CompletableFuture<>();
        site.call((request, response) -> {
            use(request, "servlet").onClose(this::hangOnce);
            DI.container(request).subContainer();
            probe.complete(DI.get(request, Probe.class));
        });
        return awaited(probe);
    }

    private long closedProbes() {
        return site.stories().stream().filter(story -> story.contains(CLOSED)).count();
    }

    private static <T> FutureTask<T> start(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        new Thread(task).start();
        return task;
    }

    private FutureTask<Void> startUndeploying() {
        return start(() -> {
            site.undeploy();
            return null;
        });
    }

    private void assertAllCloseOnceReleased(FutureTask<Void> stopping) {
        assertThat(site.ledger().openProbesAtClose())
                .as("the application's objects wait")
                .isEmpty();
        released.complete(null);
        awaited(stopping);
        assertThat(site.stories()).allSatisfy(story -> assertThat(story).containsOnlyOnce(CLOSED));
        assertThat(site.ledger().openProbesAtClose()).containsExactly(0L);
        assertThat(Background.libraryThreads()).isEmpty();
    }

    @Test
    void laterRequestsStillCloseAfterLinger() throws Exception {
        deploy(setup().linger(0));
        Probe first = linger();
        awaited(hanging);
        for (Probe later : List.of(linger(), linger())) {
            eventually(() -> assertThat(later.story()).containsExactly("servlet", FAILED, CLOSED));
        }
        assertThat(first.story()).containsExactly("servlet", FAILED);
    }

    @Test
    void theOtherLingeringAndRunningRequestsCloseWhenTheApplicationStops() throws Exception {
        deploy(setup().drain(0));
        for (int i = 0; i < 2; i++) {
            linger();
            site.park().probe().onClose(this::hangOnce);
        }
        FutureTask<Void> stopping = startUndeploying();
        eventually(() -> assertThat(closedProbes()).isEqualTo(3));
        assertAllCloseOnceReleased(stopping);
    }

    @Test
    void theOtherRequestsAndSessionsCloseWhenTheApplicationStopsDuringACommit() throws Exception {
        deploy(setup().drain(0).module(Transaction.Module.class));
        for (int i = 0; i < 4; i++) {
            as(new Browser(site.client()), USE);
        }
        CompletableFuture<Container> committing = new CompletableFuture<>();
        as(ann, (request, response) -> {
            USE.handle(request, response);
            committing.complete(DI.container(request).subContainer());
        });
        awaited(committing).get(Transaction.class).onCommit(open -> hangOnce());
        FutureTask<Void> commit = start(() -> {
            awaited(committing).parent().orElseThrow().succeed();
            return null;
        });
        awaited(hanging);
        Probe other = linger();

        FutureTask<Void> stopping = startUndeploying();
        eventually(() -> assertThat(other.story()).endsWith(CLOSED));
        eventually(() -> assertThat(closings()).containsExactly(1, 1, 1, 1, 0));
        assertAllCloseOnceReleased(stopping);
        awaited(commit);
        assertThat(closings()).containsOnly(1);
    }
}
