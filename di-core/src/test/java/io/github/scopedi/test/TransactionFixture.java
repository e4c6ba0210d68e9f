package io.github.scopedi.test;

import static io.github.scopedi.Scope.REQUEST;
import static io.github.scopedi.test.Fixtures.resource;
import static io.github.scopedi.test.RecordingParticipant.participant;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;

/** The application that the tests of commits, callbacks and units of work share. */
abstract class TransactionFixture {
    final List<String> log = new CopyOnWriteArrayList<>();
    final RecordingLogger logger = new RecordingLogger(System.Logger.Level.WARNING);
    final IOException failure = new IOException("broken");

    /** Commits and rolls back through its actions. */
    final Def<Resource> order = withActions("order").in(REQUEST);

    final Def<RecordingParticipant> database = participant("database", log);

    /** The tasks that {@link #later} has been given, which a test runs when it wants to. */
    final Queue<Runnable> queue = new ConcurrentLinkedQueue<>();

    final Executor later = queue::add;

    final Def<Resource> withActions(String name) {
        return resource(name, log)
                .onSuccess(object -> log.add("commit " + name))
                .onFailure((object, cause) -> log.add("roll back " + name));
    }

    final ContainerBuilder builder(Def<?>... definitions) {
        return Container.builder().logger(logger).add(definitions);
    }

    final Container start(Def<?>... more) {
        return builder(order, database).add(more).build();
    }

    final Container.Callback note(String entry) {
        return () -> log.add(entry);
    }

    @SuppressWarnings("TypeParameterUnusedInFormals") // fits a callback, a finder and any work
    final <T> T throwFailure() throws IOException {
        throw failure;
    }

    /** Begins a shutdown on another thread, and returns once that thread waits for a sub-container. */
    static Task<Boolean> beginShutdown(Container container) {
        return new Task<>(() -> container.shutdown(Duration.ofSeconds(Fixtures.PATIENCE_SECONDS))).blocked();
    }
}
