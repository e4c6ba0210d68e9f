package io.github.scopedi;

import jakarta.inject.Provider;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Hands out objects. A {@link Container} is one; so is the {@code deps} of a factory, which also records who depends on
 * what. All methods are thread-safe, and report failure with a {@link DIException}.
 */
public interface Resolver {
    /** Returns the object of a handle or a key, making it if need be. */
    <T> T get(Ref<T> ref);

    /**
     * Returns the object defined for exactly this type with no name; else the only unqualified one that fits; else the
     * registry's.
     */
    <T> T get(Class<T> type);

    /** Returns the object of the only definition with this name. */
    Object get(String name);

    /** Returns the object with this name that fits the type. A {@code String} converts to the other scalars. */
    <T> T get(String name, Class<T> type);

    /** As {@link #get(Ref)}, but returns a {@link DIException} instead of throwing it. */
    default <T> Result<T> tryGet(Ref<T> ref) {
        return Result.of(() -> get(ref));
    }

    /** As {@link #get(Class)}, but returns a {@link DIException} instead of throwing it. */
    default <T> Result<T> tryGet(Class<T> type) {
        return Result.of(() -> get(type));
    }

    /** As {@link #get(String)}, but returns a {@link DIException} instead of throwing it. */
    default Result<Object> tryGet(String name) {
        return Result.of(() -> get(name));
    }

    /** As {@link #get(String, Class)}, but returns a {@link DIException} instead of throwing it. */
    default <T> Result<T> tryGet(String name, Class<T> type) {
        return Result.of(() -> get(name, type));
    }

    /** As {@link #get(Ref)}, but empty if nothing defines it. Every other failure is thrown. */
    <T> Optional<T> find(Ref<T> ref);

    /** As {@link #get(Class)}, but empty if nothing defines it. Every other failure is thrown. */
    default <T> Optional<T> find(Class<T> type) {
        return find(Key.of(type));
    }

    /** Looks the definition up now, and returns a provider that gets its object on each call. */
    <T> Provider<T> provider(Ref<T> ref);

    /** As {@link #provider(Ref)}, by type. */
    default <T> Provider<T> provider(Class<T> type) {
        return provider(Key.of(type));
    }

    /** Returns the objects of all definitions that fit, of this scope or one that it reaches, in the order added. A
     * scalar, which may be a secret, is among them only under its very key. */
    default <T> List<T> all(Class<T> type) {
        return all(Key.of(type));
    }

    /** As {@link #all(Class)}. If the key has a name or a qualifier, only definitions that have it count. */
    <T> List<T> all(Key<T> key);

    /**
     * Has the container close a resource made elsewhere, unless it or an ancestor closes that already; and returns it.
     *
     * @throws DIException {@code CLOSED} if the container has begun to close; the resource is then closed at once
     */
    <T extends AutoCloseable> T manage(T resource);

    /** Fills the {@code @Inject} members of an object made elsewhere, and returns it. It is not started or closed. */
    <T> T inject(T object);

    /**
     * Invokes the public method of this name, a static one if {@code target} is a {@link Class}. The arguments fill
     * the parameters that they fit, in their order, and the others are injected. A number widens as in Java. A null holds
     * its place: a nullable parameter gets it, and any other is injected. Spare arguments are ignored.
     *
     * @return what the method returned
     * @throws DIException {@code NOT_FOUND} or {@code AMBIGUOUS} unless there is just one such method (those of
     *     {@code Object} do not count); {@code BUILD_FAILED} with the cause if it throws
     */
    @Nullable
    Object call(Object target, String method, @Nullable Object... arguments);

    /** Returns the object of a registry type, by its full name or a unique simple one. No class is loaded by name. */
    Object make(String typeName);

    /** Returns the container that owns the asker. What is fetched from that counts as nobody's dependency. */
    Container container();
}
