package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.AMBIGUOUS;
import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CYCLE;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Decorator;
import io.github.scopedi.Def;
import io.github.scopedi.Initializer;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.registry.TypeRegistry;
import jakarta.inject.Provider;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DecoratorsTest {
    interface Sender {
        String send();
    }

    interface Mailer extends Sender {}

    static class Smtp implements Mailer, Initializer, AutoCloseable {
        final List<String> story = new ArrayList<>();

        @Override
        public String send() {
            return "smtp";
        }

        @Override
        public void init() {
            story.add("started");
        }

        @Override
        public void close() {
            story.add("closed");
        }
    }

    record Users(Mailer one, Provider<Mailer> later, Optional<Sender> wider, List<Mailer> all, Set<Sender> set) {
        List<String> answers() {
            return Stream.of(List.of(one, later.get(), wider.orElseThrow()), all, set)
                    .flatMap(Collection::stream)
                    .map(Sender::send)
                    .toList();
        }
    }

    private static Decorator<Mailer> in(String layer) {
        return (inner, deps) -> () -> layer + "(" + inner.send() + ")";
    }

    static Stream<DIModule> originals() {
        return Stream.of(
                binder -> binder.add(Def.wired(Smtp.class)),
                binder -> binder.add(Def.wired(Smtp.class).as(Mailer.class).named("named")),
                binder -> binder.bind(Mailer.class, Smtp.class),
                binder -> binder.bind(Mailer.class, Smtp.class)
                        .bind(AutoCloseable.class, Smtp.class)
                        .bind(Key.of(Mailer.class).named("other"), Smtp.class),
                binder -> binder.add(Def.value(new Smtp())),
                binder -> binder.add(Def.component(new Smtp())),
                binder -> binder.add(Def.of(Smtp.class, deps -> new Smtp()).in(Scope.REQUEST)));
    }

    @ParameterizedTest
    @MethodSource("originals")
    void theWrapperTakesTheOriginalsPlaceWhereverItsTypeFits(DIModule original) {
        Container request = Container.builder()
                .decorate(Mailer.class, in("a"))
                .install(original)
                .decorate(Mailer.class, in("b"))
                .add(Def.wired(Users.class))
                .build()
                .subContainer();
        assertThat(request.get(Users.class).answers()).hasSize(5).containsOnly("b(a(smtp))");
        assertThat(request.all(Sender.class)).extracting(Sender::send).containsExactly("b(a(smtp))");
        assertThat(request.get(Smtp.class).send()).isEqualTo("smtp");
        assertThat(request.all(AutoCloseable.class)).singleElement().isInstanceOf(Smtp.class);
        assertThat(Stream.generate(() -> request.get(Mailer.class)).limit(2).distinct())
                .hasSameSizeAs(Stream.generate(() -> request.get(Smtp.class))
                        .limit(2)
                        .distinct()
                        .toList());
        request.verify();
    }

    record ByName(Map<String, Mailer> mailers) {}

    @Test
    void aHandleANameAndAMapGiveItTooAndItKeepsItsPlace() {
        Def<Mailer> first = Def.<Mailer>of(Mailer.class, deps -> () -> "first").named("first");
        Container app = Container.builder()
                .add(first, Def.value(Mailer.class, () -> "second").named("second"), Def.wired(ByName.class))
                .add(Def.of(deps -> deps.get(first).send() + deps.get(first).send())
                        .named("user"))
                .decorate(first, in("a"))
                .build();
        assertThat(app.get(first)).isSameAs(app.get("first")).isSameAs(app.get("first", Sender.class));
        assertThat(app.get("user")).isEqualTo("a(first)a(first)");
        assertThat(app.get(ByName.class).mailers().values())
                .extracting(Sender::send)
                .containsExactly("a(first)", "second");
        assertThat(app.graph().dependenciesOf(first)).isEmpty();
        assertThat(app.graph().toString()).contains("\"first\" (Mailer) (decorator) [app]");
    }

    @Test
    void theInnerObjectIsStartedAndClosedOnceAndTheWrapperNever() {
        for (Def<Smtp> original : List.of(Def.wired(Smtp.class).in(Scope.REQUEST), Def.wired(Smtp.class))) {
            List<Smtp> made = new ArrayList<>();
            Container app = Container.builder()
                    .add(
                            original,
                            Def.of(deps -> deps.get(Smtp.class))
                                    .named("passes on")
                                    .in(Scope.REQUEST))
                    .decorate(Smtp.class, (inner, deps) -> {
                        made.addAll(List.of(inner, new Smtp()));
                        return made.get(1);
                    })
                    .build();
            try (Container request = app.subContainer()) {
                assertThat(request.get("passes on")).isSameAs(made.get(1));
            }
            assertThat(made).extracting(smtp -> smtp.story).containsExactly(List.of("started", "closed"), List.of());
        }
    }

    @Test
    void decoratorsApplyAfterOverridesAndToRegistryTypes() {
        Def<Mailer> real = Def.of(Mailer.class, deps -> new Smtp());
        assertThat(Container.builder()
                        .decorate(real, in("a"))
                        .override(Mailer.class, Def.value(Mailer.class, () -> "fake"))
                        .add(real)
                        .build()
                        .get(real)
                        .send())
                .isEqualTo("a(fake)");
        assertThat(Container.builder()
                        .autowire(TypeRegistry.of(Smtp.class))
                        .decorate(Mailer.class, in("a"))
                        .build()
                        .get(Mailer.class)
                        .send())
                .isEqualTo("a(smtp)");
    }

    @Test
    void aWrapperOfASupertypeStaysOutsideOneOfASubtype() {
        Container app = Container.builder()
                .add(Def.wired(Smtp.class))
                .decorate(Sender.class, (inner, deps) -> () -> "sender(" + inner.send() + ")")
                .decorate(Mailer.class, in("mailer"))
                .build();
        assertThat(app.get(Sender.class).send()).isEqualTo("sender(mailer(smtp))");
        assertThat(app.get(Mailer.class).send()).isEqualTo("mailer(smtp)");
    }

    record Composite(List<Mailer> others) implements Mailer {
        @Override
        public String send() {
            return others.stream().map(Sender::send).toList().toString();
        }
    }

    @Test
    void anObjectIsNotGivenItsOwnWrapperAmongItsKind() {
        Container app = Container.builder()
                .add(Def.wired(Smtp.class), Def.wired(Composite.class).as(Mailer.class))
                .decorate(Mailer.class, in("a"))
                .build();
        assertThat(app.get(Mailer.class).send()).isEqualTo("a([smtp])");
    }

    @Test
    void aSuppliedObjectAndASettingCanBeDecorated() {
        Container app = Container.builder()
                .add(Def.supplied(Mailer.class), Def.value("4").named("size"))
                .decorate(Mailer.class, in("a"))
                .decorate(Key.of(String.class).named("size"), (inner, deps) -> inner + "2")
                .build();
        assertThat(app.subContainer()
                        .supply(Mailer.class, () -> "given")
                        .get(Mailer.class)
                        .send())
                .isEqualTo("a(given)");
        assertThat(app.get("size", int.class)).isEqualTo(42);
    }

    @Test
    void aChildSeesItsParentsWrappersAndCannotAddToThem() {
        Container app = Container.builder()
                .bind(Mailer.class, Smtp.class)
                .decorate(Mailer.class, in("a"))
                .build();
        assertThat(app.child("c", binder -> binder.add(Def.wired(Users.class)))
                        .get(Users.class)
                        .answers())
                .containsOnly("a(smtp)");
        fails(NOT_FOUND, () -> app.child("c", binder -> binder.decorate(Mailer.class, in("b"))));
    }

    @Test
    void mistakesAreNamed() {
        assertThat(fails(NOT_FOUND, Container.builder().decorate(Mailer.class, in("a"))::build))
                .hasMessageContaining("no Mailer to decorate");
        fails(
                AMBIGUOUS,
                Container.builder()
                        .add(Def.wired(Smtp.class), Def.wired(Composite.class))
                        .decorate(Mailer.class, in("a"))::build);
        Def<Smtp> shared = Def.wired(Smtp.class).in(Scope.APP);
        fails(
                BUILD_FAILED,
                () -> Container.builder()
                        .add(shared)
                        .decorate(shared, (inner, deps) -> null)
                        .build()
                        .get(shared));
        fails(
                WRONG_SCOPE,
                () -> Container.builder()
                        .add(shared, Def.supplied(String.class))
                        .decorate(Mailer.class, (inner, deps) -> deps.get(String.class)::strip)
                        .build()
                        .subContainer()
                        .get(Mailer.class));
    }

    record Logging(Mailer original) implements Mailer {
        @Override
        public String send() {
            return original.send();
        }
    }

    @Test
    void anOverrideThatNeedsItsOriginalIsPointedToDecorate() {
        Def<Mailer> real = Def.of(Mailer.class, deps -> new Smtp());
        for (Def<? extends Mailer> replacement : List.of(
                Def.wired(Logging.class),
                Def.of(Mailer.class, deps -> new Logging(deps.get(Mailer.class))),
                Def.of(Mailer.class, deps -> new Logging(deps.get(real))).unshared())) {
            assertThat(fails(
                            CYCLE,
                            () -> Container.builder()
                                    .add(real)
                                    .override(Mailer.class, replacement)
                                    .build()
                                    .get(Mailer.class)))
                    .hasMessageContaining("use decorate");
        }
    }
}
