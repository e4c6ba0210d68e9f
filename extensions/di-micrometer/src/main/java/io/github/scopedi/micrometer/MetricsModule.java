package io.github.scopedi.micrometer;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;

/**
 * Reports an application's containers and objects to a Micrometer registry.
 *
 * <table class="striped">
 *   <caption>The meters</caption>
 *   <tr><th>Name</th><th>Type</th><th>Tags</th></tr>
 *   <tr><td>{@code di.containers.open}</td><td>gauge</td><td>{@code scope}</td></tr>
 *   <tr><td>{@code di.containers.oldest}</td><td>time gauge</td><td>{@code scope}</td></tr>
 *   <tr><td>{@code di.container.duration}</td><td>timer</td><td>{@code scope}, {@code outcome}</td></tr>
 *   <tr><td>{@code di.object.creation}</td><td>timer</td><td>{@code definition}</td></tr>
 *   <tr><td>{@code di.creation.failures}</td><td>counter</td><td>{@code definition}</td></tr>
 *   <tr><td>{@code di.close.failures}</td><td>counter</td><td>{@code definition}</td></tr>
 * </table>
 *
 * <p>No tag contains a container's label. The gauges leave out the application's own container, and are removed from
 * the registry when that container closes. The timers and counters stay, so a redeployed application adds to their
 * values.
 *
 * <p>If the registry throws an exception for a meter, a warning is logged and the application runs without that meter.
 * The module never closes the registry.
 */
public final class MetricsModule implements DIModule {
    private final MetricsListener listener;

    /** Creates a module for an application that has the registry to itself. */
    public MetricsModule(MeterRegistry registry) {
        this(registry, Tags.empty());
    }

    /**
     * Creates a module that adds tags to all of its meters. Applications that share a registry need different tags. If
     * two modules have the same tags, the later module logs a warning, and has no gauges until the earlier application
     * closes.
     */
    public MetricsModule(MeterRegistry registry, Iterable<Tag> tags) {
        this.listener =
                new MetricsListener(requireNonNull(registry, "registry"), Tags.of(requireNonNull(tags, "tags")));
    }

    @Override
    public void configure(Binder binder) {
        binder.listen(listener);
    }
}
