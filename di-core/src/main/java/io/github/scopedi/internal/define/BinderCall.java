package io.github.scopedi.internal.define;

import io.github.scopedi.Ref;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One call to a {@code Binder}. Calls are recorded and interpreted later, because a call means something else if its
 * module turns out to be an override.
 */
sealed interface BinderCall {
    /**
     * A call that adds a definition.
     *
     * @param original the definition or key that is replaced, if the call named one
     */
    record Add(
            Declaration declaration,
            boolean isDefault,
            @Nullable Ref<?> original) implements BinderCall {}

    /** A {@code bind} of two registry types that are given by name. */
    record BindNames(String type, String implementation) implements BinderCall {}

    /**
     * The calls of a module, or the {@code @Provides} methods of an object. Each module or object has a single list of
     * calls, however often it is included. So a repeated inclusion is recognised by the identity of the list.
     */
    record Include(List<BinderCall> calls, boolean asOverride) implements BinderCall {}

    /** A call that changes the {@link Settings} and adds no definition. */
    record Setting(Consumer<Settings> change) implements BinderCall {}
}
