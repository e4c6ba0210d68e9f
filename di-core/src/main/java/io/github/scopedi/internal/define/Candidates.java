package io.github.scopedi.internal.define;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The items that match one key. The list is computed once and shared by all dependent objects. A dependent object that
 * is itself a candidate uses {@link #without} to leave itself out. This class is immutable.
 */
final class Candidates<T> {
    private final List<T> all = new ArrayList<>(1);
    private final Map<Object, Integer> positions = new HashMap<>(2);

    /** Of several items with the same identity, only the first is kept. */
    Candidates(List<T> found, Function<T, Object> identity) {
        for (T candidate : found) {
            if (positions.putIfAbsent(identity.apply(candidate), all.size()) == null) {
                all.add(candidate);
            }
        }
    }

    List<T> all() {
        return all;
    }

    List<T> without(@Nullable Object identity) {
        Integer position = positions.get(identity);
        return position == null ? all : Lists.without(all, position);
    }
}
