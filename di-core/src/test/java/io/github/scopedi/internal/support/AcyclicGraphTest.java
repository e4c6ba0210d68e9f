package io.github.scopedi.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.internal.support.AcyclicGraph.Edge;
import io.github.scopedi.internal.support.AcyclicGraph.Vertex;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The searches for cycles take a number of steps that is linear in the edges. The public API shows no steps. */
class AcyclicGraphTest {
    private static final int SIZE = 2000;

    private final AcyclicGraph graph = new AcyclicGraph();
    private final Vertex hub = graph.add();
    private final List<Vertex> others = Stream.generate(graph::add).limit(SIZE).toList();

    private void addEdgesToTheHub() {
        graph.connectUnlessCyclic(
                others.stream().map(other -> new Edge(other, hub)).toList());
    }

    private void assertAllWereRefusedInFewSteps() {
        assertThat(graph.usersFirst(number -> number)).hasSize(SIZE + 1).startsWith(0);
        assertThat(graph.searchSteps()).isBetween((long) SIZE, 4L * SIZE);
    }

    @Test
    void edgesThatCanBeOnNoCycleNeedNoSearch() {
        addEdgesToTheHub();
        assertThat(graph.usersFirst(number -> number)).hasSize(SIZE + 1).endsWith(0);
        assertThat(graph.searchSteps()).isZero();
    }

    @Test
    void edgesBackToAHubDoNotReadAllOfTheHubEachTime() {
        others.forEach(spoke -> graph.connect(new Edge(hub, spoke)));
        addEdgesToTheHub();
        assertAllWereRefusedInFewSteps();
    }

    @Test
    void edgesBackToTheStartOfAChainDoNotWalkTheChainEachTime() {
        IntStream.range(0, SIZE).forEach(i -> graph.connect(new Edge(i == 0 ? hub : others.get(i - 1), others.get(i))));
        addEdgesToTheHub();
        assertAllWereRefusedInFewSteps();
    }
}
