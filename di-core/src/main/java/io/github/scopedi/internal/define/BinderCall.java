package io.github.scopedi.internal.define;

import io.github.scopedi.Ref;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One call to a {@code Binder}. It is only recorded, since what it means depends on the layer that it ends up in. */
sealed interface BinderCall {
    /**
     * A definition.
     *
     * @param original what it replaces, if the call named that
     */
    record Add(
            Declaration declaration,
            boolean isDefault,
            @Nullable Ref<?> original) implements BinderCall {}

    /** A bind of two registry types by name. */
    record BindNames(String type, String implementation) implements BinderCall {}

    /** What one module or holder of {@code @Provides} methods said. Each has one list, however often it is included. */
    record Include(List<BinderCall> calls, boolean asOverride) implements BinderCall {}

    /** Anything that is no definition. */
    record Setting(Consumer<Settings> change) implements BinderCall {}
}
