package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.RetainedLoaders;
import java.lang.reflect.MalformedParameterizedTypeException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Reads each class once for one tree of containers. There is no static cache, and this one keeps no class loader
 * alive: what it knows of a class from a loader that may be dropped before ours is stored in that class.
 */
public final class Recipes {
    /** The ways to read a class. */
    private enum Reading {
        WIRED,
        WIRED_WITH_FIELDS,
        MEMBERS,
        MEMBERS_WITH_FIELDS,
        STATICS,
        CALLBACKS,
        PROVIDES,
        STATIC_PROVIDES,
        FACTORIES,
        CALLS,
        STATIC_CALLS
    }

    private final Map<Class<?>, Map<Reading, Object>> lasting = new ConcurrentHashMap<>();
    private final Foreign foreign = new Foreign();

    private static final class Foreign extends ClassValue<Map<Reading, Object>> {
        @Override
        protected Map<Reading, Object> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>(2);
        }
    }

    /** Returns how to construct and inject a class. */
    public Recipe wired(Class<?> type, boolean publicFields) {
        return (Recipe) read(type, publicFields ? Reading.WIRED_WITH_FIELDS : Reading.WIRED);
    }

    /** Returns how to inject an object that exists already. */
    public Recipe members(Class<?> type, boolean publicFields) {
        return (Recipe) read(type, publicFields ? Reading.MEMBERS_WITH_FIELDS : Reading.MEMBERS);
    }

    /** Returns how to start and stop an object, and no more. */
    public Recipe callbacks(Class<?> type) {
        return (Recipe) read(type, Reading.CALLBACKS);
    }

    /** Returns how to inject the static members that a class itself declares. */
    public Recipe statics(Class<?> type) {
        return (Recipe) read(type, Reading.STATICS);
    }

    /** Returns the class and the superclasses that may have members to inject, the topmost first. */
    public static List<Class<?>> hierarchy(Class<?> type) {
        return Hierarchy.classes(type);
    }

    public static boolean hasInjectConstructor(Class<?> type) {
        try {
            return Arrays.stream(type.getDeclaredConstructors()).anyMatch(AnnotationKind.INJECT::isOn);
        } catch (NoClassDefFoundError e) {
            return false; // a constructor that cannot be read cannot be used either
        }
    }

    /** Returns whether a class is closeable by a {@code close()} that is not the JDK's. */
    public static boolean hasOwnClose(Class<?> type) {
        try {
            return AutoCloseable.class.isAssignableFrom(type)
                    && !Hierarchy.isOfTheJdk(type.getMethod("close").getDeclaringClass());
        } catch (NoSuchMethodException | NoClassDefFoundError e) {
            return false;
        }
    }

    /** Returns the {@code @Provides} methods of an object, or of a class if it is one. */
    public ProvidesMethods provides(Object holder) {
        return (ProvidesMethods)
                (holder instanceof Class<?> type
                        ? read(type, Reading.STATIC_PROVIDES)
                        : read(holder.getClass(), Reading.PROVIDES));
    }

    /** Returns the factory methods of a registry type; none if it cannot be read. */
    public FactoryMethod[] factories(Class<?> type) {
        return (FactoryMethod[]) read(type, Reading.FACTORIES);
    }

    /** Returns the instance methods of an object, or the static ones of a class. */
    public CallableMethods callables(Object target) {
        return (CallableMethods)
                (target instanceof Class<?> type
                        ? read(type, Reading.STATIC_CALLS)
                        : read(target.getClass(), Reading.CALLS));
    }

    private Object read(Class<?> type, Reading reading) {
        Map<Reading, Object> known = known(type);
        Object result = known.get(reading);
        if (result == null) {
            result = readAnew(type, reading);
            known.put(reading, result);
        }
        return result;
    }

    private Map<Reading, Object> known(Class<?> type) {
        Map<Reading, Object> known = lasting.get(type);
        if (known != null) {
            return known;
        }
        if (!RetainedLoaders.OURS.cover(type)) {
            return foreign.get(type);
        }
        known = new ConcurrentHashMap<>(2);
        lasting.put(type, known); // in a race, a class is only read twice
        return known;
    }

    private static Object readAnew(Class<?> type, Reading reading) {
        try {
            return switch (reading) {
                case WIRED, WIRED_WITH_FIELDS -> new ClassReader(type).readAll(reading != Reading.WIRED);
                case MEMBERS, MEMBERS_WITH_FIELDS -> new ClassReader(type).readMembers(reading != Reading.MEMBERS);
                case CALLBACKS -> new ClassReader(type).readCallbacks();
                case STATICS -> new ClassReader(type).readStatics();
                case PROVIDES, STATIC_PROVIDES -> new ProvidesMethods(type, reading != Reading.PROVIDES);
                case FACTORIES -> FactoryMethod.factoriesOf(type).toArray(new FactoryMethod[0]);
                case CALLS, STATIC_CALLS -> new CallableMethods(type, reading != Reading.CALLS);
            };
        } catch (LinkageError | TypeNotPresentException | MalformedParameterizedTypeException e) {
            Problem unreadable = DefinitionErrors.unreadable(type.getName(), e);
            return switch (reading) {
                case FACTORIES -> new FactoryMethod[0];
                case PROVIDES, STATIC_PROVIDES, CALLS, STATIC_CALLS -> throw unreadable.at(List.of(type.getName()), e);
                default -> Recipe.refused(unreadable);
            };
        }
    }
}
