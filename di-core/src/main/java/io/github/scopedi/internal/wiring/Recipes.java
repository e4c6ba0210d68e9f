package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.RetainedLoaders;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.MalformedParameterizedTypeException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Caches what has been read from each class, for one tree of containers. There is no static cache, and this cache keeps
 * no class loader alive. If a class's loader may be collected before this library's, the results are stored in the
 * class itself, through a {@link ClassValue}.
 */
public final class Recipes {
    /** The purposes for which a class is read. Each purpose has its own entry in the cache. */
    private enum ReadMode {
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

    private final Map<Class<?>, Map<ReadMode, Object>> ofRetainedLoaders = new ConcurrentHashMap<>();
    private final PerClassCache ofOtherLoaders = new PerClassCache();

    private static final class PerClassCache extends ClassValue<Map<ReadMode, Object>> {
        @Override
        protected Map<ReadMode, Object> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>(2);
        }
    }

    /** Returns how to construct and inject a class. */
    public Recipe wired(Class<?> type, boolean publicFields) {
        return (Recipe) read(type, publicFields ? ReadMode.WIRED_WITH_FIELDS : ReadMode.WIRED);
    }

    /** Works like {@link #wired} for a constructor that a hook has chosen. The result is not cached. */
    public static Recipe wiredWith(Constructor<?> constructor, boolean publicFields) {
        Class<?> type = constructor.getDeclaringClass();
        try {
            return new ClassReader(type).readWith(constructor, publicFields);
        } catch (LinkageError | TypeNotPresentException | MalformedParameterizedTypeException e) {
            return Recipe.refused(DefinitionErrors.unreadable(type.getName(), e));
        }
    }

    /** Returns how to inject an object that exists already. */
    public Recipe members(Class<?> type, boolean publicFields) {
        return (Recipe) read(type, publicFields ? ReadMode.MEMBERS_WITH_FIELDS : ReadMode.MEMBERS);
    }

    /** Returns a recipe that has only the {@code @PostConstruct} and {@code @PreDestroy} methods of a class. */
    public Recipe callbacks(Class<?> type) {
        return (Recipe) read(type, ReadMode.CALLBACKS);
    }

    /** Returns how to inject the static members that a class itself declares. */
    public Recipe statics(Class<?> type) {
        return (Recipe) read(type, ReadMode.STATICS);
    }

    /** Returns the class and the superclasses that may have members to inject, the topmost first. */
    public static List<Class<?>> hierarchy(Class<?> type) {
        return Hierarchy.classes(type);
    }

    public static boolean hasInjectConstructor(Class<?> type) {
        try {
            return Arrays.stream(type.getDeclaredConstructors()).anyMatch(AnnotationKind.INJECT::isOn);
        } catch (NoClassDefFoundError e) {
            // A constructor that cannot be read cannot be called either.
            return false;
        }
    }

    /** Returns whether a class has a scope annotation or an {@code @Inject}, and so was written to be wired. */
    public static boolean isWrittenForInjection(Class<?> type) {
        try {
            return hasInjectConstructor(type)
                    || !ScopeAnnotation.on(type, Set.of()).isEmpty()
                    || hierarchy(type).stream()
                            .flatMap(owner -> Stream.<AnnotatedElement>concat(
                                    Stream.of(owner.getDeclaredFields()), Stream.of(owner.getDeclaredMethods())))
                            .anyMatch(AnnotationKind.INJECT::isOn);
        } catch (NoClassDefFoundError e) {
            return false; // wiring the class reports the missing class
        }
    }

    /** Returns whether a class is {@link AutoCloseable} with a {@code close()} method declared outside the JDK. */
    public static boolean hasOwnClose(Class<?> type) {
        try {
            return AutoCloseable.class.isAssignableFrom(type)
                    && !Hierarchy.isOfTheJdk(type.getMethod("close").getDeclaringClass());
        } catch (NoSuchMethodException | NoClassDefFoundError e) {
            return false;
        }
    }

    /** Returns the {@code @Provides} methods of an object, or the static ones if the argument is a {@link Class}. */
    public ProvidesMethods provides(Object source) {
        return (ProvidesMethods)
                (source instanceof Class<?> type
                        ? read(type, ReadMode.STATIC_PROVIDES)
                        : read(source.getClass(), ReadMode.PROVIDES));
    }

    /** Returns the static factory methods of a class in a registry. The array is empty if the class cannot be read. */
    public FactoryMethod[] factories(Class<?> type) {
        return read(type, ReadMode.FACTORIES) instanceof FactoryMethod[] found ? found : new FactoryMethod[0];
    }

    /** Returns the error that prevents {@link #factories} from reading a class, or null if the class can be read. */
    public @Nullable String whyFactoriesAreUnknown(Class<?> type) {
        return read(type, ReadMode.FACTORIES) instanceof String error ? error : null;
    }

    /** Returns the instance methods of an object, or the static methods if the argument is a {@link Class}. */
    public CallableMethods callables(Object target) {
        return (CallableMethods)
                (target instanceof Class<?> type
                        ? read(type, ReadMode.STATIC_CALLS)
                        : read(target.getClass(), ReadMode.CALLS));
    }

    private Object read(Class<?> type, ReadMode mode) {
        Map<ReadMode, Object> cache = cacheFor(type);
        Object result = cache.get(mode);
        if (result == null) {
            result = readUncached(type, mode);
            cache.put(mode, result);
        }
        return result;
    }

    private Map<ReadMode, Object> cacheFor(Class<?> type) {
        Map<ReadMode, Object> cache = ofRetainedLoaders.get(type);
        if (cache != null) {
            return cache;
        }
        if (!RetainedLoaders.OURS.cover(type)) {
            return ofOtherLoaders.get(type);
        }
        cache = new ConcurrentHashMap<>(2);
        // If two threads read the same class at once, one map replaces the other, and the class is merely read twice.
        ofRetainedLoaders.put(type, cache);
        return cache;
    }

    private static Object readUncached(Class<?> type, ReadMode mode) {
        try {
            return switch (mode) {
                case WIRED, WIRED_WITH_FIELDS -> new ClassReader(type).readAll(mode != ReadMode.WIRED);
                case MEMBERS, MEMBERS_WITH_FIELDS -> new ClassReader(type).readMembers(mode != ReadMode.MEMBERS);
                case CALLBACKS -> new ClassReader(type).readCallbacks();
                case STATICS -> new ClassReader(type).readStatics();
                case PROVIDES, STATIC_PROVIDES -> new ProvidesMethods(type, mode != ReadMode.PROVIDES);
                case FACTORIES -> FactoryMethod.factoriesOf(type).toArray(new FactoryMethod[0]);
                case CALLS, STATIC_CALLS -> new CallableMethods(type, mode != ReadMode.CALLS);
            };
        } catch (LinkageError | TypeNotPresentException | MalformedParameterizedTypeException e) {
            Problem unreadable = DefinitionErrors.unreadable(type.getName(), e);
            return switch (mode) {
                case FACTORIES -> e.toString(); // The error itself would keep the classes of its stack trace alive.
                case PROVIDES, STATIC_PROVIDES, CALLS, STATIC_CALLS -> throw unreadable.at(List.of(type.getName()), e);
                default -> Recipe.refused(unreadable);
            };
        }
    }
}
