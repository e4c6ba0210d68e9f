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
 * Finds the items whose types may fit a wanted type, without trying them all: by supertype, and among the
 * implementations of a generic type by their type arguments. It reads the types only when it is first asked, since many
 * applications find everything by its exact key. Thread-safe.
 */
public final class TypeIndex<T> {
    private record Item<T>(int order, T value, List<Type> types) {}

    /** How a type argument is filed. */
    private enum Filed {
        /** Under itself. */
        EXACTLY,
        /** Under its class. */
        BY_CLASS,
        /** Under each supertype of its class. */
        BY_SUPERTYPE,
        /** It is a wildcard or a variable, and so a candidate for anything. */
        AS_OPEN
    }

    private final List<Item<T>> items = new ArrayList<>();
    private final Map<Class<?>, Subclasses<T>> bySupertype = new HashMap<>();
    private int itemsRead;

    public synchronized void add(T value, List<Type> types) {
        items.add(new Item<>(items.size(), value, types));
    }

    /** Returns the items of a subclass of this class, whatever their type arguments, in the order added. */
    public synchronized List<T> subclassesOf(Class<?> type) {
        Subclasses<T> found = read().get(type);
        return found == null ? List.of() : found.values();
    }

    /** Returns all the items that fit, and perhaps a few that do not, in the order added. */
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

    /** The items below one supertype. */
    private static final class Subclasses<T> {
        private final Class<?> supertype;
        private final List<Item<T>> items = new ArrayList<>(1);
        private final Map<List<Object>, List<Item<T>>> byArgument = new HashMap<>();
        private int itemsFiled;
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

        /** Goes by the type argument that leaves the fewest. */
        List<T> candidatesFor(ParameterizedType wanted) {
            for (; itemsFiled < items.size(); itemsFiled++) {
                file(items.get(itemsFiled));
            }
            List<List<Item<T>>> fewest = List.of(items);
            Type[] arguments = wanted.getActualTypeArguments();
            for (int position = 0; position < arguments.length; position++) {
                List<List<Item<T>>> found = admittedBy(arguments[position], position);
                fewest = count(found) < count(fewest) ? found : fewest;
            }
            SortedMap<Integer, T> inOrder = new TreeMap<>();
            fewest.forEach(some -> some.forEach(item -> inOrder.put(item.order(), item.value())));
            return List.copyOf(inOrder.values());
        }

        private static int count(List<? extends List<?>> lists) {
            return lists.stream().mapToInt(List::size).sum();
        }

        private void file(Item<T> item) {
            for (Type type : item.types()) {
                if (supertype.isAssignableFrom(Types.raw(type))) {
                    List<Type> arguments = Types.argumentsAs(type, supertype);
                    for (int position = 0; position < arguments.size(); position++) {
                        file(item, arguments.get(position), position);
                    }
                }
            }
        }

        private void file(Item<T> item, Type argument, int position) {
            if (argument instanceof WildcardType || !Types.isKnown(argument)) {
                file(item, List.of(position, Filed.AS_OPEN));
                return;
            }
            file(item, List.of(position, Filed.EXACTLY, argument));
            file(item, List.of(position, Filed.BY_CLASS, Types.raw(argument)));
            for (Class<?> above : Types.supertypes(Types.raw(argument))) {
                file(item, List.of(position, Filed.BY_SUPERTYPE, above));
            }
        }

        private void file(Item<T> item, List<Object> under) {
            byArgument.computeIfAbsent(under, unused -> new ArrayList<>(1)).add(item);
        }

        private List<List<Item<T>>> admittedBy(Type argument, int position) {
            List<List<Item<T>>> found = new ArrayList<>(List.of(filed(position, Filed.AS_OPEN)));
            if (!(argument instanceof WildcardType wildcard)) {
                found.add(filed(position, Filed.EXACTLY, argument));
                return found;
            }
            boolean isSuper = wildcard.getLowerBounds().length > 0;
            Class<?> bound = Types.raw(isSuper ? wildcard.getLowerBounds()[0] : wildcard);
            if (bound.isArray()) {
                return List.of(items); // an array has supertypes that its class does not list
            }
            if (isSuper) {
                Types.supertypes(bound).forEach(above -> found.add(filed(position, Filed.BY_CLASS, above)));
            } else {
                found.add(filed(position, Filed.BY_SUPERTYPE, bound));
            }
            return found;
        }

        private List<Item<T>> filed(Object... under) {
            return byArgument.getOrDefault(List.of(under), List.of());
        }
    }
}
