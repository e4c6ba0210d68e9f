/** Reports what the containers do to Micrometer. Start at {@link io.github.scopedi.micrometer.MetricsModule}. */
@SuppressWarnings("requires-automatic") // Micrometer's jar has a module name, but no descriptor.
module io.github.scopedi.micrometer {
    requires transitive io.github.scopedi;
    requires micrometer.core;
    requires static org.jspecify;

    exports io.github.scopedi.micrometer;
}
