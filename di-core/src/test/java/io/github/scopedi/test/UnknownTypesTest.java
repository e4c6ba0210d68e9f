package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.wire;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.registry.TypeRegistry;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Type arguments that an object does not reveal, or that do not load; and points that no lookup could fill. */
public class UnknownTypesTest {
    interface Rule<T> {
        boolean allows(T value);
    }

    record Listed(List<Rule<String>> rules) {}

    record Mapped(Map<String, Provider<Rule<String>>> rules) {}

    record Maybe(Optional<Rule<String>> rule) {}

    record OrNull(@Nullable Rule<String> rule) {}

    record Any(List<Rule<?>> rules) {}

    private final RecordingLogger logger = new RecordingLogger(System.Logger.Level.WARNING);
    private final Rule<String> lambda = String::isEmpty;
    private final ContainerBuilder builder = Container.builder().logger(logger);

    @ParameterizedTest
    @ValueSource(classes = {Listed.class, Mapped.class, Maybe.class, OrNull.class})
    void aDefinitionThatIsLeftOutForWantOfThemIsWarnedOfOnce(Class<?> user) {
        Container app = builder.add(
                        Def.value(lambda).named("blank"),
                        Def.wired(user),
                        Def.wired(user).named("again"))
                .build();
        assertThat(app.all(new Key<Rule<String>>() {})).isEmpty();
        assertThat(logger.lines)
                .singleElement()
                .asString()
                .contains("WARNING", "\"blank\"", user.getSimpleName(), "new Key<Rule<String>>() {}");
    }

    @Test
    void alsoByAllAndFindAndAsAWholeCollection() {
        builder.add(Def.value(lambda)).build().all(new Key<Rule<String>>() {});
        builder.build().find(new Key<Rule<String>>() {});
        Container.builder()
                .logger(logger)
                .add(Def.value(new ArrayList<>(List.of(lambda))), Def.wired(Listed.class))
                .build();
        assertThat(logger.lines).hasSize(3).last().asString().contains("ArrayList", "List<Rule<String>>");
    }

    @Test
    void nothingIsSaidWhereTheyAreKnownOrDoNotMatter() {
        builder.add(Def.value(lambda), Def.wired(Any.class)).build();
        Container app = Container.builder()
                .logger(logger)
                .add(
                        Def.value(new Key<Rule<String>>() {}, lambda),
                        Def.value(new Key<Rule<Long>>() {}, number -> true),
                        Def.value(List.of("a")).named("hosts"),
                        Def.wired(Listed.class))
                .build();
        assertThat(app.get(Listed.class).rules()).containsExactly(lambda);
        assertThat(logger.lines).isEmpty();
    }

    public interface Marked<T> {}

    @ParameterizedTest
    @ValueSource(strings = {"Absent", "java.util.List<? extends Absent>", "Absent[]"})
    void aTypeArgumentThatDoesNotLoadMattersOnlyWhereItIsAskedFor(String argument, @TempDir Path folder)
            throws Exception {
        Javac javac = new Javac(folder)
                .source("shop.Absent", "class Absent {}")
                .source(
                        "shop.Item",
                        "public class Item extends java.util.ArrayList<String> implements "
                                + Marked.class.getCanonicalName() + "<" + argument
                                + "> { private static final long serialVersionUID = 1; }");
        try (URLClassLoader loader =
                javac.compileAndLoad("-cp", Javac.pathOf(Container.class, Inject.class, Marked.class))) {
            Files.delete(javac.classes.resolve("shop/Absent.class"));
            Class<?> item = loader.loadClass("shop.Item");
            Container app = wire(item);
            assertThat(List.of(
                            app.get(Marked.class),
                            app.get(new Key<Marked<?>>() {}),
                            app.get(new Key<List<String>>() {})))
                    .hasOnlyElementsOfType(item);
            assertThat(app.tryGet(new Key<Marked<String>>() {}).error())
                    .hasMessageContainingAll("shop.Item", "shop.Absent");
            fails(INVALID, () -> app.all(new Key<Marked<String>>() {}));
            fails(
                    INVALID,
                    () -> Container.builder()
                            .autowire(TypeRegistry.of(item))
                            .build()
                            .get(new Key<Marked<String>>() {}));
        }
    }

    @Test
    void anInterfaceThatMentionsAMissingClassDoesNoHarm(@TempDir Path folder) throws Exception {
        Javac javac = new Javac(folder)
                .source("shop.Absent", "class Absent {}")
                .source("shop.Extra", "interface Extra { default void use(Absent absent) {} }")
                .source("shop.Item", "public class Item implements Extra {}");
        try (URLClassLoader loader = javac.compileAndLoad()) {
            Files.delete(javac.classes.resolve("shop/Absent.class"));
            Class<?> item = loader.loadClass("shop.Item");
            assertThat(wire(item).get(item)).isInstanceOf(item);
        }
    }

    record Collected(Collection<Runnable> tasks) {}

    record Iterated(Iterable<? extends Runnable> tasks) {}

    @SuppressWarnings("ArrayRecordComponent") // that is the mistake
    record Arrayed(Runnable[] tasks) {}

    record Injected(@Inject Runnable task) {}

    @ParameterizedTest
    @ValueSource(classes = {Collected.class, Iterated.class, Arrayed.class})
    void aPointThatGathersNothingIsPointedToAList(Class<?> user) {
        assertThat(fails(NOT_FOUND, () -> wire(user))).hasMessageContaining("inject List<Runnable>");
    }

    @Test
    void aRecordsComponentIsToldToDropInjectRatherThanFinal() {
        assertThat(fails(INVALID, () -> app(Def.wired(Injected.class), Def.value(Runnable.class, () -> {}))))
                .hasMessageContaining("remove @Inject")
                .hasMessageNotContaining("final");
    }
}
