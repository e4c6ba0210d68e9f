package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Factory;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Task;
import jakarta.annotation.PostConstruct;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/**
 * Checks what a creation's time includes. No result depends on the machine's speed: each test reads the clock around the
 * same steps as the container does, and compares the two results.
 */
class CreationTimesTest {
    private static final Duration STEP = Duration.ofMillis(20);

    private final List<String> log = new CopyOnWriteArrayList<>();
    private final RecordingListener listener = new RecordingListener(log);
    private final ContainerBuilder builder = Container.builder().listen(listener);

    /** Lets at least one step of time pass. */
    private static String work() {
        long end = System.nanoTime() + STEP.toNanos();
        while (System.nanoTime() - end < 0) {
            LockSupport.parkNanos(1_000_000);
        }
        return "done";
    }

    private static Duration timeOf(Callable<?> step) throws Exception {
        long start = System.nanoTime();
        step.call();
        return Duration.ofNanos(System.nanoTime() - start);
    }

    private void add(String name, Factory<Object> factory) {
        builder.add(Def.of(factory).named(name));
    }

    @Test
    void theTimeIncludesOnInitAndLeavesOutDependenciesHoweverTheyAreFetched() throws Exception {
        add("first", deps -> work());
        add("second", deps -> work());
        builder.add(Def.of(deps -> List.of(deps.get("first"), deps.container().get("second"), work()))
                .named("user")
                .onInit(user -> work()));
        Container app = builder.build();

        Duration whole = timeOf(() -> app.get("user"));

        assertThat(listener.times.get("first")).isGreaterThanOrEqualTo(STEP);
        assertThat(listener.times.get("user")).isBetween(STEP.multipliedBy(2), whole.minus(STEP.multipliedBy(2)));
    }

    @Test
    void aDependencyThatFailsAndIsCaughtIsLeftOutToo() throws Exception {
        add("broken", deps -> {
            throw new IOException(work());
        });
        add("user", deps -> fails(BUILD_FAILED, () -> deps.get("broken")));
        Container app = builder.build();

        Duration whole = timeOf(() -> app.get("user"));

        assertThat(listener.times.get("user")).isLessThanOrEqualTo(whole.minus(STEP));
    }

    @Test
    void waitingForAnotherThreadsDependencyIsLeftOut() throws Exception {
        Gate gate = new Gate();
        add("slow", deps -> {
            gate.pass();
            return work();
        });
        add("user", deps -> List.of(deps.get("slow")));
        Container app = builder.build();
        Task<Object> creator = new Task<>(() -> app.get("slow"));
        gate.awaitReached();
        Task<Duration> waiter = new Task<>(() -> timeOf(() -> app.get("user"))).blocked();

        gate.open();
        creator.join();
        Duration whole = waiter.join();

        assertThat(listener.times.get("user")).isLessThanOrEqualTo(whole.minus(STEP));
        assertThat(log).containsOnlyOnce("created slow in app");
    }

    static final class Cache {
        @PostConstruct
        void load() {
            work();
        }
    }

    static final class BrokenCache {
        @PostConstruct
        @SuppressWarnings("DoNotCallSuggester") // the container calls this method
        void load() throws IOException {
            throw new IOException();
        }
    }

    @Test
    void theTimeIncludesPostConstructOfAWiredClassAndOfAComponent() {
        builder.add(Def.wired(Cache.class).named("wired").eager())
                .add(Def.component(new Cache()).named("component").onInit(cache -> work()))
                .build();

        assertThat(listener.times.get("wired")).isGreaterThanOrEqualTo(STEP);
        assertThat(listener.times.get("component")).isGreaterThanOrEqualTo(STEP.multipliedBy(2));
        assertThat(log).containsOnlyOnce("created component in app");
    }

    @Test
    void aComponentThatFailsInAnEarlyStageIsReportedOnce() {
        fails(BUILD_FAILED, builder.add(Def.component(new BrokenCache()))::build);

        assertThat(log).containsOnlyOnce("creationFailed BrokenCache: IOException");
    }
}
