package io.github.scopedi.benchmarks;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.registry.TypeRegistry;
import jakarta.inject.Provider;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The jobs whose cost must grow no faster than their size. Each job checks that it has done all its work. */
enum Growth {
    ADDING_OVERRIDES("an override module that adds definitions") {
        @Override
        Workload at(int n) {
            ContainerBuilder builder = many(n, i -> shape("real " + i));
            builder.override(binder -> times(n, i -> binder.add(shape("added " + i))));
            return () -> () -> expect(2L * n, builder.build().definitions().size());
        }
    },
    REPLACING_OVERRIDES("overrides of classes that binds bring along") {
        @Override
        Workload at(int n) throws Exception {
            GenericClasses classes = GenericClasses.load(n);
            ContainerBuilder builder = Container.builder();
            times(n, i -> {
                builder.bind(Key.of(Object.class).named("bound " + i), classes.handlers.get(i));
                wireInPlace(builder, classes.handlers.get(i));
            });
            return () -> () -> expect(2L * n, builder.build().definitions().size());
        }
    },
    MISSING_NAMES("`verify()` with missing names") {
        @Override
        Workload at(int n) {
            ContainerBuilder builder =
                    many(n, i -> Def.of(deps -> deps.get("service-" + i + "x")).named("service-" + i));
            return () -> {
                Container app = builder.build();
                return () -> expect(n, problems(Kind.NOT_FOUND, app::verify));
            };
        }
    },
    SHARED_FAULT("`verify()` with one fault that all need") {
        @Override
        Workload at(int n) {
            Def<Object> broken = Def.of(deps -> deps.get("missing"));
            Container app = many(n, i -> Def.of(deps -> deps.get(broken)).named("user " + i))
                    .add(broken)
                    .build();
            return () -> () -> expect(1, problems(Kind.NOT_FOUND, app::verify));
        }
    },
    AMBIGUOUS_POINTS("ambiguous points") {
        @Override
        Workload at(int n) {
            ContainerBuilder builder = many(n, i -> shape("shape " + i));
            times(n, i -> builder.add(Def.wired(Drawing.class).named("drawing " + i)));
            return () -> () -> expect(n, problems(Kind.AMBIGUOUS, builder::build));
        }
    },
    GENERIC_DEFINITIONS("implementations of one generic interface") {
        @Override
        Workload at(int n) throws Exception {
            GenericClasses classes = GenericClasses.load(n);
            ContainerBuilder builder = many(n, i -> Def.wired(classes.handlers.get(i)));
            classes.users.forEach(user -> builder.add(Def.wired(user)));
            return () -> () -> expect(2L * n, builder.build().definitions().size());
        }
    },
    GENERIC_REGISTRY("the same in a registry, each first asked for late") {
        @Override
        Workload at(int n) throws Exception {
            GenericClasses classes = GenericClasses.load(n);
            ContainerBuilder builder = Container.builder()
                    .autowire(
                            TypeRegistry.of(classes.handlers.toArray(new Class<?>[0])),
                            TypeRegistry.of(classes.users.toArray(new Class<?>[0])));
            return () -> () -> {
                Container app = builder.build();
                classes.users.forEach(app::get);
                return expect(2L * n, app.definitions().size());
            };
        }
    },
    LATE_EDGES("closing with late edges to one hub") {
        @Override
        Workload at(int n) {
            return closing(n, "others");
        }
    },
    LATE_CYCLES("the same, where each edge would complete a cycle") {
        @Override
        Workload at(int n) {
            return closing(n, "spoke");
        }
    },
    PROVIDERS_IN_TURN("shared and unshared providers used in turn") {
        @Override
        Workload at(int n) {
            Def<Part> shared = Def.of(Part::new);
            Def<Part> unshared = Def.of(Part::new).unshared();
            Def<Part> holder = Def.of(Part::new);
            ContainerBuilder builder = Container.builder().add(shared, unshared, holder);
            return () -> {
                Resolver deps = builder.build().get(holder).deps;
                Provider<Part> same = deps.provider(shared);
                Provider<Part> fresh = deps.provider(unshared);
                return () -> expect(
                        n,
                        IntStream.range(0, n)
                                .filter(i -> same.get() != fresh.get())
                                .count());
            };
        }
    },
    PLAIN_CLOSERS("one request's objects, half of them with `closeWith`") {
        @Override
        Workload at(int n) {
            AtomicInteger closed = new AtomicInteger();
            Container app = many(n, i -> {
                        Def<Circle> plain =
                                shape("shape " + i).in(Scope.REQUEST).eager();
                        return i % 2 == 0 ? plain : plain.closeWith(shape -> closed.incrementAndGet());
                    })
                    .build();
            return () -> () -> {
                app.subContainer().close();
                return expect(n / 2, closed.getAndSet(0));
            };
        }
    },
    REPEATED_SUCCEED("`succeed()` after each new object") {
        @Override
        Workload at(int n) {
            AtomicInteger committed = new AtomicInteger();
            Def<Circle> item = shape("item").unshared().onSuccess(shape -> committed.incrementAndGet());
            Container app = Container.builder().add(item).build();
            return () -> () -> {
                try (Container request = app.subContainer()) {
                    times(n, i -> {
                        request.get(item);
                        request.succeed();
                    });
                }
                return expect(n, committed.getAndSet(0));
            };
        }
    },
    WARM_GET("one warm get, with so many objects in its sub-container") {
        @Override
        Workload at(int n) {
            List<Def<Circle>> all = IntStream.range(0, n)
                    .mapToObj(i -> shape("shape " + i).in(Scope.REQUEST).eager())
                    .toList();
            Container request = many(n, all::get).build().subContainer();
            return repeatedly(n, i -> {
                Def<Circle> handle = all.get(i);
                return () -> request.get(handle);
            });
        }
    },
    WARM_PROVIDER("one warm `Provider.get`, with so many providers in its holder") {
        @Override
        Workload at(int n) {
            Container app = many(n, i -> shape("shape " + i))
                    .add(Def.wired(Palette.class).in(Scope.APP))
                    .build();
            List<Provider<Shape>> providers = app.get(Palette.class).shapes();
            providers.forEach(Provider::get);
            return repeatedly(n, providers::get);
        }
    };

