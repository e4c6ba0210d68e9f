package io.github.scopedi.micrometer;

import io.github.scopedi.Container;
import io.github.scopedi.spi.Containers;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the failure of one meter from affecting the other meters. A registry runs the application's filters, which may
 * throw.
 */
final class RegistryCalls {
    private RegistryCalls() {}

    /**
     * Returns the meter that a call has registered or removed. If the call throws, logs a warning on the container's
     * logger.
     */
    static <M> Optional<M> attempt(Container container, Supplier<? extends @Nullable M> call) {
        try {
            return Optional.ofNullable(call.get());
        } catch (RuntimeException | Error e) {
            Containers.warn(
                    container,
                    "The meter registry threw an exception when MetricsModule added or removed a meter. The other"
                            + " meters are not affected. The exception was: " + e);
            return Optional.empty();
        }
    }
}
