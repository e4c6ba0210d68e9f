package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import jakarta.inject.Provider;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SuccessTest {
    private final List<String> log = new CopyOnWriteArrayList<>();

    private Def<Resource> transaction(String name, String... needs) {
        return resource(name, log, needs)
                .in(Scope.REQUEST)
                .onSuccess(open -> log.add("commit " + name))
                .onFailure((open, cause) -> log.add("roll back " + name));
    }

    @Test
    void eachMadeObjectHasItsTurnOnceDependentsFirst() {
        Container request = app(
                        transaction("db"),
                        transaction("session", "db").onSuccess(open -> log.add("again")),
                        transaction("late"),
                        transaction("unused"))
                .subContainer();
        request.get("session");
        request.succeed();
        request.succeed();
        request.get("late");
        request.succeed();
        request.fail(new IOException());
        request.close();
        assertThat(log)
                .containsExactly(
                        "commit session",
                        "again",
                        "commit db",
                        "commit late",
                        "close late",
                        "close session",
                        "close db");
    }

    @Test
    void whatAnActionMakesComesBeforeWhatThatUses() {
        Def<Resolver> outbox = Def.of(Resolver.class, deps -> {
                    deps.get("db");
                    return deps;
                })
                .in(Scope.REQUEST)
                .onSuccess(deps -> deps.get("sender"));
        Container request =
                app(transaction("db"), transaction("sender", "db"), outbox).subContainer();
        request.get(outbox);
        request.succeed();
        assertThat(log).containsExactly("commit sender", "commit db");
    }

    @Test
    void aDependencyThatWasFetchedLateStillComesLast() {
        Def<Provider<Resource>> user = Def.<Provider<Resource>>of(deps -> deps.provider(Resource.class))
                .in(Scope.REQUEST)
                .onSuccess(later -> log.add("flush"));
        Container request = app(transaction("db"), user).subContainer();
        request.get(user).get();
        request.succeed();
        assertThat(log).containsExactly("flush", "commit db");
    }

    @Test
    void whatACallAllocatesDoesNotGrowWithTheObjectsThatHaveAlreadySucceeded() {
        AtomicInteger commits = new AtomicInteger();
        Def<Object> row = Def.of(deps -> new Object()).unshared().onSuccess(it -> commits.incrementAndGet());
        Def<Provider<Object>> batch = Def.<Provider<Object>>of(deps -> deps.provider(row))
                .unshared()
                .onSuccess(it -> commits.incrementAndGet());
        Container request = app(row, batch).subContainer();
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] allocated = new long[1000];
        for (int round = 0; round < allocated.length; round++) {
            request.get(batch).get();
            long before = threads.getCurrentThreadAllocatedBytes();
            request.succeed();
            allocated[round] = threads.getCurrentThreadAllocatedBytes() - before;
        }
        // The minimum of ten rounds leaves out the rounds in which a table grows or the JVM links a class.
        long early = Arrays.stream(allocated, 10, 20).min().orElseThrow();
        long late = Arrays.stream(allocated, 990, 1000).min().orElseThrow();
        assertThat(commits).hasValue(2000);
        assertThat(late).isLessThanOrEqualTo(4 * early + 1000);
    }

    @Test
    void plainUnsharedAndPassedOnObjectsCountButNotThoseOfOtherContainers() {
        Container app = app(
                Def.of(deps -> new Object()).named("plain").unshared().onSuccess(object -> log.add("plain")),
                resource("pool", log).onSuccess(pool -> log.add("pool")),
                Def.of(deps -> deps.get("pool")).named("lent").in(Scope.REQUEST).onSuccess(pool -> log.add("lent")));
        Container request = app.subContainer();
        List.of("plain", "plain", "lent").forEach(request::get);
        request.subContainer().get("plain");
        request.succeed();
        assertThat(log).containsExactly("lent", "plain", "plain");
        fails(INVALID, () -> app(Def.value("text").onSuccess(text -> {})));
    }

    @Test
    void theFirstActionThatThrowsStopsTheRestAndFailsTheContainer() {
        IOException refused = new IOException();
        Container request = app(
                        transaction("db"),
                        transaction("queue", "db").onSuccess(open -> {
                            throw refused;
                        }),
                        transaction("cache", "queue"))
                .subContainer();
        request.get("cache");
        assertThat(fails(BUILD_FAILED, request::succeed).getCause()).isSameAs(refused);
        assertThat(request.failure()).containsSame(refused);
        request.succeed();
        request.close();
        request.succeed();
        assertThat(log)
                .containsExactly(
                        "commit cache",
                        "commit queue",
                        "close cache",
                        "roll back queue",
                        "close queue",
                        "roll back db",
                        "close db");
    }

    @Test
    void aFailedContainerRunsNoneAndAClosedOneSaysSo() {
        Container app = app(transaction("db"));
        Container failed = app.subContainer();
        failed.get("db");
        failed.fail(new IOException());
        failed.succeed();
        assertThat(log).isEmpty();
        for (Container closed : List.of(app.subContainer(), app().subContainer())) {
            closed.close();
            fails(CLOSED, closed::succeed);
        }
    }

    @Test
    void closingAndASecondCallWaitForARunningAction() throws Exception {
        Fixtures.Gate gate = new Fixtures.Gate();
        Container app = app(
                transaction("db"), resource("slow", log, "db").in(Scope.REQUEST).onSuccess(open -> gate.pass()));
        Container request = app.subContainer();
        request.get("slow");
        Task<Object> first = new Task<>(Executors.callable(request::succeed));
        gate.awaitReached();
        Task<Throwable> second = new Task<>(() -> catchThrowable(request::succeed)).blocked();
        Task<Object> closing = new Task<>(Executors.callable(app::close)).blocked();
        assertThat(log).isEmpty();
        gate.open();
        first.join();
        closing.join();
        assertThat(second.join()).hasMessageStartingWith("CLOSED");
        assertThat(log).containsExactly("commit db", "close slow", "close db");
    }

    @Test
    void anActionMayCallSucceedOrCloseWithoutWaitingForItself() {
        Def<Resolver> rash = Def.of(Resolver.class, deps -> {
                    deps.get("db");
                    return deps;
                })
                .in(Scope.REQUEST)
                .onSuccess(deps -> deps.container().succeed())
                .onSuccess(deps -> deps.container().close());
        Container request = app(transaction("db"), rash).subContainer();
        request.get(rash);
        fails(CLOSED, request::succeed);
        assertThat(log).containsExactly("close db");
    }

    @Test
    void theActionsRunInTheOrderOfClosingAlsoBehindAnObjectThatHasNone() {
        Def<Resolver> handler = Def.<Resolver>of(deps -> deps).in(Scope.REQUEST).closeWith(deps -> {});
        Container request = app(transaction("db"), transaction("mail"), handler).subContainer();
        Resolver late = request.get(handler);
        request.get("db");
        late.get("mail");
        request.succeed();
        request.close();
        assertThat(log).containsExactly("commit db", "commit mail", "close db", "close mail");
    }
}
