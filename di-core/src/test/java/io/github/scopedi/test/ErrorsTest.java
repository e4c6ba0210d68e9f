package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.AMBIGUOUS;
import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CANCELLED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.DIException.Kind.CYCLE;
import static io.github.scopedi.DIException.Kind.DUPLICATE;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.TOO_DEEP;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.DIException.Kind.WRONG_TYPE;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static io.github.scopedi.test.Fixtures.wire;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.Def;
import io.github.scopedi.Provides;
import io.github.scopedi.Scope;
import io.github.scopedi.test.DefTest.Blue;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.LookupTest.Disk;
import io.github.scopedi.test.LookupTest.Memory;
import io.github.scopedi.test.LookupTest.Store;
import jakarta.annotation.PostConstruct;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@SuppressWarnings({"UnusedVariable", "UnusedMethod"}) // the container reads them
class ErrorsTest {
    private static final String SECRET = "hunter2";

    private final List<String> log = new ArrayList<>();

    abstract static class Abstract {}

    static final class TwoConstructors {
        @Inject
        TwoConstructors() {}

        @Inject
        TwoConstructors(Disk disk) {}
    }

    static final class NoConstructor {
        NoConstructor(Disk disk) {}
    }

    static final class BadMembers {
        @Inject
        @SuppressWarnings("UnnecessaryAssignment") // that is the mistake
        final Disk fixed = new Disk();

        @Inject
        @Blue
        @Named("both")
        Optional<Disk> doubled;

        @Inject
        <T> void generic(T value) {}

        @PostConstruct
        void start(Disk disk) {}
    }

    @SuppressWarnings("ClassCanBeStatic") // that is the mistake
    final class Inner {}

    static final class VoidProvider {
        @Provides
        void nothing() {}
    }

    private static Object leak(Object ignored) throws IOException {
        throw new IOException(SECRET);
    }

    private List<ThrowingCallable> mistakes(Kind kind) {
        Def<Long> user = Def.supplied(Long.class).named("user");
        Container app = app(
                resource("connection", log).in(Scope.REQUEST),
                resource("reports", log, "connection"),
                resource("scheduler", log, "reports"),
                resource("a", log, "b"),
                resource("b", log, "a"),
                Def.of(ErrorsTest::leak).named("broken"),
                resource("user of broken", log, "broken"),
                Def.of(deps -> null).named("nothing"),
                Def.value(SECRET).named("password"),
                user,
                Def.wired(Disk.class).named("store"),
                Def.wired(Memory.class).named("store"));
        return switch (kind) {
            case NOT_FOUND ->
                List.of(
                        () -> app.get("conection"),
                        () -> app.get(String.class),
                        () -> app.get(Def.value(SECRET)),
                        () -> app.subContainer().get("user"),
                        () -> wire(StartingTest.Missing.class),
                        () -> wire(WiringTest.Hosts.class),
                        () -> app.call(new CallTest.Controller(), "shwo"),
                        () -> app.get("two\nlines \"quoted\""));
            case AMBIGUOUS ->
                List.of(
                        () -> app.get("store"),
                        () -> app.get(Store.class),
                        () -> app.call(new CallTest.Controller(), "twice"));
            case WRONG_TYPE ->
                List.of(
                        () -> app.get("password", Store.class),
                        () -> app.get("password", Duration.class),
                        () -> app.get("password", TimeUnit.class));
            case DUPLICATE ->
                List.of(
                        () -> app(Def.value(SECRET), Def.value(SECRET)),
                        () -> app.child("c", binder -> binder.add(Def.value("").named("password"))),
                        () -> app.subContainer().supply(user, 1L).supply(user, 2L));
            case CYCLE -> List.of(() -> app.get("a"), () -> wire(StartingTest.Ping.class, StartingTest.Pong.class));
            case WRONG_SCOPE ->
                List.of(
                        () -> app.get("scheduler"),
                        () -> app.get("connection"),
                        () -> app.subContainer().subContainer().subContainer());
            case TOO_DEEP ->
                List.of(() -> app(IntStream.range(0, 600)
                                .mapToObj(i ->
                                        Def.of(deps -> deps.get("n" + (i + 1))).named("n" + i))
                                .toArray(Def<?>[]::new))
                        .get("n0"));
            case INVALID ->
                List.of(
                        () -> app(Def.value(SECRET).onInit(value -> {})),
                        () -> app(Def.value(SECRET).in(new Scope("job"))));
            case BUILD_FAILED -> List.of(() -> app.get("user of broken"), () -> app.get("nothing"));
            case CLOSE_FAILED ->
                List.of(() -> app(
                                resource("a", log).eager().closeWith(ErrorsTest::leak),
                                resource("b", log).eager().closeWith(ErrorsTest::leak))
                        .close());
            case CLOSED ->
                List.of(() -> {
                    app.close();
                    app.get("password");
                });
            case CANCELLED ->
                List.of(() -> Container.builder()
                        .startTimeout(Duration.ofMillis(1))
                        .onStart(deps -> new Gate().pass())
                        .build());
        };
    }

