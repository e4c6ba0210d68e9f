package io.github.scopedi.servlet.scenarios;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Scope;
import java.util.stream.IntStream;

/** Dependency graphs that are hard to draw. The definitions are named {@code part-0}, {@code part-1} and so on. */
enum GraphShape {
    UNCONNECTED,
    CHAIN_THAT_SHARES_ONE_OBJECT,
    CHAIN_WHOSE_HEAD_NEEDS_ALL,
    CHAIN_WITH_LONG_SHORTCUTS,
    CHAIN_WITH_SHORT_SHORTCUTS,
    HUB_THAT_ALL_NEED,
    HUB_THAT_NEEDS_ALL,
    DENSE_LAYERS_OF_FOUR,
    TWO_DENSE_LAYERS;

    /** Returns the earlier parts that a part needs. */
    IntStream needs(int part, int size) {
        IntStream allForTheLast = IntStream.range(0, part == size - 1 ? part : 0);
        IntStream needs = switch (this) {
            case UNCONNECTED -> IntStream.empty();
            case CHAIN_THAT_SHARES_ONE_OBJECT -> IntStream.of(part - 1, 0);
            case CHAIN_WHOSE_HEAD_NEEDS_ALL -> IntStream.concat(IntStream.of(part - 1), allForTheLast);
            case CHAIN_WITH_LONG_SHORTCUTS -> IntStream.of(part - 1, part / 2, part - 20);
            case CHAIN_WITH_SHORT_SHORTCUTS -> IntStream.of(part - 1, part - 5, part - 6, part - 7);
            case HUB_THAT_ALL_NEED -> IntStream.of(0);
            case HUB_THAT_NEEDS_ALL -> allForTheLast;
            case DENSE_LAYERS_OF_FOUR -> IntStream.range(part / 4 * 4 - 4, part / 4 * 4);
            case TWO_DENSE_LAYERS -> IntStream.range(0, part < size / 2 ? 0 : size / 2);
        };
        return needs.filter(needed -> needed >= 0 && needed < part).distinct();
    }

    int dependencies(int size) {
        return IntStream.range(0, size)
                .map(part -> (int) needs(part, size).count())
                .sum();
    }

    /** Returns a container in which every factory has run, so that all dependencies are known. */
    Container build(int size) {
        ContainerBuilder builder = Container.builder();
        for (int part = 0; part < size; part++) {
            String[] needs = needs(part, size).mapToObj(GraphShape::name).toArray(String[]::new);
            builder.add(Inspected.part(name(part), Scope.APP, needs));
        }
        Container application = builder.build();
        IntStream.range(0, size).forEach(part -> application.get(name(part)));
        return application;
    }

    static String name(int part) {
        return "part-" + part;
    }
}
