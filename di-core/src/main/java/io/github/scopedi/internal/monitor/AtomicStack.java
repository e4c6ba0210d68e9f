package io.github.scopedi.internal.monitor;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free stack. The cells are immutable, so a thread that reads the stack never delays a thread that changes the
 * stack. Removing the newest element takes constant time, and that is the usual case, because a container closes its
 * newest object first.
 */
final class AtomicStack<T> {
    private record Cell<T>(T element, @Nullable Cell<T> older) {}

    private final AtomicReference<@Nullable Cell<T>> newest = new AtomicReference<>();

    void push(T element) {
        Cell<T> before;
        do {
            before = newest.get();
        } while (!newest.compareAndSet(before, new Cell<>(element, before)));
    }

    /** Removes the newest element that matches, if there is such an element. */
    void remove(Predicate<T> matches) {
        Cell<T> before;
        do {
            before = newest.get();
        } while (before != null && !newest.compareAndSet(before, without(before, matches)));
    }

    private static <T> @Nullable Cell<T> without(Cell<T> first, Predicate<T> matches) {
        if (matches.test(first.element())) {
            return first.older();
        }
        List<T> newer = new ArrayList<>();
        Cell<T> cell = first;
        for (; cell != null && !matches.test(cell.element()); cell = cell.older()) {
            newer.add(cell.element());
        }
        Cell<T> rest = cell == null ? null : cell.older();
        for (int i = newer.size() - 1; i >= 0; i--) {
            rest = new Cell<>(newer.get(i), rest);
        }
        return rest;
    }

    List<T> oldestFirst() {
        List<T> elements = new ArrayList<>();
        for (Cell<T> cell = newest.get(); cell != null; cell = cell.older()) {
            elements.add(cell.element());
        }
        Collections.reverse(elements);
        return elements;
    }
}
