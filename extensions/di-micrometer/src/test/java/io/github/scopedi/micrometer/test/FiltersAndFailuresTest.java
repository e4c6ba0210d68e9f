package io.github.scopedi.micrometer.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.micrometer.MetricsModule;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.core.instrument.distribution.pause.PauseDetector;
import io.micrometer.core.instrument.noop.NoopTimer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** A registry that changes meters, denies them, or throws. */
class FiltersAndFailuresTest extends WithPrometheus {
    private static final Def<String> GREETING =
            Def.of(String.class, deps -> "hello").in(Scope.REQUEST);

    private void filter(UnaryOperator<Meter.Id> mapping) {
        registry.config().meterFilter(new MeterFilter() {
            @Override
            public Meter.Id map(Meter.Id id) {
                return mapping.apply(id);
            }
        });
    }

    private static void serveTenRequests(Container app) {
        for (int i = 0; i < 10; i++) {
            String greeting = app.unitOfWork().call(unit -> unit.get(GREETING));
            assertThat(greeting).isEqualTo("hello");
        }
    }

    @Test
    void aFilterThatThrowsForOneMeterCostsOneWarningAndThatMeter() {
        filter(id -> {
            if (id.getName().equals("di.object.creation")) {
                throw new AssertionError("no timers for objects");
            }
            return id;
        });

        serveTenRequests(measured().add(GREETING).build());

        assertThat(warnings).singleElement().asString().contains("no timers for objects");
        assertThat(prometheus.scrape()).containsEntry(SUCCEEDED_REQUESTS, 10.0).containsEntry(OPEN_REQUESTS, 0.0);
    }

    @Test
    void aFilterThatThrowsForEveryMeterStopsNoRequestAndDoesNotFloodTheLog() {
        filter(id -> {
            throw new IllegalStateException();
        });

        try (Container app = measured().add(GREETING).build()) {
            serveTenRequests(app);
            assertThat(warnings).isNotEmpty();
            warnings.clear();
            serveTenRequests(app);
        }

        assertThat(warnings).isEmpty();
    }

    @Test
    void aNameThatAMeterOfAnotherTypeHasTakenIsLeftToThatMeter() {
        registry.counter("di.containers.open", "scope", "request").increment();

        measured().build().close();

        assertThat(warnings).anyMatch(warning -> warning.contains("IllegalArgumentException"));
        assertThat(gauges()).containsExactly("di_containers_open_total{scope=request}");
    }

    @Test
    void renamedGaugesAreRemovedToo() {
        filter(id -> id.withName("shop." + id.getName()));
        registry.config().commonTags("region", "north");
        String renamed = "shop_di_containers_open{region=north,scope=request}";

        try (Container app = measured().build()) {
            app.subContainer();
            assertThat(prometheus.scrape()).containsEntry(renamed, 1.0);
        }

        assertThat(prometheus.scrape()).doesNotContainKey(renamed);
    }

    @Test
    void deniedMetersAndAClosedRegistryCauseNoWarning() {
        registry.config().meterFilter(MeterFilter.denyNameStartsWith("di.containers"));
        try (Container app = measured().add(GREETING).build()) {
            assertThat(gauges()).isEmpty();
            registry.close();
            serveTenRequests(app);
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void everyGaugeIsRemovedAlthoughEachRemovalThrows() {
        registry.config().onMeterRemoved(meter -> {
            throw new IllegalStateException();
        });

        measured().build().close();

        assertThat(gauges()).isEmpty();
        assertThat(warnings).isNotEmpty();
    }

    @Test
    void timersThatThrowLeaveTheGaugesRight() {
        SimpleMeterRegistry failing = new SimpleMeterRegistry() {
            @Override
            protected Timer newTimer(Meter.Id id, DistributionStatisticConfig config, PauseDetector detector) {
                return new NoopTimer(id) {
                    @Override
                    public void record(long amount, TimeUnit unit) {
                        throw new IllegalStateException("full");
                    }
                };
            }
        };

        try (Container app =
                builder().install(new MetricsModule(failing)).add(GREETING).build()) {
            serveTenRequests(app);
            assertThat(failing.get("di.containers.open")
                            .tag("scope", "request")
                            .gauge()
                            .value())
                    .isZero();
        }

        assertThat(failing.find("di.containers.open").gauges()).isEmpty();
        assertThat(warnings).isNotEmpty().allMatch(warning -> warning.contains("full"));
    }

    @Test
    void aLaterRequestDoesNotGoThroughTheRegistry() {
        Container app = measured().add(GREETING).build();
        serveTenRequests(app);
        filter(id -> {
            throw new IllegalStateException("a meter was looked up again");
        });

        serveTenRequests(app);

        assertThat(warnings).isEmpty();
        assertThat(prometheus.scrape()).containsEntry("di_object_creation_seconds_count{definition=String}", 20.0);
    }
}
