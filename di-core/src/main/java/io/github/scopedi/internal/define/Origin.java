package io.github.scopedi.internal.define;

import io.github.scopedi.Container;
import io.github.scopedi.Decorator;
import io.github.scopedi.Factory;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.AssistedMethod;
import io.github.scopedi.internal.wiring.FactoryMethod;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Where the object of a definition comes from. */
public sealed interface Origin {
    /** A factory that was given to {@code Def.of}. */
    record OfFactory(Factory<?> factory) implements Origin {}

    /** An existing object that the container only hands out. */
    record Value(Object object) implements Origin {}

    /** An existing object that the container injects, starts and closes. */
    record Component(Object object) implements Origin {}

    /** A class that the container constructs and injects. */
    record Wired(Class<?> givenClass) implements Origin {}

    /** A {@code @Provides} method of {@code receiver}, or a registry's factory method if {@code receiver} is null. */
    record Method(FactoryMethod method, @Nullable Object receiver) implements Origin {}

    /** The interface of an assisted factory, which the container implements. */
    record Assisted(Class<?> givenClass, List<Class<?>> implementations) implements Origin {}

    /** The object that one method of an assisted factory creates. No lookup finds a product. */
    record Product(AssistedMethod method) implements Origin {}

    /** The result of a decorator. A lookup reaches a wrapper only through the decorated definition. */
    record Wrapper(Decorator<Object> decorator) implements Origin {}

    /**
     * The factory that finds the container of a lazy scope. The request then holds that container open. No lookup
     * returns a finder.
     */
    record Finder(int level, String scope, Factory<Container> finder) implements Origin {}

    /** An object that the application passes to {@code supply}. */
    record Supplied(Class<?> givenClass) implements Origin {}

    /** Another key for the object of {@code target}. */
    record Alias(Ref<?> target) implements Origin {}

    /** The static members of a class. They are checked and injected like the members of an object. */
    record Statics(Class<?> givenClass) implements Origin {}

    /**
     * Returns the class that the application gave, or the class of the factory or object that it gave. Each record with
     * a {@code givenClass} component overrides this method with its accessor.
     */
    default Class<?> givenClass() {
        if (this instanceof OfFactory origin) {
            return origin.factory().getClass();
        } else if (this instanceof Value value) {
            return value.object().getClass();
        } else if (this instanceof Component component) {
            return component.object().getClass();
        } else if (this instanceof Method factory) {
            return factory.method().declaringClass();
        } else if (this instanceof Alias alias) {
            return alias.target().getClass();
        } else if (this instanceof Product product) {
            return Types.raw(product.method().product());
        } else if (this instanceof Wrapper wrapper) {
            return wrapper.decorator().getClass();
        }
        return ((Finder) this).finder().getClass();
    }

    /**
     * Returns the word that error messages use for this kind of definition. For most kinds, the word is the record's
     * name in lower case.
     */
    default String kind() {
        if (this instanceof OfFactory) {
            return "factory";
        }
        if (this instanceof Wrapper) {
            return "decorator";
        }
        return this instanceof Statics ? "static" : Types.name(getClass()).toLowerCase(Locale.ROOT);
    }

    /** Returns whether the container itself calls the constructor of {@link #givenClass}. */
    default boolean constructs() {
        return this instanceof Wired || this instanceof Product;
    }

    /** Returns whether the object existed before the container did. */
    default boolean isExistingObject() {
        return this instanceof Value || this instanceof Component;
    }

    /** Returns whether the container only passes the object on, and so never starts or closes it. */
    default boolean isPassedOn() {
        return this instanceof Value || this instanceof Supplied || this instanceof Alias;
    }

    /** Returns whether the container injects the members of the object and reads its lifecycle methods. */
    default boolean injectsMembers() {
        return this instanceof Wired || this instanceof Component;
    }

    /** Returns whether the object is unshared unless a scope, a scope annotation or {@code eager()} shares it. */
    default boolean isUnsharedByDefault() {
        return this instanceof Wired || this instanceof Method || this instanceof Assisted;
    }

    /** Returns whether a container has to store the object in order to share it. */
    default boolean needsSlot() {
        return !(this instanceof Value || this instanceof Alias || this instanceof Statics);
    }
}
