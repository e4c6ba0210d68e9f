package io.github.scopedi;

import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.types.TypeKey;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A definition: how to create one object, and how long that object lives.
 *
 * <p>A definition is immutable. Each modifier, such as {@link #named} or {@link #in}, returns a new definition, and the
 * order of the modifiers does not matter. The instance that is added to a container is also a typed <i>handle</i>,
 * which can be passed to {@link Resolver#get(Ref)}. The same instance may be added to many containers.
 *
 * <pre>{@code
 * Def<Connection> connection = Def.of(Connection.class, deps -> deps.get(DataSource.class).getConnection())
 *         .named("connection")
 *         .in(Scope.REQUEST);
 * }</pre>
 *
 * <p>A definition is <i>shared</i> if each container of its scope has one object, and <i>unshared</i> if every get
 * creates a new object. {@link ContainerBuilder#build()} reports modifiers that contradict each other as
 * {@code INVALID}.
 *
 * @param <T> the type of the object
 */
public sealed interface Def<T> extends Ref<T> permits Definition {
    /** Defines an object that a factory creates. By default the object is shared in the widest scope. */
    static <T> Def<T> of(Class<T> type, Factory<? extends @Nullable T> factory) {
        return Definition.ofFactory(TypeKey.of(type), factory);
    }

    /** Works like {@link #of(Class, Factory)}, and takes the type and the name or qualifier from a key. */
    static <T> Def<T> of(Key<T> key, Factory<? extends @Nullable T> factory) {
        return Definition.ofFactory(TypeKey.of(key), factory);
    }

    /** Defines an object with no declared type. The object can be found only by its handle or its name. */
    static <T> Def<T> of(Factory<? extends @Nullable T> factory) {
        return Definition.ofFactory(TypeKey.NONE, factory);
    }

    /** Defines an existing object that the container hands out as it is, and never injects, starts or closes. */
    static <T> Def<T> value(Class<T> type, T object) {
        return Definition.value(TypeKey.of(type), object);
    }

    /** Works like {@link #value(Class, Object)}, and takes the type and the name or qualifier from a key. */
    static <T> Def<T> value(Key<T> key, T object) {
        return Definition.value(TypeKey.of(key), object);
    }

    /** Works like {@link #value(Class, Object)}, and uses the object's class as the type. */
    static <T> Def<T> value(T object) {
        return Definition.value(TypeKey.ofObject(object), object);
    }

    /**
     * Defines an existing object whose lifecycle the container manages. The container injects and starts the object
     * when the container is built, and closes the object at the end.
     */
    static <T> Def<T> component(Class<T> type, T object) {
        return Definition.component(TypeKey.of(type), object);
    }

    /** Works like {@link #component(Class, Object)}, and takes the type and the name or qualifier from a key. */
    static <T> Def<T> component(Key<T> key, T object) {
        return Definition.component(TypeKey.of(key), object);
    }

    /** Works like {@link #component(Class, Object)}, and uses the object's class as the type. */
    static <T> Def<T> component(T object) {
        return Definition.component(TypeKey.ofObject(object), object);
    }

    /**
     * Defines a <i>wired</i> class, which the container constructs and injects by the rules of jakarta.inject. By
     * default the class has the scope of its scope annotation, and is unshared if it has no such annotation.
     */
    static <T> Def<T> wired(Class<T> type) {
        return Definition.wired(type);
    }

    /** Works like {@link #wired(Class)}, and takes the type arguments and the name or qualifier from a key. */
    static <T> Def<T> wired(Key<T> type) {
        return Definition.wired(TypeKey.of(type));
    }

    /**
     * Defines an assisted factory: an interface that the container implements. Each abstract method creates a new
     * object, its <i>product</i>, of the method's return type or of the one class among {@code implementations} that
     * fits that type. The method's arguments fill the product's {@link Assisted} injection points, matched by type and
     * by the annotation's value. The container injects the rest.
     *
     * <p>By default the factory is unshared. The container that owns the factory closes the products as it closes other
     * unshared objects, unless this definition has {@link #keepOpen()}.
     *
     * <p>If a constructor throws an exception that the method declares, the caller gets that exception unchanged. Any
     * other exception becomes the cause of a {@code BUILD_FAILED}, or of a {@code CANCELLED} if it is an
     * {@link InterruptedException}.
     */
    static <F> Def<F> assisted(Class<F> factory, Class<?>... implementations) {
        return Definition.assisted(factory, List.of(implementations));
    }

    /**
     * Defines an object that the application gives to each container through {@link Container#supply}. The container
     * never closes the object. By default its scope is the one that {@link Container#subContainer()} opens.
     */
    static <T> Def<T> supplied(Class<T> type) {
        return Definition.supplied(TypeKey.of(type));
    }

    /** Works like {@link #supplied(Class)}, and takes the type and the name or qualifier from a key. */
    static <T> Def<T> supplied(Key<T> key) {
        return Definition.supplied(TypeKey.of(key));
    }

    /** Defines another key for the object of {@code target}. */
    static <T> Def<T> alias(Class<T> type, Ref<? extends T> target) {
        return Definition.alias(TypeKey.of(type), target);
    }

    /** Works like {@link #alias(Class, Ref)}, and takes the type and the name or qualifier from a key. */
    static <T> Def<T> alias(Key<T> key, Ref<? extends T> target) {
        return Definition.alias(TypeKey.of(key), target);
    }

    /** Gives a name to all keys of this definition. A definition may have a name or a qualifier, but not both. */
    Def<T> named(String name);

    /** Qualifies all keys of this definition with an annotation that has no members. */
    Def<T> qualified(Class<? extends Annotation> marker);

    /**
     * Qualifies all keys of this definition with an annotation, including the values of its members. A {@code @Named}
     * annotation gives the keys a name instead.
     */
    Def<T> qualified(Annotation qualifier);

    /** Makes the object available under another type too. The new key has this definition's name or qualifier. */
    Def<T> as(Class<? super T> type);

    /** Works like {@link #as(Class)} for a generic type. */
    Def<T> as(Key<? super T> type);

    /** Puts the object in a scope. Each container of that scope creates and closes its own instance. */
    Def<T> in(Scope scope);

    /**
     * Creates a new object for every get. If the definition has no scope, each object closes with the container that
     * owns the dependent object, or with the container that was asked directly.
     */
    Def<T> unshared();

    /** Creates the object as soon as its container starts or opens, rather than on first use. */
    Def<T> eager();

    /**
     * Lets the factory return null, as it may for a feature that is not configured. The object is then <i>absent</i>:
     *
     * <ul>
     *   <li>A {@code @Nullable} injection point gets null, an {@code Optional} is empty, and {@link IfMissing} applies.
     *   <li>Collections and {@link Resolver#all} leave the object out, and the result of {@link Resolver#find} is empty.
     *   <li>Any other injection point, and {@link Resolver#get}, fail with {@code NOT_FOUND}. So does a provider's
     *       {@code get()}, unless the injection point is a {@code @Nullable Provider<T>} or a {@code Provider<@Nullable T>}.
     * </ul>
     *
     * <p>The factory of a shared object is asked only once in each container of its scope. No action, closer or decorator runs
     * for an absent object. This modifier applies only to factories.
     */
    Def<T> nullable();

    /**
     * Also injects the public, non-final fields that lack {@code @Inject}. A field keeps its value if nothing provides
     * an object for it. This modifier applies to wired classes and components.
     */
    Def<T> withPublicFields();

    /**
     * Runs the {@code @PostConstruct} and {@code @PreDestroy} methods of a factory's result, as the container does for
     * a wired class.
     */
    Def<T> withLifecycle();

    /** Adds an action to run just before the new object is handed out. If the action throws, the object is closed. */
    Def<T> onInit(Action<? super T> action);

    /**
     * Adds an action, such as a commit, that {@link Container#succeed} runs once. The filter of {@code di-servlet} calls
     * {@code succeed} before it sends the first byte of a successful response. The action runs before the commit of
     * {@code di-jdbc}, which may still fail, so send a mail from {@link Container#afterSuccess} instead.
     */
    Def<T> onSuccess(Action<? super T> action);

    /**
     * Adds an action, such as a rollback, to run before the object closes. The action runs only if
     * {@link Container#fail} or {@link Container#setRollbackOnly} was called on the object's container, and the object's
     * {@link #onSuccess} actions have not completed.
     */
    Def<T> onFailure(FailureAction<? super T> action);

    /** Closes the object with {@code closer}, in place of {@link AutoCloseable#close}. */
    Def<T> closeWith(Action<? super T> closer);

    /** Leaves closing the object to other code. The container does not call its {@code @PreDestroy} methods either. */
    Def<T> keepOpen();

    /** Adds a tag. */
    Def<T> tagged(Tag tag);

    /** Returns this definition's name, if it has a name. */
    Optional<String> name();

    /** Returns the scope that was given to {@link #in}. {@link DependencyGraph#scopeOf} returns the effective scope. */
    Optional<Scope> scope();

    /** Returns the types of this definition's keys: first its own type, and then those added by {@link #as(Class)}. */
    List<Type> types();

    /** Returns this definition's tags in the order in which they were added. */
    List<Tag> tags();

    /**
     * Returns false if this definition creates a new object for every get. An alias creates no object itself, and
     * returns true.
     */
    boolean isShared();
}
