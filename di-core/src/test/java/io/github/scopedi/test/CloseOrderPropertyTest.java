package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Assisted;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;

/** Any tangle of early and late fetches closes in exactly the order that {@link CloseOrderModel} gives. */
class CloseOrderPropertyTest {
    private static final Scope TENANT = new Scope("tenant");

    enum Feature {
        SIDE_RESOURCE,
        MANAGED_RESULT,
        FETCH_THROUGH_CONTAINER,
        LATE_FETCH_THROUGH_CONTAINER,
        ASSISTED_ARGUMENT,
        LAZY_SCOPE,
        SUCCEED
    }

    @Property(tries = 2000, seed = "20261221")
    void closesTheNewestThatNoOpenOneDependsOnIgnoringEdgesThatWouldCompleteACycle(@ForAll long seed) {
        Random random = new Random(seed);
        int size = 2 + random.nextInt(30);
        Tangle tangle = new Tangle(random, Set.of(), size);
        tangle.use(random.nextInt(3 * size));
        tangle.closeAndCheck();
    }

    @Property(tries = 1000, seed = "20261225")
    void theOrderHoldsWithManageContainerFetchesAssistedFactoriesLazyScopesAndSuccessActions(
            @ForAll @IntRange(min = 2, max = 24) int size, @ForAll @IntRange(max = 40) int steps, @ForAll long seed) {
        Tangle tangle = new Tangle(new Random(seed), EnumSet.allOf(Feature.class), size);
        tangle.use(steps);
        tangle.closeAndCheck();

        for (Feature feature : Feature.values()) {
            Statistics.label(feature.name())
                    .collect(tangle.generated.contains(feature))
                    .coverage(seen -> seen.check(true).percentage(share -> share > 15));
        }
    }

    /** Adds its number to a list when it closes. */
    static class Numbered implements AutoCloseable {
        final int number;
        private final List<Integer> closed;

        Numbered(int number, List<Integer> closed) {
            this.number = number;
            this.closed = closed;
        }

        @Override
        public void close() {
            closed.add(number);
        }
    }

    static final class Product extends Numbered {
        final Numbered argument;

        @Inject
        Product(@Assisted int number, @Assisted List<Integer> closed, @Assisted Numbered argument) {
            super(number, closed);
            this.argument = argument;
        }
    }

    interface Products {
        Product create(int number, List<Integer> closed, Numbered argument);
    }

    /** One container of eager objects. Each call is made on the container and on the model. */
    private static final class Tangle {
        final Set<Feature> generated = EnumSet.noneOf(Feature.class);

        private final Random random;
        private final Set<Feature> allowed;
        private final CloseOrderModel model = new CloseOrderModel();
        private final List<String> history = new ArrayList<>();

        /** The numbers of the objects that have a definition, which side resources and products have not. */
        private final List<Integer> defined = new ArrayList<>();

        private final Map<Integer, Resolver> resolvers = new HashMap<>();
        private final List<Numbered> objects = new ArrayList<>();
        private final List<Integer> closed = new ArrayList<>();
        private final Set<Integer> withActions = new HashSet<>();
        private final List<Integer> succeeded = new ArrayList<>();
        private final Container app;
        private final Container owner;

        Tangle(Random random, Set<Feature> allowed, int size) {
            this.random = random;
            this.allowed = allowed;
            boolean lazy = chooses(Feature.LAZY_SCOPE, 3);
            ContainerBuilder builder = Container.builder()
                    .logger(new Fixtures.RecordingLogger(System.Logger.Level.WARNING))
                    .add(Def.assisted(Products.class));
            for (int i = 0; i < size; i++) {
                builder.add(define().in(lazy ? TENANT : Scope.APP));
            }
            if (lazy) {
                builder.lazyScope(TENANT, deps -> deps.container().open(TENANT, none -> {}));
                app = builder.build();
                app.subContainer().get("n" + defined.get(0));
            } else {
                app = builder.build();
            }
            owner = resolvers.get(defined.get(0)).container();
        }

