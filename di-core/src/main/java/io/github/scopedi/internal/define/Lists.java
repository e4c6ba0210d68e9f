package io.github.scopedi.internal.define;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Operations on lists that are never modified. A result may therefore be one of the arguments, or a view of one. */
final class Lists {
    private Lists() {}

    static <E> List<E> concat(List<E> first, List<E> second) {
        if (first.isEmpty() || second.isEmpty()) {
            return first.isEmpty() ? second : first;
        }
        List<E> both = new ArrayList<>(first);
        both.addAll(second);
        return Collections.unmodifiableList(both);
    }

    /** Returns, in constant time, a view of the list without the element at one index. */
    static <E> List<E> without(List<E> all, int leftOut) {
        return new AbstractList<>() {
            @Override
            public E get(int index) {
                return all.get(index < leftOut ? index : index + 1);
            }

            @Override
            public int size() {
                return all.size() - 1;
            }
        };
    }
}
