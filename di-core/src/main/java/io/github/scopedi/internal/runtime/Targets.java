package io.github.scopedi.internal.runtime;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The targets of some edges, each with its lateness. An object stands for one early edge to itself; more make a list,
 * which gives way to a hash table once it is too long to search. Null has none. All are safe to publish by a race.
 */
sealed interface Targets permits Edges, Targets.Link, Targets.Table {
    int LONGEST_LIST = 8;

    record Link(Edges target, int lateness, @Nullable Targets next) implements Targets {}

    record Table(Map<Edges, Integer> lateness) implements Targets {}

    static boolean contain(@Nullable Targets targets, Edges target) {
        Targets rest = targets;
        for (; rest instanceof Link link; rest = link.next()) {
            if (link.target() == target) {
                return true;
            }
        }
        return rest instanceof Table table ? table.lateness().containsKey(target) : rest == target;
    }

    static Targets plus(@Nullable Targets targets, Edges target, int lateness) {
        if (targets instanceof Table table) {
            table.lateness().putIfAbsent(target, lateness);
            return table;
        }
        Link longer = new Link(target, lateness, targets);
        int length = 1;
        for (Targets rest = targets; rest instanceof Link link; rest = link.next()) {
            length++;
        }
        if (length <= LONGEST_LIST) {
            return longer;
        }
        Map<Edges, Integer> all = new ConcurrentHashMap<>();
        forEach(longer, all::put);
        return new Table(all);
    }

    static void forEach(@Nullable Targets targets, BiConsumer<Edges, Integer> action) {
        Targets rest = targets;
        for (; rest instanceof Link link; rest = link.next()) {
            action.accept(link.target(), link.lateness());
        }
        if (rest instanceof Table table) {
            table.lateness().forEach(action);
        } else if (rest instanceof Edges only) {
            action.accept(only, Edges.EARLY);
        }
    }
}
