package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Initializer;
import io.github.scopedi.Key;
import io.github.scopedi.Provides;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A factory that passes its own result to {@code manage} still owns that result, which starts once and closes once. */
class ManagedResultTest {
    private final List<String> log = new CopyOnWriteArrayList<>();

    static class Server extends Resource implements Initializer {
        Server(List<String> log) {
            super("server", log);
        }

        @Override
        public void init() throws IOException {
            log.add("init server");
        }
    }

    /** The ways in which a factory can pass an object to {@code manage}. */
    enum Way {
        DEPS,
        ITS_CONTAINER,
        BOTH,
        DEPS_ON_ANOTHER_THREAD;

        <T extends AutoCloseable> T manage(Resolver deps, T object) throws Exception {
            return switch (this) {
                case DEPS -> deps.manage(object);
                case ITS_CONTAINER -> deps.container().manage(object);
                case BOTH -> deps.manage(deps.container().manage(object));
                case DEPS_ON_ANOTHER_THREAD -> new Task<>(() -> deps.manage(object)).join();
            };
        }
    }

    private Def<Server> server(Way way) {
        return Def.of(Server.class, deps -> way.manage(deps, new Server(log)));
    }

    private void getTwiceAndClose(Def<?> definition, Def<?>... others) {
        try (Container app = Container.builder().add(others).add(definition).build()) {
            app.get(definition);
            app.get(definition);
            log.add("closing");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aManagedResultStartsOnceAndClosesOnce(Way way) {
        getTwiceAndClose(server(way));
        assertThat(log).containsExactly("init server", "closing", "close server");
    }

    @ParameterizedTest
    @EnumSource
    void eachResultOfAnUnsharedFactoryStartsAndCloses(Way way) {
        getTwiceAndClose(server(way).unshared());
        assertThat(log).containsExactly("init server", "init server", "closing", "close server", "close server");
    }

    @Test
    void aManagedResultStartsInAContainerThatHoldsManyObjects() {
        Container app = app(server(Way.DEPS));
        for (int i = 0; i < 100; i++) {
            app.manage(new Resource("other", new ArrayList<>()));
        }
        app.get(Server.class);
        app.close();
        assertThat(log).containsExactly("init server", "close server");
    }

    final class ServerModule {
        @Provides
        @Singleton
        Server server(Resolver deps) {
            return deps.manage(new Server(log));
        }
    }

    @Test
    void theManagedResultOfAProvidesMethodStartsOnceAndClosesOnce() {
        try (Container app = Container.builder().provide(new ServerModule()).build()) {
            app.get(Server.class);
        }
        assertThat(log).containsExactly("init server", "close server");
    }

    static class AnnotatedServer extends Server {
        AnnotatedServer(List<String> log) {
            super(log);
        }

        @PostConstruct
        void bind() {
            log.add("bind");
        }

        @PreDestroy
        void unbind() {
            log.add("unbind");
        }
    }

    @ParameterizedTest
    @EnumSource
    void withLifecycleRunsTheAnnotatedMethodsOfAManagedResult(Way way) {
        getTwiceAndClose(
                Def.of(deps -> way.manage(deps, new AnnotatedServer(log))).withLifecycle());
        assertThat(log).containsExactly("bind", "init server", "closing", "unbind", "close server");
    }

    @ParameterizedTest
    @EnumSource
    void manageClosesAResultThatAlsoHasCloseWithAndThatIsWarnedOf(Way way) {
        Fixtures.RecordingLogger logger = new Fixtures.RecordingLogger(System.Logger.Level.INFO);
        try (Container app = Container.builder()
                .logger(logger)
                .add(server(way).closeWith(server -> log.add("flush server")))
                .build()) {
            app.get(Server.class);
        }
        assertThat(log).containsExactly("init server", "close server");
        assertThat(logger.lines).singleElement().asString().startsWith("WARNING closeWith on Server is ignored");
    }

    @Test
    void manageStillClosesTheResultOfADefinitionThatHasKeepOpen() {
        getTwiceAndClose(server(Way.DEPS).keepOpen());
        assertThat(log).containsExactly("init server", "closing", "close server");
    }

    @ParameterizedTest
    @EnumSource
    void theActionsOfAManagedResultRunOnceAndInTheirUsualOrder(Way way) {
        Container app = app(server(way)
                .in(Scope.REQUEST)
                .onInit(server -> log.add("onInit"))
                .onSuccess(server -> log.add("onSuccess"))
                .onFailure((server, cause) -> log.add("onFailure")));
        try (Container request = app.subContainer()) {
            request.get(Server.class);
            request.succeed();
        }
        assertThat(log).containsExactly("init server", "onInit", "onSuccess", "close server");

        log.clear();
        try (Container request = app.subContainer()) {
            request.get(Server.class);
            request.fail(new IOException());
        }
        assertThat(log).containsExactly("init server", "onInit", "onFailure", "close server");
    }

    @Test
    void aManagedExecutorStartsOnceAndIsShutDownBeforeItsOwnCloseRuns() {
        class Workers extends ThreadPoolExecutor implements Initializer, AutoCloseable {
            Workers() {
                super(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
            }

            @Override
            public void init() {
                log.add("init workers");
            }

            @Override
            public void close() {
                log.add("close workers, terminated " + isTerminated());
            }
        }
        getTwiceAndClose(Def.of(Workers.class, deps -> deps.manage(new Workers())));
        assertThat(log).containsExactly("init workers", "closing", "close workers, terminated true");
    }

    static final class ManagedThroughDeps extends AnnotatedServer {
        @Inject
        ManagedThroughDeps(List<String> log, Resolver deps) {
            super(log);
            deps.manage(this);
        }
    }

    static final class ManagedThroughContainer extends AnnotatedServer {
        @Inject
        ManagedThroughContainer(List<String> log, Container container) {
            super(log);
            container.manage(this);
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {ManagedThroughDeps.class, ManagedThroughContainer.class})
    void anObjectWhoseConstructorManagesItGoesThroughEveryStageOnce(Class<?> type) {
        try (Container app = app(Def.wired(type), Def.value(new Key<List<String>>() {}, log))) {
            app.get(type);
        }
        assertThat(log).containsExactly("bind", "init server", "unbind", "close server");
    }

    @ParameterizedTest
    @EnumSource
    void aManagedResultWhoseInitThrowsFailsTheGetAndStillClosesOnce(Way way) {
        IOException taken = new IOException("the port is taken");
        Container app = app(Def.of(
                Server.class,
                deps -> way.manage(deps, new Server(log) {
                    @Override
                    public void init() throws IOException {
                        throw taken;
                    }
                })));
        assertThat(fails(BUILD_FAILED, () -> app.get(Server.class)).getCause()).isSameAs(taken);
        app.close();
        assertThat(log).containsExactly("close server");
    }

    @ParameterizedTest
    @EnumSource
    void aManagedResultWhoseOnInitActionThrowsClosesOnce(Way way) {
        Container app = app(server(way).onInit(server -> {
            throw new IOException();
        }));
        fails(BUILD_FAILED, () -> app.get(Server.class));
        app.close();
        assertThat(log).containsExactly("init server", "close server");
    }

    @ParameterizedTest
    @EnumSource
    void aManagedResultClosesBeforeWhatItsFactoryFetchedAfterManagingIt(Way way) {
        Container app = app(resource("pool", log), Def.of(Server.class, deps -> {
            Server server = way.manage(deps, new Server(log));
            deps.get("pool");
            return server;
        }));
        app.get(Server.class);
        app.close();
        assertThat(log).containsExactly("init server", "close server", "close pool");
    }

    @ParameterizedTest
    @EnumSource
    void aManagedResourceThatTheFactoryDoesNotReturnIsClosedButNotStarted(Way way) {
        getTwiceAndClose(Def.of(deps -> {
            way.manage(deps, new Server(log));
            return new Resource("result", log);
        }));
        assertThat(log).containsExactly("closing", "close result", "close server");
    }

    @ParameterizedTest
    @EnumSource
    void anotherDefinitionsObjectIsNeitherStartedAgainNorClosedTwice(Way way) {
        for (Scope scope : List.of(Scope.APP, Scope.REQUEST)) {
            log.clear();
            Def<Server> first = server(way).named("first");
            Def<Server> second = Def.<Server>of(deps -> way.manage(deps, deps.get(first)))
                    .in(scope)
                    .closeWith(server -> log.add("closeWith"));
            try (Container app = app(first, second)) {
                app.subContainer().get(second);
            }
            assertThat(log).as("in %s", scope).containsExactly("init server", "close server");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aResourceThatTheUserManagedEarlierIsNotTakenOverByAFactory(Way way) {
        for (Scope scope : List.of(Scope.APP, Scope.REQUEST)) {
            log.clear();
            Server running = new Server(log);
            try (Container app =
                    app(Def.of(Server.class, deps -> way.manage(deps, running)).in(scope))) {
                app.manage(running);
                try (Container request = app.subContainer()) {
                    request.get(Server.class);
                }
                log.add("closing");
            }
            assertThat(log).as("in %s", scope).containsExactly("closing", "close server");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aResourceThatADependencyManagedIsNotTakenOverByTheFactoryThatReturnsIt(Way way) {
        Def<List<Server>> cluster = Def.of(deps -> List.of(way.manage(deps, new Server(log))));
        Def<Server> leader = Def.of(deps -> way.manage(deps, deps.get(cluster).get(0)));
        try (Container app = app(cluster, leader)) {
            app.get(leader);
        }
        assertThat(log).containsExactly("close server");
    }

    @Test
    void anUnsharedFactoryThatManagesOneObjectEachTimeStartsItOnce() {
        Server only = new Server(log);
        getTwiceAndClose(Def.of(deps -> deps.manage(only)).unshared());
        assertThat(log).containsExactly("init server", "closing", "close server");
    }

    @Test
    void aManagedResultClosesAfterTheResourcesManagedLaterAndBeforeWhatItFetchedLater() {
        getTwiceAndClose(
                Def.of(deps -> {
                    deps.manage(new Resource("socket", log));
                    Server server = deps.manage(new Server(log));
                    deps.get("pool");
                    deps.manage(new Resource("statement", log));
                    deps.manage(new Resource("rows", log));
                    return server;
                }),
                Fixtures.resource("pool", log));
        assertThat(log)
                .containsExactly(
                        "init server",
                        "closing",
                        "close rows",
                        "close statement",
                        "close server",
                        "close pool",
                        "close socket");
    }

    @Test
    void aManagedResultWhoseActionFailsKeepsItsPlaceAmongTheResources() {
        Def<Server> failing = Def.of(Server.class, deps -> {
                    Server server = deps.manage(new Server(log));
                    deps.manage(new Resource("statement", log));
                    return server;
                })
                .onInit(server -> {
                    throw new IOException();
                });
        try (Container app = app(failing)) {
            Fixtures.fails(DIException.Kind.BUILD_FAILED, () -> app.get(failing));
        }
        assertThat(log).containsExactly("init server", "close statement", "close server");
    }

    @Test
    void aManagedResultThatHasAlreadyBeenClosedIsNotStarted() throws Exception {
        Fixtures.Gate gate = new Fixtures.Gate();
        Container app = app(Def.of(Server.class, deps -> {
            Server server = deps.manage(new Server(log));
            gate.pass();
            return server;
        }));
        Task<Server> creating = new Task<>(() -> app.get(Server.class));
        gate.awaitReached();
        app.close();
        gate.open();
        Fixtures.fails(DIException.Kind.CLOSED, creating::join);
        assertThat(log).containsExactly("close server");
    }

    @Test
    void aCloserIsNotHandedAManagedResultThatHasBeenClosed() {
        Def<Server> server = server(Way.DEPS).keepOpen();
        Def<Resolver> older =
                Def.<Resolver>of(deps -> deps).eager().closeWith(deps -> log.add("got " + deps.tryGet(server)));
        getTwiceAndClose(server, older);
        assertThat(log).containsExactly("init server", "closing", "close server", "got Result[CLOSED]");
    }
}
