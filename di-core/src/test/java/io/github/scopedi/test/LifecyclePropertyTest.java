package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.test.GeneratedGraphs.Fault;
import io.github.scopedi.test.GeneratedGraphs.Shape;
import io.github.scopedi.test.ObservedGraph.SuccessRun;
import io.github.scopedi.test.ObservedGraph.Thing;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;

/** Random graphs, scopes and failures, judged against what the objects themselves saw. */
class LifecyclePropertyTest {
    @Provide
    Arbitrary<List<Shape>> plainGraphs() {
        return GeneratedGraphs.plain();
    }

    @Provide
    Arbitrary<List<Shape>> fullGraphs() {
        return GeneratedGraphs.full();
    }

    @Property(tries = 3000, seed = "20261221")
    void dependenciesStartFirstDependentsCloseFirstAndWhateverStartedClosesOnce(
            @ForAll("plainGraphs") List<Shape> shapes, @ForAll long seed) throws Exception {
        runAndCheck(shapes, seed);
    }

    @Property(tries = 2000, seed = "20261225")
    void theRulesHoldWithManageContainerFetchesAssistedFactoriesLazyScopesAndSuccessActions(
            @ForAll("fullGraphs") List<Shape> shapes, @ForAll long seed) throws Exception {
        List<Thing> things = runAndCheck(shapes, seed);

        cover("a managed result", 10, things, thing -> thing.isManaged && thing.isInService());
        cover("a managed result that failed to start", 3, things, thing -> thing.isManaged && !thing.isInService());
        cover("a side resource", 5, things, thing -> thing.hasSideResource && !thing.stops.isEmpty());
        cover(
                "a fetch through the container by an object that was fetched late",
                3,
                things,
                user -> user.lateNeeds.stream()
                        .anyMatch(thing -> thing.shape.fetchesThroughContainer() && !thing.needs.isEmpty()));
        cover(
                "an assisted argument of a product that was created late",
                3,
                things,
                user -> user.lateNeeds.stream().anyMatch(thing -> thing.argument != null));
        cover(
                "a request's object that uses a tenant's object",
                3,
                things,
                user -> user.allUsed().stream().anyMatch(used -> isOfATenant(used) && !isOfATenant(user)));
        cover(
                "a success action of a dependent and of its dependency",
                3,
                things,
                user -> !user.successes.isEmpty()
                        && user.allUsed().stream().anyMatch(used -> !used.successes.isEmpty()));
        cover(
                "a close during a success action",
                2,
                things,
                thing -> thing.successes.stream().anyMatch(SuccessRun::metAClose));
        cover("a failure action", 10, things, thing -> !thing.rollbacks.isEmpty());
    }

    @Property(tries = 1000, seed = "20270101")
    void theRulesHoldWithAListenerWhichHearsEveryEventInItsPair(
            @ForAll("fullGraphs") List<Shape> shapes, @ForAll long seed) throws Exception {
        PairCheckingListener listener = new PairCheckingListener();

        runAndCheck(shapes, seed, binder -> binder.listen(listener));

        assertThat(listener.faults()).isEmpty();
    }

    private static List<Thing> runAndCheck(List<Shape> shapes, long seed) throws Exception {
        return runAndCheck(shapes, seed, binder -> {});
    }

    private static List<Thing> runAndCheck(List<Shape> shapes, long seed, DIModule extra) throws Exception {
        ObservedGraph graph = new ObservedGraph(shapes);
        RandomUse use = new RandomUse(graph, new Random(seed), extra);
        boolean started = use.run();

        assertThat(use.passedOverBySucceed)
                .as("the objects that a completed succeed() left out")
                .isEmpty();
        for (Thing thing : graph.things) {
            assertStartsOnceAfterItsDependencies(thing);
            assertClosesOnce(thing);
        }
        for (Thing thing : graph.things) {
            assertClosesBeforeItsDependencies(thing);
            assertSucceedsAtMostOnceAfterItsDependents(thing);
            assertRollsBackUnlessItSucceeded(thing);
            thing.successes.forEach(run -> assertNothingClosesDuring(run, thing));
        }
        Statistics.label("start").collect(started ? "started" : "rolled back").coverage(seen -> {
            seen.check("started").percentage(share -> share > 30);
            seen.check("rolled back").percentage(share -> share > 5);
        });
        cover(
                "a late edge changed the order",
                5,
                graph.things,
                user -> user.isInService()
                        && !user.stops.isEmpty()
                        && user.allUsed().stream()
                                .anyMatch(used -> !used.stops.isEmpty() && used.starts.get(0) > user.starts.get(0)));
        return graph.things;
    }

