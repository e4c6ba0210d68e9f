package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

/** The result of running test classes, and the journal that {@link ShopModule} wrote meanwhile. */
record Outcome(Events events, List<Throwable> failures, List<String> journal) {
    static Outcome of(Class<?>... testClasses) {
        return run(testClasses, Map.of());
    }

    static Outcome inParallel(Class<?>... testClasses) {
        return run(
                testClasses,
                Map.of(
                        "junit.jupiter.execution.parallel.enabled", "true",
                        "junit.jupiter.execution.parallel.config.strategy", "fixed",
                        "junit.jupiter.execution.parallel.config.fixed.parallelism", "4"));
    }

    private static Outcome run(Class<?>[] testClasses, Map<String, String> settings) {
        ShopModule.JOURNAL.clear();
        Events all = EngineTestKit.engine("junit-jupiter")
                .configurationParameters(settings)
                .selectors(Stream.of(testClasses)
                        .map(DiscoverySelectors::selectClass)
                        .toArray(DiscoverySelector[]::new))
                .execute()
                .allEvents();
        List<Throwable> failures = all.failed().stream()
                .flatMap(event -> event.getRequiredPayload(TestExecutionResult.class).getThrowable().stream())
                .toList();
        return new Outcome(all, failures, List.copyOf(ShopModule.JOURNAL));
    }

    Outcome assertPassed(int count) {
        assertThat(failures).isEmpty();
        assertThat(events.succeeded().filter(event -> event.getTestDescriptor().isTest()))
                .hasSize(count);
        return this;
    }

    Throwable failure() {
        assertThat(failures).hasSize(1);
        return failures.get(0);
    }

    AbstractThrowableAssert<?, Throwable> assertRefused(Kind kind, String what, String fix) {
        assertThat(failure())
                .isInstanceOfSatisfying(
                        DIException.class, e -> assertThat(e.kind()).isEqualTo(kind));
        assertThat(String.valueOf(failure().getMessage()).split("\n  fix:  ", 2))
                .satisfiesExactly(
                        before -> assertThat(before).startsWith(kind + ": ").contains(what),
                        after -> assertThat(after).contains(fix));
        return assertThat(failure());
    }
}
