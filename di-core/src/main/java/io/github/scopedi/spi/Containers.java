package io.github.scopedi.spi;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.runtime.SpiSupport;
import java.util.function.Consumer;

/** The operations on a {@link Container} that only integrations need. */
public final class Containers {
    private Containers() {}

    /**
     * Returns whether a container can provide the objects of a scope. A container reaches its own scope and every wider
     * scope, and a request also reaches every lazy scope. The result is false for a scope that the container was not
     * built with.
     */
    public static boolean reaches(Container container, Scope scope) {
        return SpiSupport.reaches(container, requireNonNull(scope, "scope"));
    }

    /**
     * Works like {@link Container#subContainer(Consumer)}, and has the new container ask {@code supplier} for a supplied
     * object when that object is first needed. Such an object counts as supplied from the start, so
     * {@link Container#supply} refuses a second object for its definition with {@code DUPLICATE}.
     *
     * <p>If {@code parent} is a wrapper, this method calls the wrapper's {@code subContainer}. The supplier is then
     * asked about every definition as soon as {@code setup} has run.
     */
    public static Container openWithLateSupply(
            Container parent, LateSupplier supplier, Consumer<? super Container> setup) {
        return SpiSupport.openWithLateSupply(
                requireNonNull(parent, "parent"), requireNonNull(supplier, "supplier"), requireNonNull(setup, "setup"));
    }

    /**
     * Opens a request that belongs to no session, tenant or other {@linkplain io.github.scopedi.Binder#lazyScope lazy
     * scope}, such as the request of a test. The request runs no finder. When the request first needs an object of a lazy
     * scope, it opens a container of that scope for itself alone, and that container closes with the request.
     *
     * <p>In all other respects this method works like {@link Container#subContainer()}.
     */
    public static Container openStandalone(Container parent) {
        return requireNonNull(parent, "parent").subContainer(SpiSupport::standAlone);
    }
}
