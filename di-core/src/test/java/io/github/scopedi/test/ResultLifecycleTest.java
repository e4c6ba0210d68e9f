package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Initializer;
import io.github.scopedi.Provides;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Priority;
import jakarta.inject.Named;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The lifecycle annotations of factories' results and of interfaces, and the methods that a module provides. */
@SuppressWarnings("UnusedMethod") // the container calls them
class ResultLifecycleTest {
    interface Staged {
        List<String> story();

        @PostConstruct
        default void start() {
            story().add("start");
        }

        @PreDestroy
        default void stop() {
            story().add("stop");
        }
    }

    static class Engine implements Staged {
        private final List<String> story = new ArrayList<>();

        @Override
        public List<String> story() {
            return story;
        }
    }

    static final class Quiet extends Engine {
        @Override
        public void start() {
            story().add("not a callback");
        }

        @Override
        @PreDestroy
        public void stop() {
            story().add("own stop");
        }
    }

    static final class Closeable extends Engine implements Initializer, AutoCloseable {
        @Override
        public void init() {
            story().add("init");
        }

        @Override
        @PreDestroy
        public void close() {
            story().add("close");
        }
    }

    private final RecordingLogger logger = new RecordingLogger(System.Logger.Level.WARNING);

    /** Gets "it" twice, closes all, and returns what happened to it. */
    private List<String> storyOf(DIModule module) {
        try (Container app = Container.builder().logger(logger).install(module).build()) {
            app.get("it");
            return app.get("it", Staged.class).story();
        }
    }

    private List<String> storyOf(Def<?> it, Def<?>... others) {
        return storyOf(binder -> binder.add(it.named("it")).add(others));
    }

    @Test
    void defaultMethodsCountUnlessTheyAreOverridden() {
        assertThat(storyOf(Def.wired(Engine.class))).containsExactly("start", "stop");
        assertThat(storyOf(Def.component(new Engine()).withLifecycle())).containsExactly("start", "stop");
        assertThat(storyOf(Def.wired(Quiet.class).withLifecycle())).containsExactly("own stop");
    }

    @Test
    void withLifecycleGoesByTheResultsOwnClass() {
        assertThat(storyOf(Def.of(Staged.class, deps -> new Quiet()).withLifecycle()))
                .containsExactly("own stop");
        assertThat(storyOf(Def.of(deps -> new Closeable()).withLifecycle().unshared()))
                .containsExactly("start", "init", "stop", "close");
        assertThat(storyOf(Def.of(deps -> new Engine()).withLifecycle().keepOpen()))
                .containsExactly("start");
        assertThat(logger.lines).isEmpty();
        fails(INVALID, () -> app(Def.value(new Engine()).withLifecycle()));
    }

    @Test
    void anObjectThatIsPassedOnIsStartedAndStoppedOnce() {
        for (Def<Engine> first :
                List.of(Def.wired(Engine.class), Def.wired(Engine.class).in(Scope.APP))) {
            assertThat(storyOf(Def.of(deps -> deps.get(first)).withLifecycle(), first))
                    .containsExactly("start", "stop");
            assertThat(storyOf(Def.of(deps -> deps.get(first)), first)).containsExactly("start", "stop");
        }
        assertThat(logger.lines).isEmpty();
    }

    @Test
    void aResultThatNothingWillStopIsWarnedOfOnce() {
        assertThat(storyOf(Def.of(deps -> new Engine()).keepOpen())).isEmpty();
        assertThat(storyOf(Def.of(deps -> new Engine()).closeWith(Staged::stop)))
                .containsExactly("stop");
        assertThat(logger.lines).isEmpty();
        assertThat(storyOf(Def.of(deps -> new Engine()).unshared())).isEmpty();
        assertThat(logger.lines)
                .singleElement()
                .asString()
                .contains("WARNING", "Staged.stop()", "\"it\"", "withLifecycle()");
    }

    @Test
    void providesHasTheSameOptions() {
        assertThat(storyOf(binder -> binder.provide(new Object() {
                    @Provides(lifecycle = true)
                    @Named("it")
                    Staged it() {
                        return new Engine();
                    }
                })))
                .containsExactly("start", "stop");
        assertThat(storyOf(binder -> binder.provide(new Object() {
                    @Provides(keepOpen = true)
                    @Named("it")
                    Staged it() {
                        return new Closeable();
                    }
                })))
                .containsExactly("init");
    }

    interface Fakes extends DIModule {
        @Provides
        default Staged staged() {
            return new Quiet();
        }

        @Override
        default void configure(Binder binder) {}
    }

    interface OtherFakes extends Fakes {
        @Override
        @Provides
        default Staged staged() {
            return new Closeable();
        }
    }

    @Test
    void aDefaultProvidesMethodOverridesTheRealObject() {
        Def<Staged> real = Def.of(Staged.class, deps -> new Engine());
        assertThat(Container.builder()
                        .add(real)
                        .override(new Fakes() {})
                        .build()
                        .get(real))
                .isInstanceOf(Quiet.class);
        assertThat(Container.builder()
                        .add(real)
                        .override(new OtherFakes() {})
                        .build()
                        .get(real))
                .isInstanceOf(Closeable.class);
    }

    static class Steps {
        @Provides
        @Named("d")
        Runnable d() {
            return () -> {};
        }

        @Provides
        @Priority(20)
        @Named("x")
        Runnable x() {
            return () -> {};
        }
    }

    static final class MoreSteps extends Steps {
        @Provides
        @Named("c")
        Runnable c() {
            return () -> {};
        }

        @Provides
        @Priority(-1)
        @Named("z")
        Runnable z() {
            return () -> {};
        }

        @Provides
        @Priority(20)
        @Named("y")
        Runnable y() {
            return () -> {};
        }
    }

    @Test
    void providesMethodsAreAddedByPriorityAndThenByName() {
        assertThat(Container.builder().provide(new MoreSteps()).build().definitions())
                .extracting(definition -> definition.name().orElseThrow())
                .containsExactly("z", "x", "y", "c", "d");
    }
}
