package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Any tangle of early and late fetches closes in the order that the manual's rule gives when it is followed by hand. */
class CloseOrderPropertyTest {
    @Property(tries = 2000, seed = "20261221")
    void closesTheNewestThatNoOpenOneDependsOnIgnoringEdgesThatWouldCompleteACycle(@ForAll long seed) {
        Random random = new Random(seed);
        int size = 2 + random.nextInt(30);
        List<Set<Integer>> uses = new ArrayList<>();
        List<Resolver> resolvers = new ArrayList<>();
        List<Integer> closed = new ArrayList<>();
        ContainerBuilder builder = Container.builder();
        for (int i = 0; i < size; i++) {
            int id = i;
            uses.add(new HashSet<>());
            random.ints(id == 0 ? 0 : random.nextInt(random.nextInt(8) == 0 ? 20 : 2), 0, Math.max(1, id))
                    .forEach(uses.get(id)::add);
            builder.add(Def.<AutoCloseable>of(deps -> {
                        resolvers.add(deps);
                        uses.get(id).forEach(other -> deps.get("n" + other));
                        return () -> closed.add(id);
                    })
                    .named("n" + id)
                    .eager());
        }
        Container app = builder.build();
        int hub = random.nextInt(size);
        for (int fetches = random.nextInt(3 * size); fetches > 0; fetches--) {
            int user = random.nextInt(4) == 0 ? hub : random.nextInt(size);
            int used = random.nextInt(4) == 0 ? hub : random.nextInt(size);
            resolvers.get(user).get("n" + used);
            if (!reached(used, uses, new HashSet<>()).contains(user)) {
                uses.get(user).add(used);
            }
        }
        app.close();

        List<Integer> expected = new ArrayList<>();
        Set<Integer> open = IntStream.range(0, size).boxed().collect(Collectors.toCollection(HashSet::new));
        while (!open.isEmpty()) {
            Integer next = open.stream()
                    .filter(id -> open.stream().noneMatch(user -> uses.get(user).contains(id)))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
            open.remove(next);
            expected.add(next);
        }
        assertThat(closed).isEqualTo(expected);
    }

    private static Set<Integer> reached(int from, List<Set<Integer>> uses, Set<Integer> found) {
        if (found.add(from)) {
            uses.get(from).forEach(next -> reached(next, uses, found));
        }
        return found;
    }
}
