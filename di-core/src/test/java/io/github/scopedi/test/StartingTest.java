package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.AMBIGUOUS;
import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CANCELLED;
import static io.github.scopedi.DIException.Kind.CYCLE;
import static io.github.scopedi.DIException.Kind.DUPLICATE;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.eventually;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Action;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Initializer;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import io.github.scopedi.test.LookupTest.Disk;
import io.github.scopedi.test.LookupTest.Memory;
import io.github.scopedi.test.LookupTest.Store;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SuppressWarnings("UnusedVariable") // the container sets them
class StartingTest {
    private final List<String> log = new CopyOnWriteArrayList<>();

    class Part implements Initializer, AutoCloseable {
        final String name = getClass().getSimpleName().toLowerCase(Locale.ROOT);
        Action<String> onInit = name -> {};

        @Inject
        void inject() {
            log.add("inject " + name);
        }

        @PostConstruct
        void post() {
            log.add("post " + name);
        }

        @Override
        public void init() throws Exception {
            log.add("init " + name);
            onInit.run(name);
        }

        @Override
        public void close() {
            log.add("close " + name);
        }
    }

    final class Db extends Part {}

    final class Cache extends Part {
        @Inject
        Db db;
    }

    final class Web extends Part {
        @Inject
        List<Cache> caches;
    }

    private final Db db = new Db();
    private final Cache cache = new Cache();
    private final Web web = new Web();
    private final ContainerBuilder parts =
            Container.builder().add(Def.component(web), Def.component(cache).named("cache"), Def.component(db));

    private List<String> logOf(String... stages) {
        return log.stream()
                .filter(line -> Arrays.stream(stages).anyMatch(line::startsWith))
                .toList();
    }

    @Test
    void componentsStartInStagesDependenciesFirstAndStopInReverse() {
        parts.build().close();
        assertThat(log)
                .containsExactly(
                        "inject db",
                        "inject cache",
                        "inject web",
                        "post db",
                        "post cache",
                        "post web",
                        "init db",
                        "init cache",
                        "init web",
                        "close web",
                        "close cache",
                        "close db");
        assertThat(web.caches).containsExactly(cache);
    }

    @Test
    void aComponentThatAFactoryNeedsIsFullyStartedBeforeItIsHandedOver() {
        Part user = new Part() {
            @Inject
            Store store;
        };
        app(Def.component(user), Def.component(cache), Def.component(db), Def.of(Store.class, deps -> {
            log.add("factory got " + deps.get(Cache.class).name);
            return new Disk();
        }));
        assertThat(logOf("init", "factory")).containsExactly("init db", "init cache", "factory got cache", "init ");
        assertThat(log).doesNotHaveDuplicates();
    }

    @Test
    void oneComponentUnderSeveralNamesStartsAndClosesOncePerBuild() {
        ContainerBuilder builder = Container.builder()
                .add(Def.component(db).named("a"), Def.component(db).named("b").onInit(same -> log.add("hook")));
        for (int i = 0; i < 2; i++) {
            log.clear();
            try (Container app = builder.build()) {
                assertThat(app.get("a")).isSameAs(app.get("b")).isSameAs(app.get(Db.class));
                app.child("c", binder -> binder.add(Def.component(db).named("c")))
                        .close();
            }
            assertThat(log).containsExactly("inject db", "post db", "init db", "hook", "close db");
        }
    }

    @Test
    void aComponentClosesBeforeWhatItFetchesLate() {
        var user = new Part() {
            @Inject
            Provider<Resource> late;
        };
        Container app = app(Def.component(user), resource("late", log));
        user.late.get();
        app.close();
        assertThat(logOf("close")).containsExactly("close ", "close late");
    }

    static final class Statics {
        @Inject
        static void note(@Named("log") List<String> log) {
            log.add("statics");
        }
    }

    @Test
    void thenComeStaticsEagerDefinitionsAndStartActionsInTheOrderAdded() {
        Container.builder()
                .onStart(deps -> log.add("start 1"))
                .add(
                        Def.of(deps -> log.add("eager 1")).eager(),
                        Def.of(deps -> log.add("eager 2")).eager(),
                        Def.of(deps -> log.add("lazy")))
                .onStart(deps -> log.add("start 2 " + deps.get(Db.class).name))
                .injectStatics(Statics.class, Statics.class)
                .add(Def.component(db), Def.value(log).named("log"))
                .build();
        assertThat(log)
                .containsExactly(
                        "inject db", "post db", "init db", "statics", "eager 1", "eager 2", "start 1", "start 2 db");
    }

    @Test
    void aFailedStartClosesWhatHadStartedAndThrowsTheFirstCause() {
        IOException first = new IOException();
        IOException whileClosing = new IOException();
        web.onInit = name -> {
            throw first;
        };
        parts.add(Def.component(db).named("again").closeWith(part -> {
            part.close();
            throw whileClosing;
        }));
        DIException failure = fails(BUILD_FAILED, parts::build);
        assertThat(logOf("init", "close"))
                .containsExactly("init db", "init cache", "init web", "close cache", "close db");
        assertThat(failure.getCause()).isSameAs(first);
        assertThat(failure.path()).containsExactly("Web");
        assertThat(failure.getSuppressed()).extracting(Throwable::getCause).containsExactly(whileClosing);
    }

    @Test
    void aFailedStartAlsoClosesAComponentThatPostConstructHadStarted() {
        Object started = new Object() {
            @PostConstruct
            void start() {
                log.add("post plain");
            }

            @PreDestroy
            void stop() {
                log.add("close plain");
            }
        };
        db.onInit = name -> {
            throw new IOException();
        };
        fails(BUILD_FAILED, parts.add(Def.component(started))::build);
        assertThat(logOf("close")).containsExactly("close plain");
    }

