package io.github.scopedi.internal.types;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Finds the items whose types may fit a wanted type, without testing every item. Items are indexed by supertype, and
 * the implementations of a generic type also by their type arguments. The index is built on the first query, because
 * many applications find every object by its exact key. This class is thread-safe.
 */
public final class TypeIndex<T> {
    private record Item<T>(int order, T value, List<Type> types) {}

    /** The ways in which an item is indexed by one of its type arguments. */
    private enum Bucket {
        /** Indexed by the type argument itself, for a query without a wildcard. */
        EXACT,
        /** Indexed by the argument's raw class, for a query with {@code ? super}. */
        BY_CLASS,
        /** Indexed by each supertype of the argument's raw class, for a query with {@code ? extends}. */
        BY_SUPERTYPE,
        /** The argument is a wildcard or contains a type variable, so the item is a candidate for every query. */
        ANY
    }

    private final List<Item<T>> items = new ArrayList<>();
    private final Map<Class<?>, Subclasses<T>> bySupertype = new HashMap<>();
    private int itemsRead;

    public synchronized void add(T value, List<Type> types) {
        items.add(new Item<>(items.size(), value, types));
    }

    /** Returns the items that have a subtype of this class, ignoring type arguments, in the order of addition. */
    public synchronized List<T> subclassesOf(Class<?> type) {
        Subclasses<T> found = read().get(type);
        return found == null ? List.of() : found.values();
    }

    /** Returns all items that fit the type, and perhaps a few that do not, in the order of addition. */
    public synchronized List<T> candidatesFor(Type wanted) {
        if (!(wanted instanceof ParameterizedType generic)) {
            return subclassesOf(Types.raw(wanted));
        }
        Subclasses<T> found = read().get(Types.raw(wanted));
        return found == null ? List.of() : found.candidatesFor(generic);
    }

    private Map<Class<?>, Subclasses<T>> read() {
        for (; itemsRead < items.size(); itemsRead++) {
            Item<T> item = items.get(itemsRead);
            Set<Class<?>> supertypes = new HashSet<>();
            for (Type type : item.types()) {
                supertypes.addAll(Types.supertypes(Types.raw(type)));
            }
            for (Class<?> supertype : supertypes) {
                bySupertype.computeIfAbsent(supertype, Subclasses::new).add(item);
            }
        }
        return bySupertype;
    }

    /** The items whose types share one supertype. */
    private static final class Subclasses<T> {
        private final Class<?> supertype;
        private final List<Item<T>> items = new ArrayList<>(1);
        private final Map<List<Object>, List<Item<T>>> byArgument = new HashMap<>();
        private int itemsIndexed;
        private List<T> values = List.of();

        Subclasses(Class<?> supertype) {
            this.supertype = supertype;
        }

        void add(Item<T> item) {
            items.add(item);
        }

        List<T> values() {
            if (values.size() < items.size()) {
                values = items.stream().map(Item::value).toList();
            }
            return values;
        }

        /** Returns the candidates for whichever type argument of {@code wanted} has the fewest candidates. */
        List<T> candidatesFor(ParameterizedType wanted) {
            for (; itemsIndexed < items.size(); itemsIndexed++) {
                index(items.get(itemsIndexed));
            }
            List<List<Item<T>>> fewest = List.of(items);
            Type[] arguments = wanted.getActualTypeArguments();
            for (int position = 0; position < arguments.length; position++) {
                List<List<Item<T>>> found = candidatesAt(arguments[position], position);
                fewest = count(found) < count(fewest) ? found : fewest;
            }
            SortedMap<Integer, T> inOrder = new TreeMap<>();
            fewest.forEach(some -> some.forEach(item -> inOrder.put(item.order(), item.value())));
            return List.copyOf(inOrder.values());
        }

        private static int count(List<? extends List<?>> lists) {
            return lists.stream().mapToInt(List::size).sum();
        }

        private void index(Item<T> item) {
            for (Type type : item.types()) {
                if (supertype.isAssignableFrom(Types.raw(type))) {
                    List<Type> arguments = Types.argumentsAs(type, supertype);
                    for (int position = 0; position < arguments.size(); position++) {
                        index(item, arguments.get(position), position);
                    }
                }
            }
        }

        private void index(Item<T> item, Type argument, int position) {
            if (argument instanceof WildcardType || !Types.isKnown(argument)) {
                index(item, List.of(position, Bucket.ANY));
                return;
            }
            index(item, List.of(position, Bucket.EXACT, argument));
            index(item, List.of(position, Bucket.BY_CLASS, Types.raw(argument)));
            for (Class<?> parent : Types.supertypes(Types.raw(argument))) {
                index(item, List.of(position, Bucket.BY_SUPERTYPE, parent));
            }
        }

        private void index(Item<T> item, List<Object> key) {
            byArgument.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(item);
        }

        private List<List<Item<T>>> candidatesAt(Type argument, int position) {
            List<List<Item<T>>> found = new ArrayList<>(List.of(itemsUnder(position, Bucket.ANY)));
            if (!(argument instanceof WildcardType wildcard)) {
                found.add(itemsUnder(position, Bucket.EXACT, argument));
                return found;
            }
            boolean isSuper = wildcard.getLowerBounds().length > 0;
            Class<?> bound = Types.raw(isSuper ? wildcard.getLowerBounds()[0] : wildcard);
            if (bound.isArray()) {
                // The index cannot be used, because an array type has supertypes that its class does not list.
                return List.of(items);
            }
            if (isSuper) {
                Types.supertypes(bound).forEach(parent -> found.add(itemsUnder(position, Bucket.BY_CLASS, parent)));
            } else {
                found.add(itemsUnder(position, Bucket.BY_SUPERTYPE, bound));
            }
            return found;
        }

        private List<Item<T>> itemsUnder(Object... key) {
            return byArgument.getOrDefault(List.of(key), List.of());
        }
    }
}
