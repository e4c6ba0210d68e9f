package io.github.scopedi;

import jakarta.inject.Provider;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Looks up objects. A {@link Container} is a resolver. So is the {@code deps} argument of a {@link Factory}, which also
 * records each object that it returns as a dependency of the factory's object.
 *
 * <p>All methods are thread-safe, and report a failure with a {@link DIException}.
 */
public interface Resolver {
    /** Returns the object of a {@linkplain Ref handle or key}, and creates the object first if necessary. */
    <T> T get(Ref<T> ref);

    /**
     * Returns the object of a type. The container first looks for an unnamed definition of exactly this type, then for
     * the only definition without a qualifier whose type fits, and then in its registries.
     */
    <T> T get(Class<T> type);

    /** Returns the object of the only definition with this name. */
    Object get(String name);

    /**
     * Returns the object that has this name and fits the type. A {@code String} is converted if the type is another
     * scalar, such as a number, an enum or a duration.
     */
    <T> T get(String name, Class<T> type);

    /** Works like {@link #get(Ref)}, but returns a {@link DIException} instead of throwing it. */
    default <T> Result<T> tryGet(Ref<T> ref) {
        return Result.of(() -> get(ref));
    }

    /** Works like {@link #get(Class)}, but returns a {@link DIException} instead of throwing it. */
    default <T> Result<T> tryGet(Class<T> type) {
        return Result.of(() -> get(type));
    }

    /** Works like {@link #get(String)}, but returns a {@link DIException} instead of throwing it. */
    default Result<Object> tryGet(String name) {
        return Result.of(() -> get(name));
    }

    /** Works like {@link #get(String, Class)}, but returns a {@link DIException} instead of throwing it. */
    default <T> Result<T> tryGet(String name, Class<T> type) {
        return Result.of(() -> get(name, type));
    }

    /**
     * Works like {@link #get(Ref)}, but the result is empty if nothing defines the object, or if the object is
     * {@linkplain Def#nullable() absent}. Every other failure is thrown.
     */
    <T> Optional<T> find(Ref<T> ref);

    /** Works like {@link #find(Ref)}, and finds the definition by its type. */
    default <T> Optional<T> find(Class<T> type) {
        return find(Key.of(type));
    }

    /** Looks the definition up now, and returns a provider that gets the definition's object on each call. */
    <T> Provider<T> provider(Ref<T> ref);

    /** Works like {@link #provider(Ref)}, and finds the definition by its type. */
    default <T> Provider<T> provider(Class<T> type) {
        return provider(Key.of(type));
    }

    /**
     * Returns the objects of all definitions that fit the type, in the order in which the definitions were added. Only
     * definitions of this scope, or of a scope that this scope can use, are included. A scalar such as a string may be
     * a secret, so it is included only when its exact key is asked for.
     */
    default <T> List<T> all(Class<T> type) {
        return all(Key.of(type));
    }

    /**
     * Works like {@link #all(Class)}. If the key has a name or a qualifier, only the definitions with that name or
     * qualifier are included.
     */
    <T> List<T> all(Key<T> key);

    /**
     * Tells the container to close a resource that was created elsewhere, unless this container or an ancestor already
     * closes that resource. If a factory returns a resource that it has given to this method, the resource is started and
     * closed once, like any other result of that factory.
     *
     * @return the resource
     * @throws DIException {@code CLOSED} if the container has begun to close; the resource is then closed at once
     */
    <T extends AutoCloseable> T manage(T resource);

    /**
     * Injects the {@code @Inject} members of an object that was created elsewhere, and returns the object. The
     * container does not start or close the object.
     */
    <T> T inject(T object);

    /**
     * Calls the public method of this name on {@code target}, or the static method if {@code target} is a
     * {@link Class}.
     *
     * <p>The arguments fill the parameters whose types they fit, in order, and the remaining parameters are injected. A
     * number is widened as in a Java call. A null argument takes up one position: a nullable parameter in that position
     * gets null, and any other parameter is injected. Arguments that are left over are ignored.
     *
     * @return the method's result
     * @throws DIException {@code NOT_FOUND} or {@code AMBIGUOUS} unless there is exactly one such method, not counting
     *     the methods of {@code Object}; {@code BUILD_FAILED} if the method throws, with that exception as the cause
     */
    @Nullable
    Object call(Object target, String method, @Nullable Object... arguments);

    /**
     * Returns the object of a type in a registry, given the type's full name or a simple name that is unique. Only the
     * listed types are searched, so no class is ever loaded by name.
     */
    Object make(String typeName);

    /**
     * Returns the container that this resolver belongs to. For the {@code deps} of a factory, that is the container
     * that owns the factory's object.
     *
     * <p>An object that a factory or a constructor fetches from the container, on its own thread, counts as a dependency
     * and closes later. An object that is fetched from the container after the creation has ended does not.
     */
    Container container();
}
