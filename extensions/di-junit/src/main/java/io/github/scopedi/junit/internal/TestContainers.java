package io.github.scopedi.junit.internal;

import io.github.scopedi.Container;
import io.github.scopedi.spi.Containers;
import java.util.List;

/** The containers of one test, which fail and close together. */
final class TestContainers {
    /**
     * The outermost container that belongs to this test. That is the application container, or the request container if
     * the application is shared with other tests.
     */
    private final Container outermost;

    private final Container request;

    private TestContainers(Container outermost, Container request) {
        this.outermost = outermost;
        this.request = request;
    }

    /**
     * Opens a request that has lazy scopes of its own, and injects the instances from that request. If that fails, the
     * containers that belong to the test are closed.
     */
    @SuppressWarnings("try") // the Entered is only there to be closed
    static TestContainers open(Container app, boolean isShared, List<Object> instances) {
        Container outermost = isShared ? null : app;
        try {
            Container request = Containers.openStandalone(app);
            outermost = isShared ? request : app;
            // A test commits only if it calls succeed() itself.
            Containers.allowUncommittedWork(app);
            Containers.allowUncommittedWork(request);
            try (Container.Entered entered = request.enter()) {
                instances.forEach(request::inject);
            }
            return new TestContainers(outermost, request);
        } catch (RuntimeException | Error e) {
            try (Container opened = outermost) {
                if (opened != null) {
                    opened.fail(e);
                }
                throw e;
            }
        }
    }

    Container request() {
        return request;
    }

    void fail(Throwable cause) {
        request.fail(cause);
        outermost.fail(cause);
    }

    /**
     * Closes the containers. If closing the request throws, the test fails, so the test's application container then
     * closes as failed.
     */
    void close() {
        try (outermost) {
            try {
                request.close();
            } catch (RuntimeException | Error e) {
                outermost.fail(e);
                throw e;
            }
        }
    }
}
