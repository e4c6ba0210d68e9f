package io.github.scopedi.micrometer.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.micrometer.MetricsModule;
import io.micrometer.core.instrument.Tags;
import java.io.Closeable;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The values that the meters report for one application. */
class MetersTest extends WithPrometheus {
    private static final Def<String> GREETING =
            Def.of(String.class, deps -> "hello").in(Scope.REQUEST);

    @Test
    void theGaugesShowAStuckRequestBeforeAnyTimerDoes() {
        Container app = measured().build();
        assertThat(prometheus.scrape())
                .containsEntry(OPEN_REQUESTS, 0.0)
                .containsEntry(OLDEST_REQUEST, 0.0)
                .containsEntry("di_containers_open{scope=app}", 0.0);

        Container stuck = app.subContainer();
        prometheus.clock.addSeconds(40);
        Container young = app.subContainer();
        prometheus.clock.addSeconds(2);
        assertThat(prometheus.scrape())
                .containsEntry(OPEN_REQUESTS, 2.0)
                .containsEntry(OLDEST_REQUEST, 42.0)
                .containsEntry(SUCCEEDED_REQUESTS, 0.0);

        stuck.close();
        assertThat(prometheus.scrape()).containsEntry(OPEN_REQUESTS, 1.0).containsEntry(OLDEST_REQUEST, 2.0);

        young.close();
        assertThat(prometheus.scrape())
                .containsEntry(OPEN_REQUESTS, 0.0)
                .containsEntry(OLDEST_REQUEST, 0.0)
                .containsEntry("di_container_duration_seconds_sum{outcome=succeeded,scope=request}", 44.0);
        assertThat(warnings).isEmpty();
    }

    @Test
    void eachOutcomeHasItsTimer() {
        Container app = measured().build();

        app.unitOfWork().run(unit -> {});
        IntStream.range(0, 2).forEach(i -> app.unitOfWork().run(Container::setRollbackOnly));
        for (int i = 0; i < 3; i++) {
            try (Container request = app.subContainer()) {
                request.fail(new IOException());
            }
        }

        assertThat(prometheus.scrape())
                .containsEntry(SUCCEEDED_REQUESTS, 1.0)
                .containsEntry("di_container_duration_seconds_count{outcome=uncommitted,scope=request}", 2.0)
                .containsEntry("di_container_duration_seconds_count{outcome=failed,scope=request}", 3.0);
    }

    @Test
    void creationsAndFailuresAreCountedByDefinition() {
        Def<Object> broken = Def.of(Object.class, deps -> {
                    throw new IOException();
                })
                .named("broken");
        Def<Closeable> file = Def.of(Closeable.class, deps -> () -> {
                    throw new IOException();
                })
                .in(Scope.REQUEST);
        Container app = measured()
                .add(GREETING, broken, file, Def.value(Integer.class, 7))
                .build();

        for (int i = 0; i < 2; i++) {
            Container request = app.subContainer();
            List.of(String.class, Closeable.class, Integer.class).forEach(request::get);
            assertThatThrownBy(() -> request.get(broken)).isInstanceOf(DIException.class);
            assertThatThrownBy(request::close).isInstanceOf(DIException.class);
        }

        Map<String, Double> scraped = prometheus.scrape();
        assertThat(scraped)
                .containsEntry("di_object_creation_seconds_count{definition=String}", 2.0)
                .containsEntry("di_creation_failures_total{definition=broken}", 2.0)
                .containsEntry("di_close_failures_total{definition=Closeable}", 2.0)
                .doesNotContainKeys(
                        "di_object_creation_seconds_count{definition=broken}",
                        "di_object_creation_seconds_count{definition=Integer}");
        assertThat(scraped.get("di_object_creation_seconds_sum{definition=String}"))
                .isPositive();
    }

