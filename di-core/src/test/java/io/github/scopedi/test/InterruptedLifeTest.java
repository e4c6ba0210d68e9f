package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.ResourceBundle;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What has started is stopped, and hears of the failure, however its container comes to an end. */
class InterruptedLifeTest {
    private final List<String> log = new CopyOnWriteArrayList<>();
    private final Gate gate = new Gate();

    final class Job {
        private final String name;
        private final boolean slow;

        Job(String name, boolean slow) {
            this.name = name;
            this.slow = slow;
        }

        @PostConstruct
        void start() throws InterruptedException {
            if (slow) {
                gate.pass();
            }
            log.add("start " + name);
        }

        @PreDestroy
        void stop() {
            log.add("stop " + name);
        }
    }

    private Def<Job> job(String name, boolean slow) {
        return Def.component(new Job(name, slow)).named(name);
    }

    private Def<Resource> transaction(String name, Scope scope) {
        return resource(name, log).in(scope).onFailure((tx, cause) -> log.add(name + " " + cause.getMessage()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aParentThatClosesUnderAStartingChildStopsAllThatStarted(boolean inLastStage) throws Exception {
        Container app = app(resource("pool", log).eager());
        Def<Job> second = inLastStage ? job("b", false).onInit(job -> gate.pass()) : job("b", true);
        Task<Container> starting =
                new Task<>(() -> app.child("c", binder -> binder.add(job("a", false), second, job("c", false))));
        gate.awaitReached();
        app.close();
        gate.open();
        fails(CLOSED, starting::join);
        assertThat(log)
                .isEqualTo(
                        inLastStage
                                ? List.of("start a", "start b", "start c", "stop c", "stop a", "close pool", "stop b")
                                : List.of("start a", "stop a", "close pool", "start b", "stop b"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aParentThatClosesDuringAChildsStartActionFailsTheChildAndNoLaterActionRuns(boolean isLastAction)
            throws Exception {
        Container app = app(resource("pool", log).eager());
        Task<Container> starting = new Task<>(() -> app.child("c", binder -> {
            binder.add(job("a", false)).onStart(deps -> gate.pass());
            if (!isLastAction) {
                binder.onStart(deps -> log.add("later action"));
            }
        }));
        gate.awaitReached();
        app.close();
        gate.open();
        fails(CLOSED, starting::join);
        assertThat(log).containsExactly("start a", "stop a", "close pool");
    }

    @Test
    void aStartActionThatClosesAnAncestorFailsTheChildAndNoLaterActionRuns() {
        for (Consumer<Container> end :
                List.<Consumer<Container>>of(Container::close, app -> app.shutdown(Duration.ZERO))) {
            Container app = app();
            Container parent = app.child("parent");
            fails(
                    CLOSED,
                    () -> parent.child(
                            "c",
                            binder ->
                                    binder.onStart(deps -> end.accept(app)).onStart(deps -> log.add("later action"))));
            assertThat(log).isEmpty();
        }
    }

    @Test
    void aParentThatClosesDuringAChildsEagerObjectFailsTheChildAndNoActionRuns() throws Exception {
        Container app = app();
        Task<Container> starting = new Task<>(() -> app.child(
                "c",
                binder -> binder.add(
                                resource("slow", log).eager().onInit(slow -> gate.pass()),
                                resource("later", log).eager())
                        .onStart(deps -> log.add("action"))));
        gate.awaitReached();
        app.close();
        gate.open();
        fails(CLOSED, starting::join);
        assertThat(log).containsExactly("close slow");
    }

    @ParameterizedTest
    @CsvSource({"request, false", "request, true", "session, false", "session, true"})
    void aParentThatClosesDuringTheSetupOfASubContainerFailsTheOpening(String scopeName, boolean hasEagerObject)
            throws Exception {
        Scope scope = scopeName.equals("session") ? Scope.SESSION : Scope.REQUEST;
        Def<Resource> later = resource("later", log).in(scope);
        Container app = Container.builder()
                .lazyScope(Scope.SESSION, Resolver::container)
                .add(resource("early", log).in(scope), hasEagerObject ? later.eager() : later)
                .build();
        Consumer<Container> setup = opened -> {
            opened.get("early");
            assertThatCode(gate::pass).doesNotThrowAnyException();
        };
        Task<Container> opening =
                new Task<>(() -> scope.equals(Scope.SESSION) ? app.open(scope, setup) : app.subContainer(setup));
        gate.awaitReached();
        app.close();
        gate.open();
        fails(CLOSED, opening::join);
        assertThat(log).containsExactly("close early");
    }

    @Test
    void aSetupThatClosesTheParentFailsTheOpening() {
        Container request = app().subContainer();
        fails(CLOSED, () -> request.subContainer(opened -> request.close()));
        assertThat(request.openSubContainers()).isZero();
    }

    @Test
    void aHalfStartedComponentHearsWhyTheStartFailed() {
        Def<Job> broken = job("a", false).onInit(job -> {
            throw new IOException();
        });
        Def<Job> waiting =
                job("b", false).onFailure((job, cause) -> log.add("b hears " + ((DIException) cause).kind()));
        fails(BUILD_FAILED, () -> app(broken, waiting));
        assertThat(log).containsExactly("start a", "start b", "stop a", "b hears BUILD_FAILED", "stop b");
    }

    @Test
    void aStartActionThatThrowsABareThrowableRollsBack() {
        ContainerBuilder builder = Container.builder()
                .add(job("a", false))
                .onStart(deps -> InterruptedLifeTest.<Error>sneak(new Throwable()));
        fails(BUILD_FAILED, builder::build);
        assertThat(log).containsExactly("start a", "stop a");
    }

    @SuppressWarnings("unchecked") // as Kotlin and Lombok do
    private static <T extends Throwable> void sneak(Throwable thrown) throws T {
        throw (T) thrown;
    }

    @Test
    void aLoggerThatThrowsAnErrorChangesNothing() {
        System.Logger broken = new System.Logger() {
            @Override
            public String getName() {
                return "broken";
            }

            @Override
            public boolean isLoggable(Level level) {
                return true;
            }

            @Override
            public void log(Level level, ResourceBundle bundle, String message, Throwable thrown) {
                throw new NoClassDefFoundError();
            }

            @Override
            public void log(Level level, ResourceBundle bundle, String format, Object... parameters) {
                throw new NoClassDefFoundError();
            }
        };
        Container app =
                Container.builder().logger(broken).add(resource("pool", log)).build();
        app.child("c", binder -> binder.add(resource("child", log, "pool").eager()));
        app.close();
        assertThat(log).containsExactly("close child", "close pool");
    }

    static Stream<Throwable> loggerFailures() {
        return Stream.of(new IllegalStateException(), new NoClassDefFoundError(), new IOException());
    }

    @ParameterizedTest
    @MethodSource("loggerFailures")
    void aLoggerThatThrowsFromIsLoggableChangesNothing(Throwable failure) {
        System.Logger broken = new System.Logger() {
            @Override
            public String getName() {
                return "broken";
            }

            @Override
            public boolean isLoggable(Level level) {
                InterruptedLifeTest.<Error>sneak(failure);
                return true;
            }

            @Override
            public void log(Level level, ResourceBundle bundle, String message, Throwable thrown) {}

            @Override
            public void log(Level level, ResourceBundle bundle, String format, Object... parameters) {}
        };
        Container app = Container.builder()
                .logger(broken)
                .add(resource("pool", log), Def.supplied(String.class).named("user"))
                .add(resource("skipped", log, "user").in(Scope.REQUEST))
                .add(Def.of(deps -> new Job("warned of", false)))
                .build();
        app.verify(); // logs the skipped definition, and warns of the @PreDestroy method that never runs
        app.child("c", binder -> binder.add(resource("child", log, "pool").eager()));
        app.close();
        assertThat(log).containsExactly("close child", "close pool");
    }

    @Test
    void aFailingCloserWhoseClassCannotBeNamedSkipsNoOther(@TempDir Path folder) throws Exception {
        Javac javac = new Javac(folder).source("p.Outer", """
                public class Outer {
                    public static class Inner implements AutoCloseable {
                        public void close() { throw new IllegalStateException(); }
                    }
                }""");
        try (URLClassLoader loader = javac.compileAndLoad()) {
            Files.delete(javac.classes.resolve("p/Outer.class"));
            Container app = app(resource("pool", log).eager());
            app.manage((AutoCloseable)
                    loader.loadClass("p.Outer$Inner").getConstructor().newInstance());
            assertThat(fails(CLOSE_FAILED, app::close)).hasMessageContaining("Inner");
        }
        assertThat(log).containsExactly("close pool");
    }

    @Test
    void theFailureReachesHiddenSubContainersHoweverTheyClose() {
        for (Consumer<Container> end :
                List.<Consumer<Container>>of(Container::close, Container::delete, Container::clean)) {
            log.clear();
            Container app = app(transaction("tx", Scope.REQUEST), transaction("step", Scope.SUB_REQUEST));
            app.unscoped().get("tx");
            app.unscoped().get("step");
            app.fail(new IOException("failed"));
            end.accept(app);
            assertThat(log).containsExactly("step failed", "close step", "tx failed", "close tx");
        }
    }

    @Test
    void itReachesTheSubContainersThatAreCutShortButNotThoseThatFinish() {
        Container request = app(transaction("step", Scope.SUB_REQUEST)).subContainer();
        List<Container> subs = Stream.generate(request::subContainer).limit(3).toList();
        subs.forEach(sub -> sub.get("step"));
        subs.get(2).fail(new IOException("its own"));
        request.fail(new IOException("cut short"));
        request.delete();
        subs.get(0).close();
        assertThat(log).containsExactly("close step");
        request.close();
        assertThat(log).filteredOn(line -> line.startsWith("step")).containsExactly("step its own", "step cut short");
    }

    @Test
    void anActionThatClosesItsOwnApplicationDoesNotFailTheBuild() {
        Container app = Container.builder()
                .onStart(deps -> deps.container().close())
                .onStart(deps -> {})
                .build();
        assertThat(app.isClosed()).isTrue();
    }
}
