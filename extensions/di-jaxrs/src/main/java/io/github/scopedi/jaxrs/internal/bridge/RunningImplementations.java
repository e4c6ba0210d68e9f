package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.Container;
import io.github.scopedi.spi.Containers;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The JAX-RS applications that one container serves. A container may outlive an application, and may serve several at once. */
final class RunningImplementations {
    private final Container application;
    private volatile List<JaxrsImplementation> newestFirst = List.of();

    RunningImplementations(Container application) {
        this.application = application;
    }

    synchronized void add(JaxrsImplementation started) {
        if (newestFirst.isEmpty()) {
            Containers.followRequests(application, () -> {
                RestRequest request = currentRequest();
                return request == null ? null : request.container;
            });
        }
        newestFirst = Stream.concat(Stream.of(started), newestFirst.stream().filter(earlier -> !earlier.isObsolete()))
                .toList();
    }

    /** Returns the request that one of the implementations is serving on this thread, or null. */
    @Nullable
    RestRequest currentRequest() {
        List<JaxrsImplementation> all = newestFirst;
        RestRequest request = null;
        for (int i = 0; request == null && i < all.size(); i++) {
            request = all.get(i).currentRequest();
        }
        return request;
    }

    /** Returns the implementation that is serving a request on this thread, or else the newest one. */
    @Nullable
    JaxrsImplementation current() {
        List<JaxrsImplementation> all = newestFirst;
        RestRequest request = all.size() > 1 ? currentRequest() : null;
        return request != null ? request.call().implementation() : all.isEmpty() ? null : all.get(0);
    }
}
