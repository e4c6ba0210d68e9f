package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Assisted;
import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Initializer;
import io.github.scopedi.Resolver;
import io.github.scopedi.test.Fixtures.Task;
import io.github.scopedi.test.GeneratedGraphs.Fault;
import io.github.scopedi.test.GeneratedGraphs.Manages;
import io.github.scopedi.test.GeneratedGraphs.OnSuccess;
import io.github.scopedi.test.GeneratedGraphs.Shape;
import io.github.scopedi.test.GeneratedGraphs.Style;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns generated shapes into definitions whose objects record what they fetch, and when they start, succeed and close. Times
 * are ticks of a counter. A second thread runs only while the first one waits for it.
 */
final class ObservedGraph {
    final List<Shape> shapes;
    final List<Thing> things = new ArrayList<>();

    /** The thread that an action has started to close a container, until the caller of {@code succeed()} has joined it. */
    @Nullable
    Task<Throwable> closing;

    private final AtomicInteger clock = new AtomicInteger();

    ObservedGraph(List<Shape> shapes) {
        this.shapes = shapes;
    }

    Def<?> define(int id) {
        Shape shape = shapes.get(id);
        if (shape.style() == Style.PRODUCT) {
            return Def.assisted(Products.class).named("n" + id);
        }
        Def<Thing> definition;
        if (shape.style() == Style.COMPONENT) {
            definition = Def.component(Thing.class, new Thing(this, id));
        } else {
            definition = Def.of(Thing.class, deps -> {
                Thing thing = shape.managesResult() ? new CloseableThing(this, id) : new Thing(this, id);
                thing.connect(deps);
                return thing;
            });
            definition = shape.style() == Style.UNSHARED ? definition.unshared() : definition.in(shape.scope());
            definition = shape.style() == Style.EAGER ? definition.eager() : definition;
        }
        definition = definition.named("n" + id).onInit(thing -> thing.failIf(Fault.ON_INIT));
        if (shape.hasActions()) {
            definition = definition.onSuccess(Thing::succeed).onFailure((thing, cause) -> thing.rollbacks.add(tick()));
        }
        return shape.closeable() ? definition.closeWith(Thing::stop) : definition;
    }

    /** Gets the object of a definition, or has an assisted factory create one. */
    Thing fetch(Resolver from, int id) {
        Shape shape = shapes.get(id);
        if (shape.style() != Style.PRODUCT) {
            return from.get("n" + id, Thing.class);
        }
        Products products = from.get("n" + id, Products.class);
        Thing argument = argumentFor(id, from.container());
        return shape.closeable() || shape.managesResult()
                ? products.closeable(this, id, argument)
                : products.plain(this, id, argument);
    }

    /**
     * Returns the newest object that the container keeps for an earlier definition. It is not fetched, so only the assisted
     * call can make it a dependency.
     */
    private @Nullable Thing argumentFor(int id, Container container) {
        return things.stream()
                .filter(thing -> thing.id < id && thing.isInService() && thing.container() == container)
                .filter(thing -> thing.shape.isShared() || thing.shape.closeable())
                .reduce((older, newer) -> newer)
                .orElse(null);
    }

    private int tick() {
        return clock.incrementAndGet();
    }

    /** One run of an {@code onSuccess} action, with the dependents whose own action had not run when it began. */
    record SuccessRun(int began, int ended, List<Thing> waitingDependents, boolean metAClose) {}

    static class Thing implements Initializer {
        final ObservedGraph graph;
        final int id;
        final Shape shape;
        final Set<Thing> needs = new LinkedHashSet<>();
        final Set<Thing> lateNeeds = new LinkedHashSet<>();
        final List<Integer> starts = new ArrayList<>();
        final List<SuccessRun> successes = new ArrayList<>();
        final List<Integer> rollbacks = new ArrayList<>();
        final List<Integer> stops = new ArrayList<>();
        final List<Integer> sideResourceStops = new ArrayList<>();
        Resolver deps;
        boolean hasSideResource;
        boolean isManaged;
        boolean isConstructed;

        @Nullable
        Thing argument;

        private Thing(ObservedGraph graph, int id) {
            this.graph = graph;
            this.id = id;
            this.shape = graph.shapes.get(id);
            graph.things.add(this);
        }

