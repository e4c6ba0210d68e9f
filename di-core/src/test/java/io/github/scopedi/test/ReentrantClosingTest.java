package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.await;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A closer may close any container. Dependents still close first, and no two closers wait for each other. */
class ReentrantClosingTest {
    private final List<String> log = new CopyOnWriteArrayList<>();
    private final Def<Runnable> hook = Def.supplied(Runnable.class);

    /** Each request has a transaction on the pool, and a newer object whose closer runs what the request was supplied. */
    private Container application() {
        return app(
                hook,
                resource("pool", log),
                resource("tx", log, "pool").in(Scope.REQUEST),
                Def.<AutoCloseable>of(deps -> {
                            deps.get("tx");
                            return deps.get(hook)::run;
                        })
                        .named("closer")
                        .in(Scope.REQUEST));
    }

    private Container request(Container app, Runnable closer) {
        Container request = app.subContainer().supply(hook, closer);
        request.get("closer");
        return request;
    }

    @Test
    void theApplicationsObjectsWaitForTheRequestWhoseCloserClosesIt() {
        List<Consumer<Container>> ways = List.of(
                Container::close,
                Container::delete,
                app -> assertThat(app.shutdown(Duration.ofDays(1))).isFalse());
        for (Consumer<Container> end : ways) {
            log.clear();
            Container app = application();
            request(app, () -> end.accept(app)).close();
            assertThat(log).containsExactly("close tx", "close pool");
            fails(CLOSED, () -> app.get("pool"));
        }
    }

    @Test
    void itsOtherRequestsCloseAtOnceAndItsFailuresGoToTheLastStep() {
        Container app = application();
        app.manage(() -> {
            throw new IOException();
        });
        request(app, () -> log.add("other"));
        Container request = request(app, () -> {
            app.close();
            log.add("returned, closed " + app.isClosed());
        });
        assertThat(fails(CLOSE_FAILED, request::close)).hasCauseInstanceOf(IOException.class);
        assertThat(log).containsExactly("other", "close tx", "returned, closed true", "close tx", "close pool");
    }

    @Test
    void soDoesEachContainerInBetween() {
        Container app = application();
        Container child =
                app.child("c", binder -> binder.add(resource("child", log).eager()));
        Container sub = request(child, () -> {}).subContainer();
        sub.manage(new Resource("sub", log));
        sub.manage(app);
        sub.close();
        assertThat(log).containsExactly("close sub", "close tx", "close child", "close pool");
    }

    @Test
    void aThirdThreadWaitsForAllOfThat() throws Exception {
        Gate gate = new Gate();
        Container app = application();
        Container request = request(app, () -> {});
        Container sub = request.subContainer();
        sub.manage(gate::pass);
        sub.manage(request);
        Task<Object> inner = new Task<>(Executors.callable(sub::close));
        gate.awaitReached();
        Task<Object> outer = new Task<>(Executors.callable(app::close)).blocked();
        assertThat(log).isEmpty();
        gate.open();
        outer.join();
        assertThat(log).containsExactly("close tx", "close pool");
        inner.join();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void twoClosersMayCloseEachOthersParents(boolean ofOneBuild) throws Exception {
        Container root = application();
        List<Container> parents = ofOneBuild ? List.of(root.child("a"), root.child("b")) : List.of(root, application());
        CountDownLatch bothInside = new CountDownLatch(2);
        List<Container> requests = new ArrayList<>();
        for (int i = 0; i < 2; i++) {
            String name = String.valueOf(i);
            Container other = parents.get(1 - i);
            parents.get(i).manage(new Resource("parent " + name, log));
            Container request = request(parents.get(i), () -> {});
            request.manage(new Resource("request " + name, log));
            request.manage(() -> {
                bothInside.countDown();
                await(bothInside);
                other.close();
            });
            requests.add(request);
        }
        for (Task<Object> closing : requests.stream()
                .map(request -> new Task<>(Executors.callable(request::close)))
                .toList()) {
            closing.join();
        }
        assertThat(log)
                .containsSubsequence("close request 0", "close parent 0")
                .containsSubsequence("close request 1", "close parent 1")
                .containsOnlyOnce("close parent 0", "close parent 1");
    }

    @Test
    void aCloserStillWaitsForARequestThatDoesNotWaitForIt() throws Exception {
        Gate gate = new Gate();
        Container inner = application();
        Container request = request(inner, () -> {});
        request.manage(gate::pass);
        Container outer = app(resource("outer", log).eager());
        outer.manage(inner);
        Task<Object> closingRequest = new Task<>(Executors.callable(request::close));
        gate.awaitReached();
        Task<Object> closingOuter = new Task<>(Executors.callable(outer::close)).blocked();
        gate.open();
        closingOuter.join();
        closingRequest.join();
        assertThat(log).containsExactly("close tx", "close pool", "close outer");
    }
}
