package io.github.scopedi.internal.types;

import io.github.scopedi.internal.errors.Names;
import java.lang.invoke.MethodType;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.MalformedParameterizedTypeException;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Implements Java's rules for generic types, as far as looking up a definition needs them. */
public final class Types {
    private Types() {}

    public static Class<?> box(Class<?> type) {
        return type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : type;
    }

    public static Class<?> raw(Type type) {
        if (type instanceof Class<?> raw) {
            return raw;
        }
        if (type instanceof ParameterizedType generic) {
            return (Class<?>) generic.getRawType();
        }
        if (type instanceof GenericArrayType array) {
            return raw(array.getGenericComponentType()).arrayType();
        }
        if (type instanceof TypeVariable<?> variable) {
            try {
                return raw(variable.getBounds()[0]);
            } catch (TypeNotPresentException | LinkageError e) {
                return Object.class;
            }
        }
        return type instanceof WildcardType ? raw(upper(type)) : Object.class;
    }

    public static boolean isAbstract(Class<?> type) {
        return Modifier.isAbstract(type.getModifiers());
    }

    /** Returns a type argument, with a wildcard replaced by its upper bound. Returns null if the type is raw. */
    public static @Nullable Type argument(Type type, int index) {
        return type instanceof ParameterizedType generic ? upper(generic.getActualTypeArguments()[index]) : null;
    }

    private static Type upper(Type type) {
        return type instanceof WildcardType wildcard ? wildcard.getUpperBounds()[0] : type;
    }

    /** Returns a class, its superclasses and all its interfaces. */
    public static Set<Class<?>> supertypes(Class<?> type) {
        Set<Class<?>> found = new LinkedHashSet<>();
        addSupertypes(type, found);
        return found;
    }

    private static void addSupertypes(@Nullable Class<?> type, Set<Class<?>> found) {
        if (type != null && found.add(type)) {
            addSupertypes(type.isInterface() ? Object.class : type.getSuperclass(), found);
            for (Class<?> implemented : type.getInterfaces()) {
                addSupertypes(implemented, found);
            }
        }
    }

    /** Returns whether the type is free of type variables. */
    public static boolean isKnown(Type type) {
        if (type instanceof Class<?>) {
            return true;
        }
        return !(type instanceof TypeVariable<?> || type instanceof GenericTypes.Unreadable)
                && parts(type).stream().allMatch(Types::isKnown);
    }

    /** Returns the types directly inside a type: its type arguments, its bound, or its component type. */
    static List<Type> parts(Type type) {
        if (type instanceof ParameterizedType generic) {
            return List.of(generic.getActualTypeArguments());
        }
        if (type instanceof WildcardType wildcard) {
            return List.of(
                    wildcard.getLowerBounds().length > 0 ? wildcard.getLowerBounds() : wildcard.getUpperBounds());
        }
        return type instanceof GenericArrayType array ? List.of(array.getGenericComponentType()) : List.of();
    }

    /**
     * Returns whether an object of type {@code actual} is assignable to {@code wanted}.
     *
     * @param erased whether a type argument that {@code actual} leaves unknown is assumed to match
     */
    public static boolean fits(Type actual, Type wanted, boolean erased) {
        if (!raw(wanted).isAssignableFrom(raw(actual))) {
            return false;
        }
        if (wanted instanceof GenericArrayType array) {
            Type component = actual instanceof GenericArrayType other
                    ? other.getGenericComponentType()
                    : raw(actual).getComponentType();
            return fits(component, array.getGenericComponentType(), erased);
        }
        if (wanted instanceof ParameterizedType generic) {
            List<Type> revealed = argumentsAs(actual, raw(wanted));
            Type[] arguments = generic.getActualTypeArguments();
            for (int i = 0; i < arguments.length; i++) {
                Type given = revealed.get(i);
                if (!(erased && !isKnown(given)) && !contains(arguments[i], given)) {
                    GenericTypes.Unreadable.throwIfContainedIn(given);
                    return false;
                }
            }
        }
        return true;
    }

