package io.github.scopedi.micrometer;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * The meters that have a definition's name as a tag. An empty {@code Optional} stands for a meter that the registry has
 * refused.
 */
final class ObjectMeters {
    private final MeterRegistry registry;
    private final Tags tags;
    private final Map<String, Optional<Timer>> creations = new ConcurrentHashMap<>();
    private final Map<String, Optional<Counter>> creationFailures = new ConcurrentHashMap<>();
    private final Map<String, Optional<Counter>> closeFailures = new ConcurrentHashMap<>();

    /**
     * Caches the creation timers by definition, so that a request does not have to build the name of each definition.
     */
    private final Map<Def<?>, Optional<Timer>> creationsByDefinition = new ConcurrentHashMap<>();

    ObjectMeters(MeterRegistry registry, Tags tags) {
        this.registry = registry;
        this.tags = tags;
    }

    void created(Container owner, Def<?> definition, Duration took) {
        Optional<Timer> timer = creationsByDefinition.get(definition);
        if (timer == null) {
            timer = meter(
                    creations,
                    nameOf(definition),
                    owner,
                    all -> Timer.builder("di.object.creation")
                            .description("The time to create and start an object, without its dependencies")
                            .tags(all)
                            .register(registry));
            creationsByDefinition.put(definition, timer);
        }
        if (timer.isPresent()) {
            timer.get().record(took);
        }
    }

    void creationFailed(Container owner, Def<?> definition) {
        meter(
                        creationFailures,
                        nameOf(definition),
                        owner,
                        all -> Counter.builder("di.creation.failures")
                                .description("The objects that could not be created")
                                .tags(all)
                                .register(registry))
                .ifPresent(Counter::increment);
    }

    void closeFailed(Container owner, String name) {
        meter(
                        closeFailures,
                        name,
                        owner,
                        all -> Counter.builder("di.close.failures")
                                .description("The exceptions of closers and callbacks")
                                .tags(all)
                                .register(registry))
                .ifPresent(Counter::increment);
    }

    /**
     * Clears the cache by definition, because the definitions of a closed child container would keep its objects and
     * classes alive.
     */
    void forgetDefinitions() {
        creationsByDefinition.clear();
    }

    private <M> Optional<M> meter(
            Map<String, Optional<M>> known, String name, Container container, Function<Tags, M> register) {
        return known.computeIfAbsent(
                name, unused -> RegistryCalls.attempt(container, () -> register.apply(tags.and("definition", name))));
    }

    private static String nameOf(Def<?> definition) {
        return definition.name().orElseGet(definition::toString);
    }
}
