package io.github.scopedi;

import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.types.TypeKey;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;

/**
 * How to make one object, and how long it lives. A definition is immutable: each modifier returns a new one, and their
 * order does not matter. The one that is added is also a typed handle to the object, and may serve many containers.
 *
 * <pre>{@code
 * Def<Connection> connection = Def.of(Connection.class, deps -> deps.get(DataSource.class).getConnection())
 *         .named("connection")
 *         .in(Scope.REQUEST);
 * }</pre>
 *
 * <p>Modifiers that contradict each other are reported by {@link ContainerBuilder#build()}, as {@code INVALID}.
 *
 * @param <T> the type of the object
 */
public sealed interface Def<T> extends Ref<T> permits Definition {
    /** Defines an object made by a factory. By default it is shared in the widest scope. */
    static <T> Def<T> of(Class<T> type, Factory<? extends T> factory) {
        return Definition.lambda(TypeKey.of(type), factory);
    }

    /** As {@link #of(Class, Factory)}, with the type, name and qualifier of a key. */
    static <T> Def<T> of(Key<T> key, Factory<? extends T> factory) {
        return Definition.lambda(TypeKey.of(key), factory);
    }

    /** Defines an object with no declared type, which is found by its handle or its name only. */
    static <T> Def<T> of(Factory<? extends T> factory) {
        return Definition.lambda(TypeKey.NONE, factory);
    }

    /** Defines an object that is handed out as it is, and never injected, started or closed. */
    static <T> Def<T> value(Class<T> type, T object) {
        return Definition.value(TypeKey.of(type), object);
    }

    /** As {@link #value(Class, Object)}, with the type, name and qualifier of a key. */
    static <T> Def<T> value(Key<T> key, T object) {
        return Definition.value(TypeKey.of(key), object);
    }

    /** As {@link #value(Class, Object)}, with the object's class as its type. */
    static <T> Def<T> value(T object) {
        return Definition.value(TypeKey.ofObject(object), object);
    }

    /** Defines a ready-made object that the container injects and starts when it is built, and later closes. */
    static <T> Def<T> component(Class<T> type, T object) {
        return Definition.component(TypeKey.of(type), object);
    }

    /** As {@link #component(Class, Object)}, with the type, name and qualifier of a key. */
    static <T> Def<T> component(Key<T> key, T object) {
        return Definition.component(TypeKey.of(key), object);
    }

    /** As {@link #component(Class, Object)}, with the object's class as its type. */
    static <T> Def<T> component(T object) {
        return Definition.component(TypeKey.ofObject(object), object);
    }

    /**
     * Defines a class that is constructed and injected by the jakarta.inject rules. By default it follows its scope
     * annotation, and is unshared if it has none.
     */
    static <T> Def<T> wired(Class<T> type) {
        return Definition.wired(type);
    }

    /** As {@link #wired(Class)}, with the type arguments, name and qualifier of a key. */
    static <T> Def<T> wired(Key<T> type) {
        return Definition.wired(TypeKey.of(type));
    }

    /**
     * Defines an implementation of a factory interface. Each abstract method makes a new object of its return type, or of
     * the one of {@code implementations} that fits that. Its arguments fill the object's {@link Assisted} points, by type
     * and value, and the rest is injected.
     *
     * <p>By default the factory is unshared. Its products are closed like unshared objects of the container that owns it,
     * unless this definition has {@link #keepOpen()}. What a constructor throws reaches the caller as it is if the method
     * declares it, and else as the cause of a {@code BUILD_FAILED}.
     */
    static <F> Def<F> assisted(Class<F> factory, Class<?>... implementations) {
        return Definition.assisted(factory, List.of(implementations));
    }

    /**
     * Defines an object that each container is given by {@link Container#supply}, and never closes. By default it is in
     * the scope of {@link Container#subContainer()}.
     */
    static <T> Def<T> supplied(Class<T> type) {
        return Definition.supplied(TypeKey.of(type));
    }

    /** As {@link #supplied(Class)}, with the type, name and qualifier of a key. */
    static <T> Def<T> supplied(Key<T> key) {
        return Definition.supplied(TypeKey.of(key));
    }

    /** Defines another key for the object of {@code target}. */
    static <T> Def<T> alias(Class<T> type, Ref<? extends T> target) {
        return Definition.alias(TypeKey.of(type), target);
    }

    /** As {@link #alias(Class, Ref)}, with the type, name and qualifier of a key. */
    static <T> Def<T> alias(Key<T> key, Ref<? extends T> target) {
        return Definition.alias(TypeKey.of(key), target);
    }

    /** Gives all its keys a name. A definition has a name or a qualifier, not both. */
    Def<T> named(String name);

    /** Gives all its keys a qualifier annotation that has no members. */
    Def<T> qualified(Class<? extends Annotation> marker);

    /** Gives all its keys a qualifier, members included. A {@code @Named} gives a name instead. */
    Def<T> qualified(Annotation qualifier);

    /** Adds a key of this type, with the definition's name or qualifier. */
    Def<T> as(Class<? super T> type);

    /** As {@link #as(Class)}, for a generic type. */
    Def<T> as(Key<? super T> type);

    /** Puts the object in a scope: each container of that scope makes and closes its own. */
    Def<T> in(Scope scope);

    /** Makes a new object for every get. With no scope, it closes with the container that owns its asker. */
    Def<T> unshared();

    /** Makes the object as soon as its container starts or opens, rather than on first use. */
    Def<T> eager();

    /**
     * For a wired class or a component: also fills public, non-final fields that lack {@code @Inject}. A field that
     * nothing provides keeps its value.
     */
    Def<T> withPublicFields();

    /** Runs the {@code @PostConstruct} and {@code @PreDestroy} methods of a factory's result, as those of a wired class. */
    Def<T> withLifecycle();

    /** Adds an action to run just before the object is handed out. If it throws, the object is closed. */
    Def<T> onInit(Action<? super T> action);

    /**
     * Adds an action for {@link Container#succeed} to run, such as a commit. The filter of {@code di-servlet} calls that
     * before the first byte of a successful response.
     */
    Def<T> onSuccess(Action<? super T> action);

    /** Adds an action to run before the object closes, if its container was marked by {@link Container#fail}
     * and its {@link #onSuccess} actions have not completed. */
    Def<T> onFailure(FailureAction<? super T> action);

    /** Closes the object with {@code closer}, in place of {@link AutoCloseable#close}. */
    Def<T> closeWith(Action<? super T> closer);

    /** Leaves all closing to somebody else, {@code @PreDestroy} included. */
    Def<T> keepOpen();

    /** Adds a tag. */
    Def<T> tagged(Tag tag);

    /** Returns its name, if it has one. */
    Optional<String> name();

    /** Returns the scope given to {@link #in}. {@link DependencyGraph#scopeOf} has the scope in force. */
    Optional<Scope> scope();

    /** Returns the types of its keys, its own first. */
    List<Type> types();

    /** Returns its tags, in the order given. */
    List<Tag> tags();

    /** Returns false if it makes a new object for every get. An alias makes none, and answers true. */
    boolean isShared();
}
