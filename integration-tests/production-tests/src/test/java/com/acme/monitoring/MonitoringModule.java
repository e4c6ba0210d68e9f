package com.acme.monitoring;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.micrometer.MetricsModule;
import io.github.scopedi.monitor.Monitor;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;

public final class MonitoringModule implements DIModule {
    private final MeterRegistry registry;

    public MonitoringModule(MeterRegistry registry) {
        this.registry = registry;
    }

    @Override
    public void configure(Binder binder) {
        binder.install(new Monitor().warnAfter(Duration.ofSeconds(30)));

        binder.install(new MetricsModule(registry, Tags.of("application", "shop")));

        binder.listen(new StopLog());
    }
}
