package io.github.scopedi.micrometer.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.micrometer.MetricsModule;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A registry that outlives an application, or serves several applications. */
class SharedRegistryTest extends WithPrometheus {
    private static final Def<String> BROKEN = Def.of(String.class, deps -> {
                throw new IOException();
            })
            .eager();

    private Container tagged(String name) {
        return builder()
                .install(new MetricsModule(registry, Tags.of("application", name)))
                .build();
    }

    @Test
    void applicationsWithDifferentTagsHaveTheirOwnGauges() {
        Container shop = tagged("shop");
        Container admin = tagged("admin");
        shop.subContainer();
        admin.subContainer();
        admin.subContainer();
        assertThat(prometheus.scrape())
                .containsEntry("di_containers_open{application=shop,scope=request}", 1.0)
                .containsEntry("di_containers_open{application=admin,scope=request}", 2.0);

        shop.close();

        assertThat(gauges()).isNotEmpty().allMatch(series -> series.contains("admin"));
        assertThat(warnings).isEmpty();
    }

    @Test
    void aRedeployedApplicationHasNewGaugesAndContinuesTheTimers() {
        for (double round = 1; round <= 3; round++) {
            try (Container app = measured().build()) {
                app.subContainer();
                assertThat(prometheus.scrape()).containsEntry(OPEN_REQUESTS, 1.0);
            }
            assertThat(gauges()).isEmpty();
            assertThat(prometheus.scrape()).containsEntry(SUCCEEDED_REQUESTS, round);
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void oneModuleInSeveralApplicationsCountsThemTogetherUntilTheLastHasClosed() {
        ContainerBuilder builder = measured();
        Container first = builder.build();
        Container second = builder.build();
        first.subContainer();
        second.subContainer();
        assertThat(prometheus.scrape()).containsEntry(OPEN_REQUESTS, 2.0);

        first.close();
        assertThat(prometheus.scrape()).containsEntry(OPEN_REQUESTS, 1.0);

        second.close();
        assertThat(gauges()).isEmpty();

        builder.build().subContainer();
        assertThat(prometheus.scrape()).containsEntry(OPEN_REQUESTS, 1.0);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aVersionThatStartsBeforeThePreviousHasStoppedWarnsAndThenTakesTheGaugesOver() {
        Container previous = measured().build();
        previous.subContainer();
        Container next = measured().build();
        prometheus.clock.addSeconds(5);
        next.subContainer();
        next.subContainer();
        assertThat(prometheus.scrape()).containsEntry(OPEN_REQUESTS, 1.0);

        previous.close();
        prometheus.clock.addSeconds(1);
        next.subContainer();

        assertThat(prometheus.scrape()).containsEntry(OPEN_REQUESTS, 3.0).containsEntry(OLDEST_REQUEST, 1.0);
        assertThat(warnings).singleElement().asString().contains("give each MetricsModule its own tags");
        next.close();
        assertThat(gauges()).isEmpty();
    }

    @Test
    void aFailedStartIsCountedAndLeavesNoGauge() {
        assertThatThrownBy(measured().add(BROKEN)::build).isInstanceOf(DIException.class);

        assertThat(gauges()).isEmpty();
        assertThat(prometheus.scrape())
                .containsEntry("di_creation_failures_total{definition=String}", 1.0)
                .containsEntry("di_container_duration_seconds_count{outcome=failed,scope=app}", 1.0);
    }

    @Test
    void anApplicationWhoseDefinitionsAreRefusedRegistersNothing() {
        assertThatThrownBy(measured().add(Def.value(Long.class, 1L), Def.value(Long.class, 2L))::build)
                .isInstanceOf(DIException.class);

        assertThat(registry.getMeters()).isEmpty();
    }

    @Test
    void aVersionThatFailsToStartLeavesTheGaugesOfTheRunningVersion() {
        Container running = measured().build();
        running.subContainer();

        assertThatThrownBy(measured().add(BROKEN)::build).isInstanceOf(DIException.class);

        assertThat(prometheus.scrape()).containsEntry(OPEN_REQUESTS, 1.0);
        running.close();
    }

    @Test
    void aCompositeRegistryGetsItsGaugesToALaterMemberAndRemovesThemThere() {
        CompositeMeterRegistry composite = new CompositeMeterRegistry();
        try (Container app = builder().install(new MetricsModule(composite)).build()) {
            composite.add(registry);
            app.subContainer();
            assertThat(prometheus.scrape()).containsEntry(OPEN_REQUESTS, 1.0);
        }
        assertThat(gauges()).isEmpty();
        assertThat(warnings).isEmpty();
    }
}