    private static final int WARM_GETS = 100_000;

    final String description;

    Growth(String description) {
        this.description = description;
    }

    /** Returns the job of this size. */
    abstract Workload at(int n) throws Exception;

    /** Returns whether the job times one operation, which should cost the same at any size. */
    boolean isConstant() {
        return this == WARM_GET || this == WARM_PROVIDER;
    }

    interface Shape {}

    static final class Circle implements Shape {}

    record Drawing(Shape shape) {}

    record Palette(List<Provider<Shape>> shapes) {}

    /** A closeable object that can fetch a dependency after it has been created. */
    static final class Part implements AutoCloseable {
        final Resolver deps;
        boolean closed;

        Part(Resolver deps) {
            this.deps = deps;
        }

        @Override
        public void close() {
            closed = true;
        }
    }

    private static Def<Circle> shape(String name) {
        return Def.of(Circle.class, deps -> new Circle()).named(name);
    }

    private static <T> void wireInPlace(ContainerBuilder builder, Class<T> type) {
        builder.override(type, Def.wired(type));
    }

    private static void times(int n, IntConsumer action) {
        IntStream.range(0, n).forEach(action);
    }

    private static ContainerBuilder many(int n, IntFunction<Def<?>> definition) {
        ContainerBuilder builder = Container.builder();
        times(n, i -> builder.add(definition.apply(i)));
        return builder;
    }

    /** Each spoke fetches the hub after its own creation. The hub uses either the spokes or as many other objects, chosen by name. */
    private static Workload closing(int n, String usedByHub) {
        Def<Part> hub = Def.of(deps -> {
            times(n, i -> deps.get(usedByHub + i));
            return new Part(deps);
        });
        ContainerBuilder builder =
                many(n, i -> Def.of(Part::new).named("spoke" + i)).add(hub);
        times(n, i -> builder.add(Def.of(Part::new).named("others" + i)));
        return () -> {
            Container app = builder.build();
            List<Part> spokes = IntStream.range(0, n)
                    .mapToObj(i -> (Part) app.get("spoke" + i))
                    .toList();
            app.get(hub);
            spokes.forEach(spoke -> spoke.deps.get(hub));
            return () -> {
                app.close();
                return expect(n, spokes.stream().filter(spoke -> spoke.closed).count());
            };
        };
    }

    /** Cycles through only sixteen evenly spread objects, so that the processor's caches play no part. */
    private static Workload repeatedly(int n, IntFunction<Provider<Shape>> getter) {
        List<Provider<Shape>> some = IntStream.range(0, 16)
                .map(i -> i * (n - 1) / 15)
                .mapToObj(getter)
                .toList();
        return () -> () -> {
            int circles = 0;
            for (int i = 0; i < WARM_GETS; i++) {
                circles += some.get(i & 15).get() instanceof Circle ? 1 : 0;
            }
            return WARM_GETS * expect(WARM_GETS, circles);
        };
    }

    private static long problems(Kind kind, Runnable failing) {
        try {
            failing.run();
            return 0;
        } catch (DIException e) {
            return e.problems().stream()
                    .filter(problem -> problem.kind() == kind)
                    .count();
        }
    }

    /** Checks a job's result, and returns 1, because a job counts as one operation. */
    private static int expect(long expected, long actual) {
        if (expected != actual) {
            throw new IllegalStateException("expected " + expected + ", but there were " + actual);
        }
        return 1;
    }
}
