package io.github.scopedi.spi;

import io.github.scopedi.Def;
import org.jspecify.annotations.Nullable;

/**
 * Provides the objects of {@link Def#supplied} definitions when they are first needed. An integration uses a late
 * supplier for objects that are costly to create and that most requests never ask for.
 *
 * <p>The container calls the supplier on the thread that needs the object. If several threads need the object at once,
 * each may call the supplier, and all of them get the one result that the container keeps. So a supplier must be
 * thread-safe, and should return objects that can be dropped. The container never closes a supplied object.
 *
 * @see Containers#openWithLateSupply
 */
@FunctionalInterface
public interface LateSupplier {
    /**
     * Returns the object for a definition, or null if this supplier does not know the definition. Compare the definition
     * with your own {@code Def} constants. An object of another type than the definition's is refused with
     * {@code WRONG_TYPE}.
     */
    @Nullable
    Object supply(Def<?> definition);

    /**
     * Returns the {@linkplain io.github.scopedi.Container#label() label} of the container, or null if the container has none.
     * The container asks each time that it needs the label, from any thread, and also after it has closed.
     */
    default @Nullable String label() {
        return null;
    }
}
