package io.github.scopedi;

import io.github.scopedi.registry.TypeRegistry;
import java.lang.annotation.Annotation;

/**
 * What a module may do. Each method returns this binder; mistakes are reported when the container is built. Not
 * thread-safe, and not for users to implement.
 */
public interface Binder {
    /** Adds definitions. The very same one added again counts once. */
    Binder add(Def<?>... definitions);

    /** Adds defaults. Each is dropped, handle and all, if any other definition has its key or its name. */
    Binder addIfAbsent(Def<?>... defaults);

    /** Configures modules and adds their {@link Provides} methods. One that equals an installed one is skipped. */
    Binder install(DIModule... modules);

    /** Adds the {@link Provides} methods of an object; the static ones if it is a {@link Class}. */
    Binder provide(Object holder);

    /** Makes {@code type} an alias of {@code implementation}, which is wired unless something else defines it. */
    <T> Binder bind(Class<T> type, Class<? extends T> implementation);

    /** As {@link #bind(Class, Class)}, with the type, name and qualifier of a key. */
    <T> Binder bind(Key<T> key, Class<? extends T> implementation);

    /** As {@link #bind(Class, Class)}, for two registry types given by full or simple name. */
    Binder bind(String type, String implementation);

    /**
     * Replaces a definition, whether that is added before or after this call. The replacement takes the original's name
     * or qualifier, and the keys and handle that it fits. It takes the scope and sharing too, unless it has its own or
     * is a value or a component.
     */
    <T> Binder override(Ref<T> original, Def<? extends T> replacement);

    /** As {@link #override(Ref, Def)}, by type. */
    <T> Binder override(Class<T> original, Def<? extends T> replacement);

    /**
     * Lets each definition of a module replace the one that has its key, and adds those that match none. It is read
     * after all that is not an override, whenever it is given.
     */
    Binder override(DIModule module);

    /** Applies {@link #override(DIModule)} to each {@link Container#child} of this name, however deep. */
    Binder overrideChild(String childName, DIModule module);

    /**
     * Wraps the object of a definition of this builder or child, or of what has overridden it. Whoever asks for a type
     * that {@code T} fits gets the wrapper, which has the original's scope and sharing. The decorator added first is the
     * innermost. The original is started and closed as before, and the wrapper is neither.
     */
    <T> Binder decorate(Ref<T> original, Decorator<T> decorator);

    /** As {@link #decorate(Ref, Decorator)}, by type. */
    <T> Binder decorate(Class<T> original, Decorator<T> decorator);

    /**
     * Lets an object have a provider of one in a narrower scope, here and in children. Each {@code get()} then asks the
     * container that the calling thread has {@linkplain Container#enter entered} last.
     */
    Binder allowNarrowerProviders();

    /**
     * Adds a scope that requests find rather than open, such as a session's or a tenant's. It lies just below the widest, beside
     * any other lazy scope: a request can use the objects of each, and none of them another's. {@link Container#open} makes its
     * containers.
     *
     * <p>The finder runs when a request first needs one of the scope's objects, with the request as {@code deps}, and again once
     * the container that it gave has been deleted. The request holds each such container until its own objects have closed. Of two
     * finders for one scope the later counts. A child cannot add a scope.
     */
    Binder lazyScope(Scope scope, Factory<Container> finder);

    /** Says which scope an annotation stands for. {@code @Singleton}, {@link RequestScoped} and {@link SessionScoped} are known already. */
    Binder scopeAnnotation(Class<? extends Annotation> annotation, Scope scope);

    /** Fills the static {@code @Inject} members of these classes and their superclasses, once each, at start. */
    Binder injectStatics(Class<?>... types);

    /** Adds an action to run at the end of starting. If it throws, what had started is closed. */
    Binder onStart(Action<Resolver> action);

    /** Lets the container make the types of these registries where no definition does. */
    Binder autowire(TypeRegistry... registries);

    /**
     * Gives a value to one injected field or parameter of a class. Parameters have names only in records and under
     * {@code javac -parameters}.
     */
    Binder define(Class<?> owner, String member, Object value);

    /** Gives a value to every injected field or parameter of this name that has no {@code @Named} or qualifier. */
    Binder defineGlobal(String member, Object value);
}