    private static void assertStartsOnceAfterItsDependencies(Thing thing) {
        boolean mustStart = thing.isConstructed && thing.shape.fault() != Fault.INIT;
        assertThat(thing.starts).as("starts of %s", thing).hasSizeBetween(mustStart ? 1 : 0, 1);
        for (Thing need : thing.starts.isEmpty() ? Set.<Thing>of() : thing.needs) {
            assertThat(need.starts)
                    .as("starts of %s, which %s needs", need, thing)
                    .isNotEmpty();
            assertThat(need.starts.get(0))
                    .as("%s starts before %s", need, thing)
                    .isLessThan(thing.starts.get(0));
        }
    }

    private static void assertClosesOnce(Thing thing) {
        boolean closes = thing.isManaged || (!thing.starts.isEmpty() && thing.shape.closeable());
        assertThat(thing.stops).as("closings of %s", thing).hasSize(closes ? 1 : 0);
        assertThat(thing.sideResourceStops)
                .as("closings of the side resource of %s", thing)
                .hasSize(thing.hasSideResource ? 1 : 0);
    }

    /** A managed result that failed to start is only a resource, which has no dependencies. */
    private static void assertClosesBeforeItsDependencies(Thing thing) {
        if (thing.stops.isEmpty() || (thing.isManaged && !thing.isInService())) {
            return;
        }
        int stop = thing.stops.get(0);
        for (int sideStop : thing.sideResourceStops) {
            assertThat(stop).as("%s closes before its side resource", thing).isLessThan(sideStop);
        }
        for (Thing used : thing.allUsed()) {
            for (int usedStop : used.stops) {
                assertThat(stop).as("%s closes before %s", thing, used).isLessThan(usedStop);
            }
            for (int sideStop : used.sideResourceStops) {
                assertThat(stop)
                        .as("%s closes before the side resource of %s", thing, used)
                        .isLessThan(sideStop);
            }
        }
    }

    private static void assertSucceedsAtMostOnceAfterItsDependents(Thing thing) {
        assertThat(thing.successes.size())
                .as("runs of the success action of %s", thing)
                .isLessThanOrEqualTo(thing.isInService() ? 1 : 0);
        for (SuccessRun run : thing.successes) {
            assertThat(run.waitingDependents())
                    .as("the dependents that had not succeeded before %s", thing)
                    .isEmpty();
        }
    }

    private static void assertRollsBackUnlessItSucceeded(Thing thing) {
        if (thing.shape.hasActions() && thing.isInService()) {
            boolean succeeded = !thing.successes.isEmpty() && thing.shape.fault() != Fault.ON_SUCCESS;
            assertThat(thing.rollbacks)
                    .as("runs of the failure action of %s", thing)
                    .hasSize(thing.container().failure().isPresent() && !succeeded ? 1 : 0);
        } else {
            assertThat(thing.rollbacks)
                    .as("runs of the failure action of %s", thing)
                    .hasSizeLessThan(2);
        }
    }

    /** The action may use its dependencies, and any object of its own container, an ancestor or a sub-container. */
    private static void assertNothingClosesDuring(SuccessRun run, Thing acting) {
        Set<Thing> used = acting.allUsed();
        for (Thing thing : acting.graph.things) {
            if (!thing.isInService() || thing.stops.isEmpty() || thing.starts.get(0) > run.began()) {
                continue;
            }
            int stop = thing.stops.get(0);
            if (used.contains(thing) || isWithin(acting.container(), thing.container())) {
                assertThat(stop)
                        .as("%s closes after the success action of %s", thing, acting)
                        .isGreaterThan(run.ended());
            } else if (isWithin(thing.container(), acting.container())) {
                assertThat(stop < run.began() || stop > run.ended())
                        .as("%s of a sub-container does not close during the success action of %s", thing, acting)
                        .isTrue();
            }
        }
    }

    private static boolean isWithin(Container inner, Container outer) {
        return inner == outer
                || inner.parent().filter(parent -> isWithin(parent, outer)).isPresent();
    }

    private static boolean isOfATenant(Thing thing) {
        return thing.container().scope().equals(GeneratedGraphs.TENANT);
    }

    /** Requires that more than this percentage of the runs have an object that matches. */
    private static void cover(String label, int percent, List<Thing> things, Predicate<Thing> matches) {
        Statistics.label(label)
                .collect(things.stream().anyMatch(matches))
                .coverage(seen -> seen.check(true).percentage(share -> share > percent));
    }
}
