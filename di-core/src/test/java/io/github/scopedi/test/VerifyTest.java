package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.registry.TypeRegistry;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import io.github.scopedi.test.Fixtures.Task;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the checks find, which does not depend on what has run before. */
class VerifyTest {
    private final List<String> log = new ArrayList<>();
    private final RecordingLogger logger = new RecordingLogger(System.Logger.Level.INFO);

    interface Shape {}

    static final class Square implements Shape {}

    static final class Circle implements Shape {}

    record Shapes(List<Shape> all) {}

    @Singleton
    record Painter(Shapes shapes) {}

    @Singleton
    record LazyPainter(Provider<Shapes> shapes) {}

    @Test
    void whatALambdaFetchedInARequestMakesNothingInvalidLater() {
        List<Function<Container, Shapes>> lateChecks = List.of(
                app -> app.child("c", binder -> binder.add(Def.wired(Painter.class)))
                        .get(Painter.class)
                        .shapes(),
                app -> app.get(Painter.class).shapes(),
                app -> {
                    LazyPainter painter = app.get(LazyPainter.class);
                    app.get(Painter.class);
                    app.verify();
                    return painter.shapes().get();
                });
        for (Function<Container, Shapes> check : lateChecks) {
            for (boolean requestFirst : List.of(false, true)) {
                Container app = Container.builder()
                        .add(Def.wired(Square.class), Def.wired(Circle.class).in(Scope.REQUEST))
                        .add(Def.of(Shapes.class, deps -> new Shapes(deps.all(Shape.class)))
                                .unshared())
                        .autowire(TypeRegistry.of(Painter.class, LazyPainter.class))
                        .build();
                if (requestFirst) {
                    assertThat(app.subContainer().get(Shapes.class).all()).hasSize(2);
                }
                assertThat(check.apply(app).all()).singleElement().isInstanceOf(Square.class);
            }
        }
    }

    @Test
    void aProviderThatCanNeverWorkIsFoundWhetherOrNotItsHolderExistedAndNothingStaysOpenForIt() {
        for (boolean madeFirst : List.of(false, true)) {
            log.clear();
            Container app = app(
                    Def.wired(Circle.class).in(Scope.REQUEST),
                    resource("helper", log).unshared(),
                    Def.of(Shapes.class, deps -> {
                                deps.get("helper");
                                return new Shapes(List.of(deps.get(Circle.class)));
                            })
                            .unshared(),
                    Def.wired(LazyPainter.class));
            if (madeFirst) {
                app.get(LazyPainter.class);
            }
            assertThat(fails(WRONG_SCOPE, app::verify).problems())
                    .map(DIException::path)
                    .containsExactly(List.of("LazyPainter", "Shapes", "Circle"));
            assertThat(log).hasSize(3);
            app.close();
            assertThat(log).hasSize(3);
        }
    }

    @Test
    void aFailingFactoryIsTriedOnceHoweverManyNeedItAndHoweverTheyAsk() {
        for (UnaryOperator<Def<Object>> lifetime : List.<UnaryOperator<Def<Object>>>of(
                it -> it, Def::unshared, it -> it.in(Scope.APP).unshared())) {
            AtomicInteger attempts = new AtomicInteger();
            ContainerBuilder builder = Container.builder();
            for (int i = 0; i < 25; i++) {
                builder.add(
                        Def.of(deps -> deps.get("broken")),
                        Def.of(deps -> deps.container().get("broken")).in(Scope.REQUEST),
                        Def.of(deps -> deps.tryGet("broken")),
                        Def.of(deps -> new Task<>(() -> deps.get("broken")).join()));
            }
            Container app = builder.add(lifetime.apply(Def.<Object>of(deps -> {
                                throw new IOException("attempt " + attempts.incrementAndGet());
                            })
                            .named("broken")))
                    .build();
            DIException failure = fails(BUILD_FAILED, app::verify);
            assertThat(failure.problems()).hasSize(1);
            assertThat(failure.path()).containsExactly("\"broken\"");
            assertThat(failure).hasRootCauseMessage("attempt 1").hasMessageNotContaining("path:");
            assertThat(fails(BUILD_FAILED, () -> app.get("broken"))).hasRootCauseMessage("attempt 2");
        }
    }