    @Test
    void sessionsChildrenAndTheirRequestsAreCountedInTheirScopes() {
        Container app = measured()
                .lazyScope(Scope.SESSION, deps -> deps.container().open(Scope.SESSION, unused -> {}))
                .add(Def.of(Long.class, deps -> 1L).in(Scope.SESSION))
                .build();
        Container child = app.child("plugin", binder -> binder.add(GREETING));
        Container request = child.subContainer();
        request.get(Long.class);
        request.subContainer().get(String.class);

        assertThat(prometheus.scrape())
                .containsEntry("di_containers_open{scope=app}", 1.0)
                .containsEntry("di_containers_open{scope=session}", 1.0)
                .containsEntry(OPEN_REQUESTS, 1.0)
                .containsEntry("di_containers_open{scope=sub-request}", 1.0)
                .containsEntry("di_object_creation_seconds_count{definition=Long}", 1.0);

        child.close();
        assertThat(prometheus.scrape())
                .containsEntry("di_containers_open{scope=app}", 0.0)
                .containsEntry(OPEN_REQUESTS, 0.0);
    }

    @Test
    void aModuleInAChildMeasuresThatChildAndRemovesItsGaugesWithIt() {
        Container app = builder().build();
        Container child = app.child("plugin", new MetricsModule(registry));
        app.subContainer();
        child.subContainer();
        assertThat(prometheus.scrape()).containsEntry(OPEN_REQUESTS, 1.0);

        child.close();
        assertThat(gauges()).isEmpty();
    }

    @Test
    void aContainerBelowAHiddenContainerIsCounted() {
        Def<Container> work = Def.of(Container.class, deps -> deps.container().subContainer())
                .named("work")
                .in(Scope.REQUEST);
        measured().add(work).build().unscoped().get(work);

        assertThat(prometheus.scrape())
                .containsEntry(OPEN_REQUESTS, 0.0)
                .containsEntry("di_containers_open{scope=sub-request}", 1.0);
    }

    @Test
    void aSecondModuleWithTheSameRegistryAndTagsCountsNothingTwice() {
        Container app = measured().install(new MetricsModule(registry)).build();
        app.child("plugin", new MetricsModule(registry)).subContainer().close();

        assertThat(prometheus.scrape()).containsEntry(SUCCEEDED_REQUESTS, 1.0);
        assertThat(warnings).isEmpty();
    }

    @Test
    void labelsNamesOfChildrenAndFailedLookupsAddNoSeries() {
        Container app = measured().add(GREETING).build();
        serve(app, "first");
        Set<String> series = prometheus.scrape().keySet();

        IntStream.range(0, 50).forEach(i -> serve(app, "secret-" + i));

        assertThat(prometheus.scrape().keySet()).isEqualTo(series).noneMatch(name -> name.contains("first"));
    }

    private static void serve(Container app, String clientsText) {
        try (Container child = app.child(clientsText)) {
            assertThatThrownBy(() -> child.unitOfWork().named(clientsText).run(unit -> {
                        unit.get(GREETING);
                        unit.manage(() -> {
                            throw new IOException(clientsText);
                        });
                        unit.get(clientsText);
                    }))
                    .isInstanceOf(DIException.class);
        }
    }

    @Test
    void theModulesTagsAreOnEveryMeter() {
        Container app = builder()
                .install(new MetricsModule(registry, Tags.of("application", "shop")))
                .add(GREETING)
                .build();
        serve(app, "job");

        assertThat(prometheus.scrape().keySet()).isNotEmpty().allMatch(name -> name.contains("{application=shop,"));
    }

    @Test
    void theDefinitionsOfAClosedChildAreCollected() {
        Container app = measured().build();
        WeakReference<Def<?>> definition = useInChild(app);

        for (int i = 0; i < 10 && !definition.refersTo(null); i++) {
            ManagementFactory.getMemoryMXBean().gc();
        }

        assertThat(definition.refersTo(null)).isTrue();
        app.close();
    }

    private static WeakReference<Def<?>> useInChild(Container app) {
        Def<String> definition = Def.of(String.class, deps -> "plugin");
        try (Container child = app.child("plugin", binder -> binder.add(definition))) {
            child.get(definition);
        }
        return new WeakReference<>(definition);
    }

    @Test
    void concurrentRequestsAreAllCounted() {
        Container app = measured().add(GREETING).build();

        IntStream.range(0, 20_000).parallel().forEach(i -> app.unitOfWork().run(unit -> unit.get(GREETING)));

        assertThat(prometheus.scrape())
                .containsEntry(OPEN_REQUESTS, 0.0)
                .containsEntry(SUCCEEDED_REQUESTS, 20_000.0)
                .containsEntry("di_object_creation_seconds_count{definition=String}", 20_000.0);
    }
}