        /** Decides to use a feature in one of so many cases. */
        private boolean chooses(Feature feature, int cases) {
            boolean chosen = allowed.contains(feature) && random.nextInt(cases) == 0;
            if (chosen) {
                generated.add(feature);
            }
            return chosen;
        }

        private <T> T pick(List<T> choices) {
            return choices.get(random.nextInt(choices.size()));
        }

        private Def<Numbered> define() {
            Set<Integer> needs = new TreeSet<>();
            for (int i = defined.isEmpty() ? 0 : random.nextInt(random.nextInt(8) == 0 ? 20 : 2); i > 0; i--) {
                needs.add(pick(defined));
            }
            boolean throughContainer = !needs.isEmpty() && chooses(Feature.FETCH_THROUGH_CONTAINER, 2);
            boolean managesResult = chooses(Feature.MANAGED_RESULT, 4);
            Numbered side = chooses(Feature.SIDE_RESOURCE, 4) ? new Numbered(model.create(Set.of()), closed) : null;
            Set<Integer> dependencies = new HashSet<>(needs);
            if (side != null) {
                dependencies.add(side.number);
            }
            int number = model.create(dependencies);
            defined.add(number);
            history.add(number + " fetches " + needs + (throughContainer ? " through the container" : "")
                    + (side != null ? ", manages " + side.number : "") + (managesResult ? ", manages itself" : ""));

            Def<Numbered> definition = Def.<Numbered>of(deps -> {
                        resolvers.put(number, deps);
                        if (side != null) {
                            objects.add(deps.manage(side));
                        }
                        needs.forEach(need -> (throughContainer ? deps.container() : deps).get("n" + need));
                        Numbered result = new Numbered(number, closed);
                        objects.add(result);
                        return managesResult ? deps.manage(result) : result;
                    })
                    .named("n" + number)
                    .eager();
            if (allowed.contains(Feature.SUCCEED) && random.nextBoolean()) {
                withActions.add(number);
                return definition.onSuccess(object -> succeeded.add(number));
            }
            return definition;
        }

        void use(int steps) {
            int hub = pick(defined);
            for (int step = 0; step < steps; step++) {
                int user = random.nextInt(4) == 0 ? hub : pick(defined);
                int used = random.nextInt(4) == 0 ? hub : pick(defined);
                if (chooses(Feature.ASSISTED_ARGUMENT, 6)) {
                    createProduct(user, pick(objects));
                } else if (chooses(Feature.LATE_FETCH_THROUGH_CONTAINER, 6)) {
                    history.add(user + " later fetches " + used + " through the container");
                    resolvers.get(user).container().get("n" + used);
                } else if (chooses(Feature.SUCCEED, 12)) {
                    succeedAndCheck();
                } else {
                    history.add(user + " later fetches " + used);
                    resolvers.get(user).get("n" + used);
                    model.useLate(user, used);
                }
            }
        }

        private void createProduct(int user, Numbered argument) {
            int number = model.create(Set.of(argument.number));
            model.useLate(user, number);
            history.add(user + " later creates " + number + " with the argument " + argument.number);
            objects.add(resolvers.get(user).get(Products.class).create(number, closed, argument));
        }

        private void succeedAndCheck() {
            history.add("succeed()");
            int before = succeeded.size();
            owner.succeed();
            assertThat(succeeded).as("the actions after %s", history).containsExactlyInAnyOrderElementsOf(withActions);
            for (int i = before; i < succeeded.size(); i++) {
                assertThat(succeeded.subList(before, i))
                        .as("the actions before that of %d, after %s", succeeded.get(i), history)
                        .noneMatch(model.reachedFrom(succeeded.get(i))::contains);
            }
        }

        void closeAndCheck() {
            app.close();
            assertThat(closed).as("the order of closing after %s", history).isEqualTo(model.closingOrder());
        }
    }
}