    /**
     * Returns the type arguments that a type passes to one of its supertypes. An argument that the type leaves open is
     * returned as a type variable.
     */
    static List<Type> argumentsAs(Type type, Class<?> supertype) {
        Map<Type, Type> bindings = bindings(type, new HashMap<>());
        List<Type> arguments = new ArrayList<>();
        for (Type variable : supertype.getTypeParameters()) {
            arguments.add(substitute(variable, bindings));
        }
        return arguments;
    }

    /** Returns whether the type argument {@code wanted} contains {@code given}, in the sense of JLS 4.5.1. */
    private static boolean contains(Type wanted, Type given) {
        if (!(wanted instanceof WildcardType wildcard)) {
            return wanted.equals(given);
        }
        if (wildcard.getLowerBounds().length == 0) {
            return fits(upper(given), upper(wildcard), false);
        }
        Type[] lowerBounds = given instanceof WildcardType other ? other.getLowerBounds() : new Type[] {given};
        return lowerBounds.length > 0
                && isKnown(lowerBounds[0])
                && fits(wildcard.getLowerBounds()[0], lowerBounds[0], false);
    }

    /**
     * Replaces the type variables in a member's type with their values in {@code owner}, which is the member's
     * declaring class or a subtype of it.
     */
    public static Type resolve(Type type, Type owner) {
        return isKnown(type) ? type : substitute(type, bindings(owner, new HashMap<>()));
    }

