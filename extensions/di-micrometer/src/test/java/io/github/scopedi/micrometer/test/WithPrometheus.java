package io.github.scopedi.micrometer.test;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.micrometer.MetricsModule;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.text.MessageFormat;
import java.util.List;
import java.util.ResourceBundle;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a registry that it can scrape, and the warnings of its applications. */
abstract class WithPrometheus {
    static final String OPEN_REQUESTS = "di_containers_open{scope=request}";
    static final String OLDEST_REQUEST = "di_containers_oldest_seconds{scope=request}";
    static final String SUCCEEDED_REQUESTS = "di_container_duration_seconds_count{outcome=succeeded,scope=request}";

    final List<String> warnings = new CopyOnWriteArrayList<>();
    Prometheus prometheus;
    MeterRegistry registry;

    @BeforeEach
    void start() throws IOException {
        prometheus = new Prometheus();
        registry = prometheus.registry;
    }

    @AfterEach
    void stop() {
        prometheus.close();
    }

    ContainerBuilder measured() {
        return builder().install(new MetricsModule(registry));
    }

    ContainerBuilder builder() {
        return Container.builder().logger(new Warnings());
    }

    List<String> gauges() {
        return prometheus.scrape().keySet().stream()
                .filter(series -> series.startsWith("di_containers_"))
                .toList();
    }

    private final class Warnings implements System.Logger {
        @Override
        public String getName() {
            return "warnings";
        }

        @Override
        public boolean isLoggable(Level level) {
            return level.compareTo(Level.WARNING) >= 0;
        }

        @Override
        public void log(Level level, ResourceBundle bundle, String message, Throwable thrown) {
            warnings.add(message + " " + thrown);
        }

        @Override
        public void log(Level level, ResourceBundle bundle, String format, Object... parameters) {
            warnings.add(parameters == null ? format : MessageFormat.format(format, parameters));
        }
    }
}
