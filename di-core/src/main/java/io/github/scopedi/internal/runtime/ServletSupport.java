package io.github.scopedi.internal.runtime;

import static io.github.scopedi.internal.runtime.SpiSupport.unwrap;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import org.jspecify.annotations.Nullable;

/**
 * What {@code di-servlet} needs to know about a container beyond the SPI. No other module may use this class, because
 * only {@code di-servlet} always has the same version as {@code di-core}.
 */
public final class ServletSupport {
    private ServletSupport() {}

    /** Returns the scope of a container's sub-containers, or null if the container has the narrowest scope. */
    public static @Nullable Scope nextScope(Container container) {
        ScopeConfig narrower = unwrap(container).config.narrower;
        return narrower == null ? null : narrower.scope;
    }

    /**
     * Returns the container that the current thread has entered last, among the containers of the same {@code build()}.
     * Returns null if the thread has entered none, or if that build does not track entered containers.
     */
    public static @Nullable Container entered(Container container) {
        return unwrap(container).threads().entered();
    }

    /** Returns whether any definition has an {@code onSuccess} action. */
    public static boolean hasSuccessActions(Container container) {
        return unwrap(container).plan().hasSuccessActions;
    }

    /** Returns whether one of the container's objects has an {@code onSuccess} action that has not completed. */
    public static boolean awaitsSuccess(Container container) {
        return SuccessActions.areOutstanding(unwrap(container));
    }
}