        @Inject
        final void connect(Resolver resolver) throws IOException {
            deps = resolver;
            if (shape.extras().manages() == Manages.SIDE_RESOURCE) {
                deps.manage(() -> sideResourceStops.add(graph.tick()));
                hasSideResource = true;
            } else if (shape.managesResult()) {
                (shape.extras().manages() == Manages.RESULT ? deps : container()).manage((AutoCloseable) this);
                isManaged = true;
            }
            if (argument != null) {
                needs.add(argument);
            }
            for (int need : id == 0 ? List.<Integer>of() : shape.needs()) {
                needs.add(graph.fetch(shape.fetchesThroughContainer() ? container() : deps, need % id));
            }
            if (shape.style() != Style.COMPONENT) {
                failIf(Fault.FACTORY);
                isConstructed = true;
            }
        }

        final void fetchLate() {
            for (int need : id == 0 ? List.<Integer>of() : shape.lateNeeds()) {
                try {
                    lateNeeds.add(graph.fetch(deps, need % id));
                } catch (DIException e) {
                    assertThat(e.kind()).isIn(BUILD_FAILED, WRONG_SCOPE, CLOSED);
                }
            }
        }

        @Override
        public final void init() throws IOException {
            failIf(Fault.INIT);
            starts.add(graph.tick());
        }

        private void succeed() throws IOException {
            int began = graph.tick();
            List<Thing> waiting = graph.things.stream()
                    .filter(other -> other.awaitsSuccessIn(container())
                            && other.allUsed().contains(this))
                    .toList();
            boolean meetsAClose = shape.extras().onSuccess() == OnSuccess.MEETS_A_CLOSE && graph.closing == null;
            if (meetsAClose) {
                Container closed =
                        id % 2 == 0 ? container() : container().parent().orElse(container());
                graph.closing = new Task<>(() -> catchThrowable(closed::close)).blockedOrDone();
            } else if (shape.extras().onSuccess() == OnSuccess.FETCHES_LATE) {
                fetchLate();
            }
            successes.add(new SuccessRun(began, graph.tick(), waiting, meetsAClose));
            failIf(Fault.ON_SUCCESS);
        }

        final void stop() throws IOException {
            stops.add(graph.tick());
            failIf(Fault.CLOSE);
        }

        private void failIf(Fault fault) throws IOException {
            if (shape.fault() == fault) {
                throw new IOException(fault.name());
            }
        }

        final Container container() {
            return deps.container();
        }

        /** Returns whether it came through every stage of its start, so that the container could hand it out. */
        final boolean isInService() {
            return !starts.isEmpty() && (shape.fault() != Fault.ON_INIT || shape.style() == Style.PRODUCT);
        }

        final boolean awaitsSuccessIn(Container container) {
            return shape.hasActions() && isInService() && container() == container && successes.isEmpty();
        }

        /** Returns its direct and indirect dependencies, early and late. */
        final Set<Thing> allUsed() {
            return addAllUsed(new LinkedHashSet<>());
        }

        private Set<Thing> addAllUsed(Set<Thing> found) {
            Stream.concat(needs.stream(), lateNeeds.stream())
                    .filter(found::add)
                    .forEach(used -> used.addAllUsed(found));
            return found;
        }

        @Override
        public final String toString() {
            return "n" + id;
        }
    }

    static class CloseableThing extends Thing implements AutoCloseable {
        private CloseableThing(ObservedGraph graph, int id) {
            super(graph, id);
        }

        @Override
        public final void close() throws IOException {
            stop();
        }
    }

    static final class PlainProduct extends Thing {
        @Inject
        PlainProduct(@Assisted ObservedGraph graph, @Assisted int id, @Assisted @Nullable Thing argument) {
            super(graph, id);
            this.argument = argument;
        }
    }

    static final class CloseableProduct extends CloseableThing {
        @Inject
        CloseableProduct(@Assisted ObservedGraph graph, @Assisted int id, @Assisted @Nullable Thing argument) {
            super(graph, id);
            this.argument = argument;
        }
    }

    interface Products {
        PlainProduct plain(ObservedGraph graph, int id, @Nullable Thing argument);

        CloseableProduct closeable(ObservedGraph graph, int id, @Nullable Thing argument);
    }
}