    @Test
    void anotherThreadsGetIsNotGivenWhatVerifyingHasSeen() {
        AtomicInteger attempts = new AtomicInteger();
        Container app = app(
                Def.of(deps -> attempts.incrementAndGet() == 1 ? null : "made").named("flaky"),
                Def.of(deps ->
                        log.add(new Task<>(() -> (String) deps.container().get("flaky")).join())));
        fails(BUILD_FAILED, app::verify);
        assertThat(log).containsExactly("made");
    }

    static final class Other {
        interface Shape {}

        record Square() {}
    }

    @Test
    void typesOfOneSimpleNameAreToldApart() {
        Container app = app(
                Def.supplied(Shape.class),
                Def.of(deps -> deps.get(Other.Shape.class))
                        .named("wrong import")
                        .in(Scope.REQUEST),
                Def.of(Square.class, deps -> deps.get("missing", Square.class)),
                Def.of(Other.Square.class, deps -> (Other.Square) (Object) deps.get("missing", Square.class)));
        assertThat(fails(NOT_FOUND, app::verify).problems())
                .map(fault -> fault.path().get(0))
                .containsExactly("\"wrong import\"", "Square", "Square");
    }

    @Test
    void oneWarningNamesTheSkippedDefinitionsAndWhatTheyNeed() {
        Container.builder()
                .logger(logger)
                .add(
                        Def.supplied(String.class).named("user"),
                        resource("direct", log, "user").in(Scope.REQUEST),
                        resource("fine", log),
                        Def.of(deps -> {
                                    throw new IOException(new IllegalStateException(
                                            deps.tryGet("direct").error()));
                                })
                                .named("wrapping")
                                .in(Scope.REQUEST))
                .build()
                .verify();
        assertThat(logger.lines)
                .singleElement()
                .asString()
                .startsWith("WARNING verify() could not check some definitions.\n  \"user\" (String) has not been"
                        + " supplied, and is needed by \"direct\" (Resource), \"wrapping\".\n  fix:  ");
    }

    @Test
    void aCycleThatAFactoryCopesWithIsNoFault() {
        Container app = app(Def.of(deps -> deps.tryGet("b")).named("a"), resource("b", log, "a"));
        assertThatCode(app::verify).doesNotThrowAnyException();
    }

    @Test
    void aBrokenRegistryTypeIsOneFault() {
        Container app = Container.builder()
                .autowire(TypeRegistry.of(StartingTest.Missing.class))
                .add(Def.of(deps -> deps.get(StartingTest.Missing.class)), Def.of(deps -> deps.make("Missing")))
                .build();
        assertThat(fails(NOT_FOUND, app::verify).problems())
                .map(DIException::path)
                .containsExactly(List.of("Missing", "Runnable"));
    }

    @Test
    void amongThousandsOfNamesEachWrongOneIsStillOfferedTheNearOne() {
        ContainerBuilder builder = Container.builder();
        Random random = new Random(1);
        List<String> names = Stream.generate(() -> Long.toString(random.nextLong() >>> 1, 36))
                .limit(2000)
                .toList();
        for (int i = 0; i < names.size(); i++) {
            String wrong = new StringBuilder(names.get(i)).insert(i % 11, '_').toString();
            builder.add(Def.of(deps -> deps.get(wrong)).named(names.get(i)));
        }
        assertThat(fails(NOT_FOUND, builder.build()::verify).problems())
                .zipSatisfy(names, (fault, name) -> assertThat(fault).hasMessageContaining("mean \"" + name + "\"?"));
    }
}
