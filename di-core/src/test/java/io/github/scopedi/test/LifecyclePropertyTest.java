package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.test.Fixtures.app;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Initializer;
import io.github.scopedi.Resolver;
import io.github.scopedi.Result;
import io.github.scopedi.Scope;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.jspecify.annotations.Nullable;

/** Random graphs, scopes and failures, judged against what the objects themselves saw. */
class LifecyclePropertyTest {
    private static final List<Scope> SCOPES = List.of(Scope.APP, Scope.REQUEST, Scope.SUB_REQUEST);

    enum Style {
        SHARED,
        EAGER,
        UNSHARED,
        COMPONENT
    }

    enum Fault {
        FACTORY,
        INIT,
        ON_INIT,
        CLOSE
    }

    /** Its needs point, modulo its position, to earlier ones; so there is no cycle, but there are scope mistakes. */
    record Shape(
            Style style,
            int level,
            boolean closeable,
            List<Integer> needs,
            List<Integer> lateNeeds,
            @Nullable Fault fault) {}

    @Provide
    Arbitrary<List<Shape>> graphs() {
        Arbitrary<List<Integer>> needs =
                Arbitraries.integers().between(0, 1000).list().ofMaxSize(3);
        return Combinators.combine(
                        Arbitraries.of(Style.class),
                        Arbitraries.of(0, 0, 1, 1, 2),
                        Arbitraries.of(true, false),
                        needs,
                        needs,
                        Arbitraries.of(Fault.class).injectNull(0.9))
                .as(Shape::new)
                .list()
                .ofMinSize(1)
                .ofMaxSize(14);
    }

    private static final class World {
        final List<Thing> things = new ArrayList<>();
        final List<Shape> shapes;
        int clock;

        World(List<Shape> shapes) {
            this.shapes = shapes;
        }

        Def<Thing> define(int id) {
            Shape shape = shapes.get(id);
            Def<Thing> definition;
            if (shape.style() == Style.COMPONENT) {
                definition = Def.component(Thing.class, new Thing(this, id));
            } else {
                definition = Def.of(Thing.class, deps -> {
                    Thing thing = new Thing(this, id);
                    thing.connect(deps);
                    thing.failIf(Fault.FACTORY);
                    return thing;
                });
                definition = shape.style() == Style.UNSHARED
                        ? definition.unshared()
                        : definition.in(SCOPES.get(shape.level()));
                definition = shape.style() == Style.EAGER ? definition.eager() : definition;
            }
            definition = definition.named("n" + id).onInit(thing -> thing.failIf(Fault.ON_INIT));
            return shape.closeable() ? definition.closeWith(Thing::stop) : definition;
        }
    }

    static final class Thing implements Initializer {
        final World world;
        final int id;
        final Shape shape;
        final Set<Thing> needs = new HashSet<>();
        final Set<Thing> lateNeeds = new HashSet<>();
        final List<Integer> stops = new ArrayList<>();
        Resolver deps;
        int started;

        private Thing(World world, int id) {
            this.world = world;
            this.id = id;
            this.shape = world.shapes.get(id);
            world.things.add(this);
        }

        @Inject
        void connect(Resolver resolver) {
            deps = resolver;
            for (int need : id == 0 ? List.<Integer>of() : shape.needs()) {
                needs.add(resolver.get("n" + (need % id), Thing.class));
            }
        }

        void fetchLate() {
            for (int need : id == 0 ? List.<Integer>of() : shape.lateNeeds()) {
                Result<Thing> result = deps.tryGet("n" + (need % id), Thing.class);
                if (result.isSuccess()) {
                    lateNeeds.add(result.value());
                }
            }
        }

        @Override
        public void init() throws IOException {
            failIf(Fault.INIT);
            assertThat(started).as("starts once").isZero();
            started = ++world.clock;
        }

        void stop() throws IOException {
            stops.add(++world.clock);
            failIf(Fault.CLOSE);
        }

        void failIf(Fault fault) throws IOException {
            if (shape.fault() == fault) {
                throw new IOException(fault.name());
            }
        }

        Set<Thing> addAllUsed(Set<Thing> found) {
            Stream.concat(needs.stream(), lateNeeds.stream())
                    .filter(found::add)
                    .forEach(used -> used.addAllUsed(found));
            return found;
        }
    }

    @Property(tries = 3000, seed = "20261221")
    void dependenciesStartFirstDependentsCloseFirstAndWhateverStartedClosesOnce(
            @ForAll("graphs") List<Shape> shapes, @ForAll long seed) {
        World world = new World(shapes);
        String outcome = run(world, new Random(seed));

        boolean reordered = false;
        for (Thing thing : world.things) {
            assertThat(thing.stops)
                    .as("closings of n%d", thing.id)
                    .hasSize(thing.started > 0 && thing.shape.closeable() ? 1 : 0);
            for (Thing need : thing.started > 0 ? thing.needs : Set.<Thing>of()) {
                assertThat(need.started)
                        .as("n%d starts before n%d", need.id, thing.id)
                        .isPositive()
                        .isLessThan(thing.started);
            }
            for (Thing used : thing.stops.isEmpty() ? Set.<Thing>of() : thing.addAllUsed(new HashSet<>())) {
                if (!used.stops.isEmpty()) {
                    assertThat(thing.stops.get(0))
                            .as("n%d closes before n%d", thing.id, used.id)
                            .isLessThan(used.stops.get(0));
                    reordered |= used.started > thing.started;
                }
            }
        }
        Statistics.label("start").collect(outcome).coverage(seen -> {
            seen.check("started").percentage(share -> share > 30);
            seen.check("rolled back").percentage(share -> share > 5);
        });
        Statistics.label("a late edge changed the order")
                .collect(reordered)
                .coverage(seen -> seen.check(true).percentage(share -> share > 5));
    }

    private static String run(World world, Random random) {
        List<Def<?>> definitions = new ArrayList<>();
        for (int id = 0; id < world.shapes.size(); id++) {
            definitions.add(world.define(id));
        }
        Collections.shuffle(definitions, random);
        List<Container> open = new ArrayList<>();
        try {
            open.add(app(definitions.toArray(Def<?>[]::new)));
        } catch (DIException e) {
            return "rolled back";
        }
        for (int step = 0; step < 40; step++) {
            Container container = open.get(random.nextInt(open.size()));
            List<Thing> started = world.things.stream()
                    .filter(thing -> thing.started > 0 && thing.shape.fault() != Fault.ON_INIT)
                    .toList();
            int action = random.nextInt(20);
            try {
                if (action < 3) {
                    open.add(container.subContainer());
                } else if (action < 11 || started.isEmpty()) {
                    container.get("n" + random.nextInt(world.shapes.size()));
                } else if (action < 19) {
                    started.get(random.nextInt(started.size())).fetchLate();
                } else if (container.parent().isPresent()) {
                    container.delete();
                }
            } catch (DIException e) {
                assertThat(e.kind()).isIn(BUILD_FAILED, WRONG_SCOPE, CLOSE_FAILED, CLOSED);
            }
        }
        try {
            open.get(0).close();
        } catch (DIException e) {
            assertThat(e.kind()).isEqualTo(CLOSE_FAILED);
        }
        return "started";
    }
}
