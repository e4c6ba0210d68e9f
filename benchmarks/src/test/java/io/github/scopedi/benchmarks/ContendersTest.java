package io.github.scopedi.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.benchmarks.graph.Handler;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Confirms that every contender does the same work. Nothing here is timed. */
class ContendersTest {
    @ParameterizedTest
    @FieldSource("io.github.scopedi.benchmarks.Contender#NAMES")
    void makesTheSameObjectsAndClosesTheConnection(String name) {
        assertThatCode(Contender.named(name)::check).doesNotThrowAnyException();
    }

    @Test
    void theCheckCatchesAContenderThatDoesNotClose() {
        Contender leaking = new ByHand() {
            @Override
            Handler cycle() {
                return handler(connect());
            }
        };
        assertThatThrownBy(leaking::check).hasMessageContaining("closed once");
    }

    @ParameterizedTest
    @ValueSource(strings = {"new", "wired", "dagger", "guice", "spring", "avaje"})
    void startsOneObjectOfEachClass(String name, @TempDir Path folder) throws Exception {
        Path jar = folder.resolve("cold.jar");
        ColdSources.writeJar(name, 12, jar);
        Object root = ColdSources.start(jar);
        assertThatCode(() -> ColdSources.check(root, 12)).doesNotThrowAnyException();
        assertThatThrownBy(() -> ColdSources.check(root, 13)).hasMessageContaining("12 objects");
    }

    @ParameterizedTest
    @EnumSource
    void eachGrowingJobDoesAllItsWorkInEveryTurn(Growth job, @TempDir Path folder) throws Exception {
        System.setProperty("generated", folder.toString());
        Workload workload = job.at(40);
        assertThat(workload.prepare().run())
                .isPositive()
                .isEqualTo(workload.prepare().run());
    }

    @Test
    void turnsReportTheBytesOfOneOperation() throws Exception {
        Turns turns = Turns.run(
                List.of(List.of("cycle:new:1", "cycle:new:2")),
                new Turns.Schedule(1, Duration.ZERO, Duration.ZERO, 20));
        assertThat(turns.of("cycle:new:1", Turns.Cost::bytes).value()).isBetween(80.0, 200.0); // five small objects
    }

    /** A turn throws unless each request got the row's value and returned its connection. */
    @ParameterizedTest
    @FieldSource("io.github.scopedi.benchmarks.OneQuery#NAMES")
    void eachTransactionRunsItsQueryAndReturnsItsConnection(String name) throws Exception {
        assertThat(new OneQuery(name).prepare().run()).isEqualTo(WholeRequest.BATCH);
    }

    /** A turn throws unless each request got the sum of its four objects. */
    @ParameterizedTest
    @FieldSource("io.github.scopedi.benchmarks.JerseyRequest#NAMES")
    void eachJerseyRequestGetsFourObjectsOfItsOwn(String name) throws Exception {
        JerseyRequest workload = new JerseyRequest(name);
        assertThat(workload.prepare().run()).isEqualTo(WholeRequest.BATCH);
        assertThat(workload.prepare()).as("the check of that turn").isNotNull();
    }

    /** A batch throws unless each request got an answer and a connection of its own that was closed once. */
    @ParameterizedTest
    @ValueSource(strings = {"jetty", "tomcat", "undertow"})
    void eachSiteServesWholeBatches(String serverName) throws Exception {
        List<String> names = Stream.of(
                        Site.NAMES,
                        Site.FEATURES,
                        Site.MONITORING,
                        serverName.equals("jetty") ? Site.SESSIONS : List.<String>of())
                .flatMap(List::stream)
                .distinct()
                .map(name -> "request:" + serverName + ":" + name)
                .toList();
        Turns turns = Turns.run(List.of(names), new Turns.Schedule(1, Duration.ZERO, Duration.ZERO, 1));
        assertThat(names)
                .allSatisfy(name ->
                        assertThat(turns.of(name, Turns.Cost::bytes).value()).isPositive());
    }
}
