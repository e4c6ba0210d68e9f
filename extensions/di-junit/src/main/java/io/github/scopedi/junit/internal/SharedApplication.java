package io.github.scopedi.junit.internal;

import io.github.scopedi.Container;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * An application container that several tests share. It is kept in the store of JUnit's root context, so JUnit closes
 * the container after the last test.
 */
@SuppressWarnings("deprecation") // JUnit before 5.13 closes only a CloseableResource.
final class SharedApplication implements AutoCloseable, ExtensionContext.Store.CloseableResource {
    private static final ExtensionContext.Namespace NAMESPACE =
            ExtensionContext.Namespace.create(SharedApplication.class);

    private @Nullable Container container;

    private SharedApplication() {}

    /**
     * Returns the container that is stored under a key. The first test builds the container, while parallel tests wait.
     */
    static Container of(ExtensionContext context, Object key, Supplier<Container> build) {
        return context.getRoot()
                .getStore(NAMESPACE)
                .getOrComputeIfAbsent(key, unused -> new SharedApplication(), SharedApplication.class)
                .get(build);
    }

    /**
     * Builds the container on the first call. A failed build is not remembered, so that each test reports an exception
     * of its own.
     */
    private synchronized Container get(Supplier<Container> build) {
        if (container == null) {
            container = build.get();
        }
        return container;
    }

    @Override
    public synchronized void close() {
        if (container != null) {
            container.close();
        }
    }
}
