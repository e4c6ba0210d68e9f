package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.test.GeneratedGraphs.TENANT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.test.GeneratedGraphs.Shape;
import io.github.scopedi.test.ObservedGraph.Thing;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Builds an application from an observed graph, makes random calls on its containers and objects, and closes it. */
final class RandomUse {
    private static final int STEPS = 40;

    enum Step {
        OPEN,
        GET,
        FETCH_LATE,
        DELETE,
        RETIRE_TENANT,
        CLOSE_TENANT,
        SUCCEED,
        FAIL
    }

    /** The objects whose action had still not run when {@code succeed()} returned in a container that had not failed. */
    final List<Thing> passedOverBySucceed = new ArrayList<>();

    private final ObservedGraph graph;
    private final Random random;
    private final boolean hasTenants;
    private final List<Container> containers = new ArrayList<>();

    /** Each step is listed as often as its weight. */
    private final List<Step> steps = new ArrayList<>();

    private final DIModule extra;
    private @Nullable Container tenant;

    RandomUse(ObservedGraph graph, Random random, DIModule extra) {
        this.extra = extra;
        this.graph = graph;
        this.random = random;
        this.hasTenants = graph.shapes.stream().anyMatch(shape -> shape.scope().equals(TENANT));
        allow(Step.OPEN, 3);
        allow(Step.GET, 8);
        allow(Step.FETCH_LATE, 8);
        allow(Step.DELETE, 1);
        if (hasTenants) {
            allow(Step.RETIRE_TENANT, 1);
            allow(Step.CLOSE_TENANT, 1);
        }
        if (graph.shapes.stream().anyMatch(Shape::hasActions)) {
            allow(Step.SUCCEED, 2);
            allow(Step.FAIL, 1);
        }
    }

    private void allow(Step step, int weight) {
        steps.addAll(Collections.nCopies(weight, step));
    }

    /** Returns whether the application started. */
    boolean run() throws Exception {
        List<Def<?>> definitions = new ArrayList<>();
        for (int id = 0; id < graph.shapes.size(); id++) {
            definitions.add(graph.define(id));
        }
        Collections.shuffle(definitions, random);
        ContainerBuilder builder = Container.builder()
                .logger(new Fixtures.RecordingLogger(System.Logger.Level.WARNING))
                .install(extra)
                .add(definitions.toArray(Def<?>[]::new));
        if (hasTenants) {
            builder.lazyScope(TENANT, deps -> findTenant());
        }
        try {
            containers.add(builder.build());
        } catch (DIException e) {
            assertThat(e.kind()).isIn(BUILD_FAILED, WRONG_SCOPE);
            return false;
        }
        for (int i = 0; i < STEPS; i++) {
            Container container = pick(containers);
            try {
                take(pick(steps), container);
            } catch (DIException e) {
                assertThat(e.kind()).isIn(BUILD_FAILED, WRONG_SCOPE, CLOSE_FAILED, CLOSED);
            }
        }
        assertOnlyClosersFailed(catchThrowable(containers.get(0)::close));
        return true;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private Container findTenant() {
        if (tenant == null) {
            tenant = containers.get(0).open(TENANT, none -> {});
            containers.add(tenant);
        }
        return tenant;
    }

    private void take(Step step, Container container) throws Exception {
        switch (step) {
            case OPEN -> containers.add(container.subContainer());
            case GET -> graph.fetch(container, random.nextInt(graph.shapes.size()));
            case FETCH_LATE -> {
                List<Thing> inService =
                        graph.things.stream().filter(Thing::isInService).toList();
                if (inService.isEmpty()) {
                    take(Step.GET, container);
                } else {
                    pick(inService).fetchLate();
                }
            }
            case DELETE -> {
                if (container.parent().isPresent()) {
                    container.delete();
                }
            }
            case RETIRE_TENANT -> endTenant(Container::delete);
            case CLOSE_TENANT -> endTenant(Container::close);
            case SUCCEED -> succeed(container);
            case FAIL -> {
                if (!container.isClosed()) {
                    container.fail(new IOException("the caller failed"));
                }
            }
        }
    }

    private void endTenant(Consumer<Container> end) {
        Container ending = tenant;
        tenant = null;
        if (ending != null) {
            end.accept(ending);
        }
    }

    private void succeed(Container container) throws Exception {
        try {
            container.succeed();
            if (container.failure().isEmpty()) {
                graph.things.stream()
                        .filter(thing -> thing.awaitsSuccessIn(container))
                        .forEach(passedOverBySucceed::add);
            }
        } finally {
            if (graph.closing != null) {
                assertOnlyClosersFailed(graph.closing.join());
                graph.closing = null;
            }
        }
    }

    private static void assertOnlyClosersFailed(@Nullable Throwable thrown) {
        if (thrown != null) {
            assertThat(thrown)
                    .isInstanceOfSatisfying(
                            DIException.class,
                            failure -> assertThat(failure.kind()).isEqualTo(CLOSE_FAILED));
        }
    }
}
