package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Says which container of a lazy scope one thread's providers use for a while, as during a session listener's call. Entering
 * that container would not do, because the thread would then lose the objects of the request that it is serving. Only the
 * thread that has created a binding uses the binding.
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
     * @param belongsToRequest whether the container is the one that the finder of the thread's request would find
     * @param source asked only when an object of the scope is needed
     */
    LazyScopeBinding(ThreadContext threads, int level, boolean belongsToRequest, Supplier<Container> source) {
        this.threads = threads;
        this.earlier = threads.lazyScopeBinding();
        this.enteredBefore = threads.entered();
        this.level = level;
        this.belongsToRequest = belongsToRequest;
        this.source = source;
    }

    /** Returns the container for a provider of this level. Returns null if the entered container has to answer. */
    @Nullable
    ScopeContainer forProvider(int wanted, @Nullable ScopeContainer entered) {
        boolean hasEnteredAnother = entered != null && entered != enteredBefore && entered.config.level == level;
        return wanted == level && !hasEnteredAnother ? container() : null;
    }

    /** Returns the container that takes the place of a request's finder, which may be running already, or null. */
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
