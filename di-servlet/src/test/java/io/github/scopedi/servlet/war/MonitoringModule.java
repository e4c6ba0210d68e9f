package io.github.scopedi.servlet.war;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.micrometer.MetricsModule;
import io.github.scopedi.monitor.Monitor;
import io.micrometer.core.instrument.Metrics;
import java.time.Duration;

/** Micrometer is on the server's class path, so its global registry outlives the WAR. */
public final class MonitoringModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.install(new Monitor().warnAfter(Duration.ofMillis(1)), new MetricsModule(Metrics.globalRegistry));
    }
}
