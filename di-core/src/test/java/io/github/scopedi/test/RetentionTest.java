package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.assertCollected;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Initializer;
import io.github.scopedi.Key;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import io.github.scopedi.test.Fixtures.Resource;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A container keeps nothing that it will not close, and says so when what it must keep piles up. */
class RetentionTest {
    private final List<String> log = new ArrayList<>();
    private final RecordingLogger logger = new RecordingLogger(System.Logger.Level.INFO);

    private Container logged(Def<?>... definitions) {
        return Container.builder().logger(logger).add(definitions).build();
    }

    @Test
    void warnsOnceOfWhatAFailingFactoryManagesOnEachRetry() {
        Container app = logged(Def.of(deps -> {
                    deps.manage(new Resource("socket", log));
                    throw new IOException();
                })
                .named("client"));
        IntStream.range(0, 9_999).forEach(i -> app.tryGet("client"));
        assertThat(logger.lines).isEmpty();
        app.tryGet("client");
        assertThat(logger.lines)
                .singleElement()
                .asString()
                .startsWith("WARNING")
                .contains("\"client\"", "manage", "10000");
        app.tryGet("client");
        app.close();
        assertThat(logger.lines).hasSize(1);
        assertThat(log).hasSize(10_001);
    }

    @Test
    void andOfWhatIsGivenToTheContainerItself() {
        Container app = logged();
        IntStream.range(0, 10_000).forEach(i -> app.manage(new Resource("socket", log)));
        assertThat(logger.lines)
                .singleElement()
                .asString()
                .startsWith("WARNING")
                .contains("Resource", "manage");
    }

    @Test
    void oneObjectThatComesAgainAndAgainIsNoPile() {
        Resource same = new Resource("same", log);
        Container app = logged(
                Def.of(deps -> same).named("same").unshared(),
                Def.of(deps -> ForkJoinPool.commonPool()).named("common").unshared());
        for (int i = 0; i < 10_001; i++) {
            app.get("same");
            app.get("common");
            app.manage(same);
        }
        app.close();
        assertThat(logger.lines).isEmpty();
        assertThat(log).containsExactly("close same");
    }

    @Test
    void keepsNoUnsharedObjectThatItWillNotClose() {
        List<WeakReference<Object>> made = new ArrayList<>();
        List<Resolver> kept = new ArrayList<>();
        Def<Object> user = Def.<Object>of(deps -> {
                    kept.add(deps);
                    Stream.of("open", "started", "plain")
                            .forEach(name -> made.add(new WeakReference<>(deps.get(name))));
                    return new Object();
                })
                .closeWith(it -> {});
        Container app = app(
                resource("open", log).unshared().keepOpen(),
                Def.<Initializer>of(deps -> () -> deps.get("plain"))
                        .named("started")
                        .unshared(),
                Def.of(deps -> new Object()).named("plain").unshared(),
                user.eager(),
                user.onInit(it -> {
                            throw new IOException();
                        })
                        .named("failing"),
                Def.of(deps -> {
                            kept.add(deps);
                            made.add(new WeakReference<>(deps.get("plain")));
                            throw new IOException();
                        })
                        .closeWith(it -> {})
                        .named("throwing"));
        fails(BUILD_FAILED, () -> app.get("failing"));
        fails(BUILD_FAILED, () -> app.get("throwing"));
        made.add(new WeakReference<>(kept.get(0).get("plain")));
        assertThat(made).hasSize(8).allSatisfy(Fixtures::assertCollected);
        assertThat(kept).allMatch(deps -> deps.container() == app);
    }

    @Test
    void aClosedApplicationHoldsNoObject() {
        Container app = app(Def.of(deps -> new Object()).named("plain"));
        app.get("plain");
        WeakReference<Object> object = new WeakReference<>(app.get("plain"));
        app.close();
        assertCollected(object);
        assertThat(app.isClosed()).isTrue();
    }

    @Test
    void noCacheKeepsAPluginsClassLoader(@TempDir Path folder) throws Exception {
        AtomicReference<Object> current = new AtomicReference<>();
        Container app = app(
                Def.of(deps -> current.get()).named("current").unshared().keepOpen(),
                Def.of(deps -> current.get()).named("per request").in(Scope.REQUEST),
                Def.value("ON").named("mode"),
                Def.value(List.of()).named("list"),
                Def.of(new Key<Consumer<Object>>() {}, deps -> it -> {}));
        assertCollected(runPlugin(app, current, folder));
        assertThat(app.get("mode")).isEqualTo("ON");
    }

    private static WeakReference<ClassLoader> runPlugin(Container app, AtomicReference<Object> current, Path folder)
            throws Exception {
        try (URLClassLoader loader = new Javac(folder).source("p.Plugin", """
                import java.util.*;
                import java.util.function.*;
                public class Plugin implements Function<Container, String>, AutoCloseable {
                    enum Mode { ON }
                    public record Part(@Named("mode") Mode mode) {}
                    public void close() {}
                    public String apply(Container app) {
                        try (Container request = app.subContainer();
                                Container child = app.child("plugin", binder -> binder.add(Def.wired(Part.class)))) {
                            for (int i = 0; i < 200; i++) {
                                child.get(Part.class);
                            }
                            request.get("per request", Plugin.class);
                            app.get(new Key<Consumer<? super Plugin>>() {});
                            app.all(new Key<Consumer<? super Plugin>>() {});
                            app.get(new Key<List<Plugin>>() {}.named("list"));
                            return (app.get("current", Plugin.class) == this) + " " + app.get("mode", Mode.class);
                        }
                    }
                }""").compileAndLoad()) {
            current.set(loader.loadClass("p.Plugin").getConstructor().newInstance());
            assertThat(app.call(current.get(), "apply")).isEqualTo("true ON");
            current.set(null);
            return new WeakReference<>(loader);
        }
    }
}
