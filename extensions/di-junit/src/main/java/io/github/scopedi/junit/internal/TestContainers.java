package io.github.scopedi.junit.internal;

import io.github.scopedi.Container;
import io.github.scopedi.spi.Containers;
import java.util.List;

/** The application's container and the request's, which fail and close together. */
final class TestContainers {
    private final Container app;
    private final Container request;

    private TestContainers(Container app, Container request) {
        this.app = app;
        this.request = request;
    }

    /** Opens a request that has lazy scopes of its own, and injects the instances from it. If that fails, it closes {@code app}. */
    @SuppressWarnings("try") // the stay is only there to be closed
    static TestContainers open(Container app, List<Object> instances) {
        try {
            Container request = Containers.openStandalone(app);
            // A test commits only if it calls succeed() itself.
            Containers.allowUncommittedWork(app);
            Containers.allowUncommittedWork(request);
            try (Container.Entered stay = request.enter()) {
                instances.forEach(request::inject);
            }
            return new TestContainers(app, request);
        } catch (RuntimeException | Error e) {
            try (app) {
                app.fail(e);
                throw e;
            }
        }
    }

    Container request() {
        return request;
    }

    void fail(Throwable cause) {
        request.fail(cause);
        app.fail(cause);
    }

    /** A closer of the request that throws fails the test, so the application then closes as failed. */
    void close() {
        try (app) {
            try {
                request.close();
            } catch (RuntimeException | Error e) {
                app.fail(e);
                throw e;
            }
        }
    }
}
