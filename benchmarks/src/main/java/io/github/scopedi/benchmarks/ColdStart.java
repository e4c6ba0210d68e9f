package io.github.scopedi.benchmarks;

import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Loads the classes of a {@link ColdSources} graph in a new JVM, builds a container and creates every object. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
@Fork(
        value = 10,
        jvmArgs = {"-Xms1g", "-Xmx1g"})
public class ColdStart {
    @Param({"new", "wired", "wired-10000", "dagger", "guice", "spring", "avaje"})
    public String with = "";

    private Object root = "";

    @Benchmark
    public Object start() throws Exception {
        root = ColdSources.start(Path.of("cold", with + ".jar"));
        return root;
    }

    @TearDown
    public void check() throws ReflectiveOperationException {
        ColdSources.check(root, ColdSources.sizeOf(with));
    }
}
