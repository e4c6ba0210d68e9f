package io.github.scopedi.internal.define;

import io.github.scopedi.Ref;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One call to a {@code Binder}. It is only recorded, since what it means depends on the layer that it ends up in. */
sealed interface Statement {
    /**
     * A definition.
     *
     * @param original what it replaces, if the call named that
     */
    record Add(Entry entry, boolean isDefault, @Nullable Ref<?> original) implements Statement {}

    /** A bind of two registry types by name. */
    record BindNames(String type, String implementation) implements Statement {}

    /** What one module or holder of {@code @Provides} methods said. Each has one list, however often it is included. */
    record Include(List<Statement> said, boolean asOverride) implements Statement {}

    /** Anything that is no definition. */
    record Setting(Consumer<Settings> change) implements Statement {}
}
