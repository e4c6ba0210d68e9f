package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.internal.errors.Problems;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Calls a {@code ReadListener} or {@code WriteListener}, and fails the request before the listener is told of an error.
 */
final class NonBlocking {
    private NonBlocking() {}

    static void call(IoAction callback, Consumer<Throwable> onError, Commit commit) throws IOException {
        Container.Entered entered = commit.enter();
        try (entered) {
            run(callback, onError, commit);
        }
    }

    private static void run(IoAction callback, Consumer<Throwable> onError, Commit commit) throws IOException {
        try {
            callback.run();
        } catch (IOException | RuntimeException | Error e) {
            if (commit.isOpen() || e instanceof Error) {
                commit.fail(e); // Undertow tells no listener of an exception from onWritePossible
                throw e;
            }
            // The server would mistake a refused write for a broken connection, and would not send the 500.
            onError.accept(e);
        }
    }

    static void onError(@Nullable Throwable failure, Consumer<@Nullable Throwable> onError, Commit commit) {
        commit.fail(Objects.requireNonNullElseGet(failure, Problems::asyncFailed));
        Container.Entered entered = commit.enter();
        try (entered) {
            onError.accept(failure);
        }
    }
}
