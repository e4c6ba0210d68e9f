package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes the providers on one thread use a given container of a lazy scope until this binding is closed, for example
 * while a session listener runs.
 *
 * <p>Entering that container would not work, because the thread could then no longer get the objects of the request
 * that it is serving. A binding is used only by the thread that has created it.
 */
final class LazyScopeBinding implements Container.Entered {
    final @Nullable LazyScopeBinding earlier;

    private final ThreadContext threads;
    private final int level;
    private final @Nullable ScopeContainer enteredBefore;
    private final boolean belongsToRequest;
    private final Supplier<Container> source;
    private @Nullable ScopeContainer container;

    /**
     * Creates a binding for the current thread.
     *
     * @param belongsToRequest whether the finder of the thread's request would find the same container
     * @param source returns the container, and is called only when an object of the scope is needed
     */
    LazyScopeBinding(ThreadContext threads, int level, boolean belongsToRequest, Supplier<Container> source) {
        this.threads = threads;
        this.earlier = threads.lazyScopeBinding();
        this.enteredBefore = threads.entered();
        this.level = level;
        this.belongsToRequest = belongsToRequest;
        this.source = source;
    }

    /**
     * Returns the container for a provider of the wanted level, or null if the provider has to use the entered
     * container.
     */
    @Nullable
    ScopeContainer forProvider(int wanted, @Nullable ScopeContainer entered) {
        boolean hasEnteredAnother = entered != null && entered != enteredBefore && entered.config.level == level;
        return wanted == level && !hasEnteredAnother ? container() : null;
    }

    /**
     * Returns the container that a request uses instead of running its finder, because the finder may be running
     * already. Returns null if this binding does not apply to the request.
     */
    @Nullable
    ScopeContainer forRequest(int wanted, ScopeContainer request) {
        return wanted == level && belongsToRequest && enteredBefore != null && enteredBefore.request() == request
                ? container()
                : null;
    }

    private ScopeContainer container() {
        if (container == null) {
            container = SpiSupport.unwrap(source.get());
        }
        return container;
    }

    @Override
    public void close() {
        threads.bindLazyScope(earlier);
    }
}
