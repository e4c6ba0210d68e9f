package io.github.scopedi.internal.monitor;

import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.monitor.Creation;
import io.github.scopedi.monitor.Held;
import io.github.scopedi.monitor.OpenContainer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The values that a monitor returns. Applications print and compare these records, so {@code equals}, {@code hashCode}
 * and {@code toString} are written out. On Java 17 the generated methods would keep an undeployed application's class
 * loader alive.
 */
final class Snapshots {
    private Snapshots() {}

    record OfContainer(Scope scope, Optional<String> label, Duration age, Optional<String> thread, List<Held> held)
            implements OpenContainer {
        private List<Object> parts() {
            return List.of(scope, label, age, thread, held);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof OfContainer container && parts().equals(container.parts());
        }

        @Override
        public int hashCode() {
            return parts().hashCode();
        }

        @Override
        public String toString() {
            return scope + label.map(text -> " " + Names.quote(text)).orElse("") + ", open for " + age
                    + thread.map(name -> ", on thread " + Names.quote(name)).orElse("") + ", holding " + held;
        }
    }

    /** A name with a duration, which describes either a held object or a creation. */
    record Timed(String name, Duration duration) implements Held, Creation {
        @Override
        public Duration age() {
            return duration;
        }

        @Override
        public Duration took() {
            return duration;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Timed timed && name.equals(timed.name) && duration.equals(timed.duration);
        }

        @Override
        public int hashCode() {
            return Objects.hash(name, duration);
        }

        @Override
        public String toString() {
            return Names.visible(name) + " " + duration;
        }
    }
}
