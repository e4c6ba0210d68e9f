package io.github.scopedi.benchmarks;

import io.github.scopedi.benchmarks.graph.Pool;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Getting an object that the application's container has already created. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
        value = 2,
        jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
public class WarmGet {
    @Param({"new", "lambdas", "dagger", "guice", "spring", "avaje"})
    public String with = "";

    private Contender contender = new ByHand();

    @Setup
    public void setUp() {
        contender = Contender.named(with);
        contender.check();
    }

    @Benchmark
    public Pool byHandle() {
        return contender.byHandle();
    }

    @Benchmark
    public Pool byType() {
        return contender.byType();
    }

    @Benchmark
    public Pool byName() {
        return contender.byName();
    }
}
