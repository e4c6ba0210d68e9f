package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.Def;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.ResourceBundle;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What the tests share: objects that write to a log, and ways to expect a failure or another thread. */
final class Fixtures {
    /** Only a broken test waits this long. */
    static final long PATIENCE_SECONDS = 30;

    private Fixtures() {}

    /** Writes "close" and its name to a log. */
    static class Resource implements AutoCloseable {
        final String name;
        final List<String> log;

        Resource(String name, List<String> log) {
            this.name = name;
            this.log = log;
        }

        @Override
        public void close() {
            log.add("close " + name);
        }
    }

    /** Keeps each message, with its level in front. */
    static final class RecordingLogger implements System.Logger {
        final List<String> lines = new CopyOnWriteArrayList<>();
        final List<Throwable> exceptions = new CopyOnWriteArrayList<>();
        private final Level threshold;

        RecordingLogger(Level threshold) {
            this.threshold = threshold;
        }

        @Override
        public String getName() {
            return "recording";
        }

        @Override
        public boolean isLoggable(Level level) {
            return level.getSeverity() >= threshold.getSeverity();
        }

        @Override
        public void log(Level level, ResourceBundle bundle, String message, Throwable thrown) {
            if (thrown != null) {
                exceptions.add(thrown);
            }
            lines.add(level + " " + message);
        }

        @Override
        public void log(Level level, ResourceBundle bundle, String format, Object... parameters) {
            lines.add(level + " " + format);
        }
    }

    /** Defines a named resource that fetches the named ones first. */
    static Def<Resource> resource(String name, List<String> log, String... needs) {
        return Def.of(Resource.class, deps -> {
                    Arrays.stream(needs).forEach(deps::get);
                    return new Resource(name, log);
                })
                .named(name);
    }

    static Container app(Def<?>... definitions) {
        return Container.builder().add(definitions).build();
    }

    static Container wire(Class<?>... classes) {
        return app(Arrays.stream(classes).map(Def::wired).toArray(Def<?>[]::new));
    }

    /** Expects a failure of this kind that offers a fix, and returns it. */
    static DIException fails(Kind kind, ThrowingCallable call) {
        Throwable thrown = catchThrowable(call);
        assertThat(thrown).isInstanceOf(DIException.class).hasMessageContaining("\n  fix:  ");
        DIException failure = (DIException) thrown;
        assertThat(failure.kind()).as(failure.getMessage()).isEqualTo(kind);
        return failure;
    }

    static void await(CountDownLatch latch) throws InterruptedException {
        assertThat(latch.await(PATIENCE_SECONDS, TimeUnit.SECONDS))
                .as("the latch opened")
                .isTrue();
    }

    static void eventually(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        while (!condition.getAsBoolean()) {
            assertThat(deadline - System.nanoTime()).as(what).isPositive();
            LockSupport.parkNanos(1_000_000);
        }
    }

    static void assertCollected(WeakReference<?> reference) {
        eventually("it is collected", () -> {
            System.gc();
            return reference.refersTo(null);
        });
    }

    /** Work on a thread of its own, with the default stack size. */
    static final class Task<T> {
        final Thread thread;
        private final FutureTask<T> future;

        Task(Callable<T> work) {
            this(work, 0);
        }

        private Task(Callable<T> work, long stackBytes) {
            future = new FutureTask<>(work);
            thread = new Thread(null, future, "task", stackBytes);
            thread.setDaemon(true);
            thread.start();
        }

        /** Runs a long chain of factories, whose frames vary in size with what earlier tests have made the JVM compile. */
        static <T> T onALargeStack(Callable<T> work) throws Exception {
            return new Task<>(work, 8 << 20).join();
        }

        Task<T> blocked() {
            eventually("the thread blocks", () -> thread.getState() == Thread.State.TIMED_WAITING);
            return this;
        }

        Task<T> blockedOrDone() {
            eventually(
                    "the thread blocks or ends",
                    () -> future.isDone() || thread.getState() == Thread.State.TIMED_WAITING);
            return this;
        }

        T join() throws Exception {
            try {
                return future.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
            } catch (ExecutionException e) {
                throw e.getCause() instanceof Exception thrown ? thrown : e;
            }
        }
    }

    /** Holds a factory or a closer in the middle of its work. */
    static final class Gate {
        private final CountDownLatch reached = new CountDownLatch(1);
        private final CountDownLatch opened = new CountDownLatch(1);

        void pass() throws InterruptedException {
            reached.countDown();
            await(opened);
        }

        void awaitReached() throws InterruptedException {
            await(reached);
        }

        void open() {
            opened.countDown();
        }
    }
}