    private static Map<Type, Type> bindings(Type type, Map<Type, Type> found) {
        Class<?> raw = raw(type);
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            for (int i = 0; i < arguments.length; i++) {
                found.putIfAbsent(raw.getTypeParameters()[i], substitute(arguments[i], found));
            }
        }
        Class<?> superclass = raw.getSuperclass();
        if (superclass != null) {
            bindSupertypes(raw, () -> new Type[] {raw.getGenericSuperclass()}, new Class<?>[] {superclass}, found);
        }
        bindSupertypes(raw, raw::getGenericInterfaces, raw.getInterfaces(), found);
        return found;
    }

    /**
     * Records the values of the type variables of a class's direct supertypes. If the type arguments do not load, those
     * variables are recorded as unreadable, and the walk continues with the raw supertypes.
     */
    private static void bindSupertypes(
            Class<?> type, Supplier<Type[]> supertypes, Class<?>[] classes, Map<Type, Type> found) {
        try {
            for (Type supertype : supertypes.get()) {
                bindings(supertype, found);
            }
        } catch (TypeNotPresentException | MalformedParameterizedTypeException | LinkageError e) {
            for (Class<?> supertype : classes) {
                for (Type variable : supertype.getTypeParameters()) {
                    found.putIfAbsent(variable, new GenericTypes.Unreadable(type, e));
                }
                bindings(supertype, found);
            }
        }
    }

    /**
     * Returns a class with the type arguments that make it a subtype of {@code wanted}. Returns the raw class if
     * {@code wanted} does not determine all of them.
     */
    public static Type specialise(Class<?> type, Type wanted) {
        List<Type> passed = argumentsAs(type, raw(wanted));
        Type[] arguments = Arrays.copyOf(type.getTypeParameters(), type.getTypeParameters().length, Type[].class);
        for (int i = 0; i < arguments.length; i++) {
            Type given = passed.contains(arguments[i]) ? argument(wanted, passed.indexOf(arguments[i])) : null;
            if (given == null) {
                return type;
            }
            arguments[i] = given;
        }
        return arguments.length == 0 ? type : new GenericTypes.Parameterized(type, type.getDeclaringClass(), arguments);
    }

    /**
     * Returns a class with the type arguments that can be inferred from its being a subtype of {@code wanted}, however
     * deeply its supertypes nest those arguments. Unlike {@link #specialise}, this method leaves a type variable in
     * place if {@code wanted} gives it no value, or only {@code ?}. The raw class is returned only if no argument can
     * be inferred.
     */
    public static Type inferArguments(Class<?> type, Type wanted) {
        Type[] variables = type.getTypeParameters();
        if (variables.length == 0 || !(wanted instanceof ParameterizedType)) {
            return type;
        }
        Map<Type, Type> inferred = new HashMap<>();
        infer(argumentsAs(type, raw(wanted)), parts(wanted), inferred);
        inferred.keySet().retainAll(List.of(variables));
        if (inferred.isEmpty()) {
            return type;
        }
        Type[] arguments = new Type[variables.length];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = inferred.getOrDefault(variables[i], variables[i]);
        }
        return new GenericTypes.Parameterized(type, type.getDeclaringClass(), arguments);
    }

    private static void infer(List<Type> declared, List<Type> wanted, Map<Type, Type> inferred) {
        for (int i = 0; i < Math.min(declared.size(), wanted.size()); i++) {
            Type open = bound(declared.get(i));
            Type given = bound(wanted.get(i));
            Type component = componentOf(given);
            if (open instanceof TypeVariable<?>) {
                if (!(wanted.get(i) instanceof WildcardType && given.equals(Object.class))) {
                    inferred.putIfAbsent(open, given);
                }
            } else if (open instanceof GenericArrayType && component != null) {
                infer(parts(open), List.of(component), inferred);
            } else if (raw(given).isAssignableFrom(raw(open))) {
                infer(argumentsAs(open, raw(given)), parts(given), inferred);
            }
        }
    }

    /** Returns the lower or else the upper bound of a wildcard, and any other type unchanged. */
    private static Type bound(Type type) {
        return type instanceof WildcardType ? parts(type).get(0) : type;
    }

    private static Type substitute(Type type, Map<Type, Type> bindings) {
        return isKnown(type) ? type : copy(type, part -> substitute(part, bindings), bindings.getOrDefault(type, type));
    }

    /** Returns a copy of a type that equals the JDK's implementation, whichever library implemented the original. */
    static Type canonical(Type type) {
        return copy(type, Types::canonical, type);
    }

    private static Type copy(Type type, UnaryOperator<Type> mapPart, Type resultWithoutParts) {
        Type[] parts = parts(type).stream().map(mapPart).toArray(Type[]::new);
        if (type instanceof ParameterizedType generic) {
            Type owner = generic.getOwnerType() instanceof ParameterizedType outer
                    ? canonical(outer)
                    : raw(type).getDeclaringClass();
            return new GenericTypes.Parameterized(raw(type), owner, parts);
        }
        if (type instanceof WildcardType wildcard) {
            return new GenericTypes.Wildcard(wildcard.getLowerBounds().length > 0, parts[0]);
        }
        if (type instanceof GenericArrayType) {
            return parts[0] instanceof Class<?> component ? component.arrayType() : new GenericTypes.ArrayOf(parts[0]);
        }
        return resultWithoutParts;
    }

    /** Returns the element type of an array, or null for any other type. */
    public static @Nullable Type componentOf(Type type) {
        return type instanceof GenericArrayType array
                ? array.getGenericComponentType()
                : raw(type).getComponentType();
    }

    /** Returns the type as source code would show it, without packages. */
    public static String name(Type type) {
        if (type instanceof Class<?> raw) {
            return Names.visible(simpleName(raw));
        }
        StringJoiner parts = new StringJoiner(", ");
        for (Type part : parts(type)) {
            parts.add(name(part));
        }
        if (type instanceof WildcardType wildcard) {
            if (wildcard.getLowerBounds().length > 0) {
                return "? super " + parts;
            }
            return upper(type).equals(Object.class) ? "?" : "? extends " + parts;
        }
        if (type instanceof ParameterizedType) {
            return name(raw(type)) + "<" + parts + ">";
        }
        return type instanceof GenericArrayType ? parts + "[]" : type.getTypeName();
    }

    /**
     * Works like {@link #name}, but names a lambda after the class that contains its code. The lambda's own class name
     * would differ from run to run.
     */
    public static String stableName(Class<?> type) {
        String name = name(type);
        int lambda = name.indexOf("$$Lambda");
        return lambda < 0 ? name : name.substring(name.lastIndexOf('$', lambda - 1) + 1, lambda);
    }

    private static String simpleName(Class<?> type) {
        String withoutPackage = type.getName().substring(type.getName().lastIndexOf('.') + 1);
        try {
            return type.getSimpleName().isEmpty() ? withoutPackage : type.getSimpleName();
        } catch (LinkageError enclosingClassIsMissing) {
            return withoutPackage;
        }
    }
}
