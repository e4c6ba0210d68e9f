package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.site.Background;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The heap really fills up, in a JVM of its own, while a request's container lingers. */
@Tag("system")
class FullHeapTest {
    @Test
    void aLingeringContainerIsStillClosedAfterTheHeapWasFull(@TempDir Path folder) throws Exception {
        Path output = folder.resolve("output.txt");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx48m",
                        "-XX:+UseSerialGC",
                        "-XX:-UseTLAB", // or each thread would have a little memory of its own left
                        "-Djava.io.tmpdir=" + folder,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Program.class.getName(),
                        Engine.available().findFirst().orElseThrow().name())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES))
                    .as("the JVM has ended")
                    .isTrue();
            assertThat(process.exitValue()).as(Files.readString(output)).isZero();
        } finally {
            process.destroyForcibly();
        }
    }

    static final class Program {
        /** The check for lingering containers runs many times while the heap is full. */
        private static final long FULL_NANOS = TimeUnit.MILLISECONDS.toNanos(1500);

        /** Halts at the end, because the server's threads would keep the JVM alive. */
        public static void main(String[] arguments) throws Exception {
            Thread.currentThread().setUncaughtExceptionHandler((thread, thrown) -> {
                thread.getThreadGroup().uncaughtException(thread, thrown);
                Runtime.getRuntime().halt(1);
            });
            run(Engine.valueOf(arguments[0]));
            Runtime.getRuntime().halt(0);
        }

        private static void run(Engine engine) throws Exception {
            Site site = new Setup(Registration.SHORT_WEB_XML)
                    .linger(4)
                    .deployOn(engine.start())
                    .warmedUp();
            CompletableFuture<Container> work = new CompletableFuture<>();
            site.call((request, response) -> {
                use(request, "servlet");
                work.complete(DI.container(request).subContainer());
            });
            Background.awaitEndOfRequest(awaited(work));

            assertThat(keepHeapFull()).isPositive();
            site.assertStory("servlet", Probe.FAILED, Probe.CLOSED);
        }

        /** Returns how often the heap refused even the smallest object. */
        private static int keepHeapFull() {
            Object[] ballast = null;
            int refusals = 0;
            long fullSince = System.nanoTime();
            for (int size = 1 << 18; refusals == 0 || System.nanoTime() - fullSince < FULL_NANOS; ) {
                try {
                    Object[] more = new Object[size];
                    more[0] = ballast;
                    ballast = more;
                } catch (OutOfMemoryError full) {
                    fullSince = refusals == 0 ? System.nanoTime() : fullSince;
                    refusals += size == 1 ? 1 : 0;
                    size = Math.max(1, size / 8);
                }
            }
            return refusals;
        }
    }
}
