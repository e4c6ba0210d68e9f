package io.github.scopedi.benchmarks;

import io.github.scopedi.benchmarks.graph.Handler;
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
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;

/** What a container costs each request. Both threads share one application container. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(
        value = 3,
        jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
public class RequestCycle {
    @Param({"new", "lambdas", "wired", "crowded", "dagger", "guice", "spring", "avaje"})
    public String with = "";

    private Contender contender = new ByHand();

    @Setup
    public void setUp() {
        contender = Contender.named(with);
        contender.check();
        System.gc(); // a running application's container is in the old generation, where stores to it cost more
    }

    @Benchmark
    public Handler oneThread() {
        return contender.cycle();
    }

    @Benchmark
    @Threads(2)
    public Handler twoThreads() {
        return contender.cycle();
    }
}