    @ParameterizedTest
    @EnumSource
    void eachKindReadsAsItsGoldenFileAndShowsNoValue(Kind kind) throws IOException {
        StringBuilder text = new StringBuilder();
        for (ThrowingCallable mistake : mistakes(kind)) {
            text.append(text.isEmpty() ? "" : "\n")
                    .append(fails(kind, mistake).getMessage())
                    .append('\n');
        }
        assertThat(text).doesNotContain(SECRET);
        Golden.check(kind + ".txt", text.toString());
    }

    @Test
    void everyBadClassIsNamedWithItsMemberInOneException() throws IOException {
        ContainerBuilder builder = Container.builder().provide(new VoidProvider());
        Stream.of(
                        Abstract.class,
                        Store.class,
                        TwoConstructors.class,
                        NoConstructor.class,
                        BadMembers.class,
                        Inner.class,
                        ScalarsTest.BadDefault.class,
                        WiringTest.PerTask.class)
                .map(Def::wired)
                .forEach(builder::add);
        Golden.check("bad-classes.txt", fails(INVALID, builder::build).getMessage() + "\n");
    }

    @Test
    void aUsersExceptionIsTheDirectCauseHoweverDeep() {
        Container app = app(
                resource("top", log, "middle"),
                resource("middle", log, "broken").unshared(),
                Def.of(ErrorsTest::leak).named("broken"));
        DIException failure = fails(BUILD_FAILED, () -> app.get("top"));
        assertThat(failure.getCause()).isInstanceOf(IOException.class);
        assertThat(failure.path()).containsExactly("\"top\" (Resource)", "\"middle\" (Resource)", "\"broken\"");
        assertThat(failure.problems()).containsExactly(failure);
    }

    @Test
    void aFactorysOwnDiExceptionKeepsItsKindAndGainsAPath() {
        Container app = app(Def.of(deps -> {
                    throw new DIException(NOT_FOUND, "no tenant");
                })
                .named("tenant"));
        assertThat(fails(NOT_FOUND, () -> app.get("tenant")).path()).containsExactly("\"tenant\"");
    }

    @Test
    void anErrorPassesThroughAndLeavesTheContainerSound() {
        Deque<Error> errors = new ArrayDeque<>(List.of(new LinkageError(), new StackOverflowError()));
        Container app = app(
                resource("top", log, "flaky"),
                Def.of(deps -> {
                            if (errors.isEmpty()) {
                                return "fine";
                            }
                            throw errors.element();
                        })
                        .named("flaky"));
        while (!errors.isEmpty()) {
            assertThatThrownBy(() -> app.tryGet("top")).isSameAs(errors.remove());
        }
        app.get("top");
        app.close();
        assertThat(log).containsExactly("close top");
    }
}
