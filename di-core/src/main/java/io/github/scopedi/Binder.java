package io.github.scopedi;

import io.github.scopedi.registry.TypeRegistry;
import java.lang.annotation.Annotation;

/**
 * Collects the definitions and settings of a container. A {@link DIModule} is given a binder to configure. Each method
 * returns this binder, and mistakes are reported later, when the container is built.
 *
 * <p>A binder is not thread-safe. Do not implement this interface, because it may gain methods.
 */
public interface Binder {
    /** Adds definitions. Adding the same {@link Def} instance again has no effect. */
    Binder add(Def<?>... definitions);

    /**
     * Adds default definitions. A default is dropped if any other definition has its key or its name. The dropped
     * {@link Def} then cannot be used to get an object, so ask for the object by its key.
     */
    Binder addIfAbsent(Def<?>... defaults);

    /**
     * Configures modules and adds their {@link Provides} methods. A module is skipped if an equal module is already
     * installed.
     */
    Binder install(DIModule... modules);

    /** Adds the {@link Provides} methods of an object. Pass a {@link Class} to add its static methods. */
    Binder provide(Object holder);

    /**
     * Makes {@code type} an alias of {@code implementation}. Unless another definition provides the implementation, it
     * is added as by {@link Def#wired(Class)}.
     */
    <T> Binder bind(Class<T> type, Class<? extends T> implementation);

    /** Works like {@link #bind(Class, Class)}, and takes the type and the name or qualifier from a key. */
    <T> Binder bind(Key<T> key, Class<? extends T> implementation);

    /**
     * Works like {@link #bind(Class, Class)} for two types of a {@link TypeRegistry}, each given by its full or simple
     * name.
     */
    Binder bind(String type, String implementation);

    /**
     * Replaces a definition, whether that definition is added before or after this call.
     *
     * <p>The replacement takes over the original's name or qualifier. It also takes over the original's keys and
     * handle, where its type fits them. It has the original's scope, and is shared if the original is, unless it
     * specifies these itself or is a value or a component.
     */
    <T> Binder override(Ref<T> original, Def<? extends T> replacement);

    /** Works like {@link #override(Ref, Def)}, and finds the original by its type. */
    <T> Binder override(Class<T> original, Def<? extends T> replacement);

    /**
     * Lets each definition of a module replace the definition that has the same key. A definition that matches no other
     * is added. The module is applied after everything that is not an override, whenever this method is called.
     */
    Binder override(DIModule module);

    /**
     * Applies {@link #override(DIModule)} to every {@linkplain Container#child child container} of this name, at any
     * depth.
     */
    Binder overrideChild(String childName, DIModule module);

    /**
     * Wraps the object of a definition that belongs to this builder or child container. If the definition is
     * overridden, the replacement's object is wrapped.
     *
     * <p>Code that asks for a type to which {@code T} is assignable gets the wrapper. The wrapper has the original's
     * scope, and is shared if the original is. With several decorators, the one added first is the innermost. The
     * container still starts and closes the original, and does not start or close the wrapper.
     */
    <T> Binder decorate(Ref<T> original, Decorator<T> decorator);

    /** Works like {@link #decorate(Ref, Decorator)}, and finds the original by its type. */
    <T> Binder decorate(Class<T> original, Decorator<T> decorator);

    /**
     * Lets an object inject a {@code Provider} of an object with a narrower (shorter-lived) scope, in this container
     * and in its children. Each {@code get()} of such a provider asks the container that the calling thread has most
     * recently {@linkplain Container#enter entered}.
     *
     * <p>Once an object has been created, the {@code get} and {@code find} methods of its injected {@link Resolver}, or of its
     * factory's {@code deps}, do the same for the objects that the resolver cannot reach itself.
     */
    Binder allowNarrowerProviders();

    /**
     * Adds a <i>lazy scope</i>, such as that of a session or a tenant. A request does not open a container of a lazy
     * scope. It looks an existing container up through {@code finder}, and {@link Container#open} creates these
     * containers.
     *
     * <p>A lazy scope lies directly below the widest scope, beside any other lazy scope. A request can use the objects
     * of every lazy scope, but the objects of one lazy scope cannot use those of another.
     *
     * <p>The finder runs when a request first needs an object of the scope, and its {@code deps} argument resolves in
     * that request. The finder runs again if the container that it returned has been deleted. The request keeps each
     * such container open until the request's own objects have closed.
     *
     * <p>If a scope is given two finders, the later one is used. A child container cannot add a scope.
     */
    Binder lazyScope(Scope scope, Factory<Container> finder);

    /**
     * Maps a scope annotation to a scope. {@code @Singleton}, {@link RequestScoped} and {@link SessionScoped} are
     * mapped already.
     */
    Binder scopeAnnotation(Class<? extends Annotation> annotation, Scope scope);

    /**
     * Injects the static {@code @Inject} members of these classes and their superclasses when the container starts.
     * Each class is injected once.
     */
    Binder injectStatics(Class<?>... types);

    /**
     * Adds an action to run as the last step of starting the container. If the action throws, the objects that had
     * started are closed.
     */
    Binder onStart(Action<Resolver> action);

    /**
     * Adds a listener that hears of this container and of all the containers below it. Listeners are called in the order in
     * which they were added, except that a {@code Monitor} is called first. Adding an equal listener again has no effect.
     */
    Binder listen(ContainerListener listener);

    /** Lets the container create the types of these registries when no definition provides them. */
    Binder autowire(TypeRegistry... registries);

    /**
     * Sets the value of one injected field or parameter of a class, identified by its name. Parameters have names only
     * in records and in classes compiled with {@code javac -parameters}.
     */
    Binder define(Class<?> owner, String member, Object value);

    /**
     * Sets the value of every injected field or parameter that has this name and has no {@code @Named} or qualifier.
     */
    Binder defineGlobal(String member, Object value);
}