    @Test
    void aStartActionThatThrowsRollsBackAndAnErrorPassesThrough() {
        LinkageError error = new LinkageError();
        parts.onStart(deps -> {
            throw error;
        });
        assertThatThrownBy(parts::build).isSameAs(error);
        assertThat(logOf("close")).containsExactly("close web", "close cache", "close db");
    }

    @Test
    void anInterruptCancelsTheStartAndStaysSet() throws Exception {
        Gate gate = new Gate();
        cache.onInit = name -> gate.pass();
        Task<Boolean> starting = new Task<>(() -> {
            fails(CANCELLED, parts::build);
            return Thread.interrupted();
        });
        gate.awaitReached();
        starting.thread.interrupt();
        assertThat(starting.join()).isTrue();
        assertThat(logOf("init", "close")).containsExactly("init db", "init cache", "close db");
    }

    @Test
    void theStartTimeoutInterruptsTheStartEvenIfAStepSwallowsThat() {
        db.onInit = name -> assertThat(catchThrowable(new Gate()::pass)).isInstanceOf(InterruptedException.class);
        assertThat(fails(CANCELLED, parts.startTimeout(Duration.ofMillis(500))::build))
                .hasMessageContaining("PT0.5S");
        assertThat(logOf("init", "close")).containsExactly("init db", "close db");
        assertThat(Thread.interrupted()).isFalse();
        fails(INVALID, () -> parts.startTimeout(Duration.ZERO));
    }

    @Test
    void aTimelyStartLeavesNoThreadBehind() {
        parts.startTimeout(Duration.ofDays(1)).build();
        eventually(
                "the timer ends",
                () -> Thread.getAllStackTraces().keySet().stream()
                        .noneMatch(thread -> thread.getName().startsWith("scoped-di")));
    }

    record Missing(Runnable nothing) {}

    record Unclear(Store store) {}

    record Ping(Pong pong) {}

    record Pong(Ping ping) {}

    @Singleton
    record Wide(Provider<Between> between) {}

    record Between(Memory memory) {}

    @Test
    void buildReportsAllProblemsAtOnceBeforeAnythingStarts() {
        parts.add(
                Def.value(1),
                Def.value(2),
                Def.wired(Disk.class),
                Def.wired(Memory.class).in(Scope.REQUEST));
        Stream.of(Missing.class, Unclear.class, Ping.class, Pong.class, Wide.class, Between.class)
                .map(Def::wired)
                .forEach(parts::add);
        DIException failure = fails(DUPLICATE, parts::build);
        assertThat(failure.problems())
                .extracting(DIException::kind)
                .containsExactly(DUPLICATE, NOT_FOUND, AMBIGUOUS, CYCLE, WRONG_SCOPE);
        assertThat(failure.problems().get(4).path()).containsExactly("Wide", "Between", "Memory");
        assertThat(log).isEmpty();
    }

    @Test
    void verifyFindsEachFaultOfTheLambdasOnce() {
        Container app = app(
                resource("leads to it", log, "misspelt"),
                resource("misspelt", log, "nothing"),
                resource("a", log, "b").in(Scope.REQUEST),
                resource("b", log, "a").in(Scope.REQUEST),
                resource("narrow", log).in(Scope.SUB_REQUEST),
                resource("wide", log, "narrow"),
                Def.of(deps -> deps.provider(Key.of(Resource.class).named("narrow")))
                        .named("provider"),
                Def.of(deps -> null).unshared());
        assertThat(fails(NOT_FOUND, app::verify).problems())
                .extracting(DIException::kind)
                .containsExactly(NOT_FOUND, CYCLE, WRONG_SCOPE, BUILD_FAILED, WRONG_SCOPE);
    }

    @Test
    void verifyKeepsThisScopesObjectsClosesNarrowerOnesAndSkipsWhatNeedsSupplying() {
        Container app = app(
                resource("app", log).onInit(made -> log.add("made app")),
                resource("request", log).in(Scope.REQUEST),
                resource("u", log, "request").unshared(),
                Def.supplied(String.class).named("user"),
                resource("needs user", log, "user").in(Scope.REQUEST).eager());
        app.verify();
        app.get("app");
        assertThat(log).containsExactly("made app", "close u", "close request");
        assertThat(app.openSubContainers()).isZero();
    }

    @Test
    void logsStartingStoppingAndEachBuildAtDebugOnly() {
        for (System.Logger.Level level : List.of(System.Logger.Level.DEBUG, System.Logger.Level.INFO)) {
            RecordingLogger logger = new RecordingLogger(level);
            try (Container app = Container.builder()
                    .logger(logger)
                    .add(Def.component(db), resource("r", log).in(Scope.REQUEST))
                    .build()) {
                app.subContainer().get("r");
            }
            assertThat(logger.lines)
                    .isEqualTo(
                            level == System.Logger.Level.INFO
                                    ? List.of()
                                    : List.of(
                                            "DEBUG Starting the app container",
                                            "DEBUG Created Db in the app container",
                                            "DEBUG Started the app container",
                                            "DEBUG Created \"r\" (Resource) in the request container",
                                            "DEBUG Stopping the app container",
                                            "DEBUG Stopped the app container"));
        }
    }

    @Test
    void toStringListsTheDefinitionsButNoValue() {
        ContainerBuilder builder =
                Container.builder().add(Def.value("hunter2").named("password"), Def.wired(Disk.class));
        assertThat(builder).hasToString("ContainerBuilder[\"password\" (String), Disk]");
        assertThat(builder.build()).hasToString("Container(app)[\"password\" (String), Disk]");
    }
}
