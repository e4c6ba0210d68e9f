package io.github.scopedi;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a method of a module a definition. Its return type, with the method's {@code @Named} or qualifier, is the key,
 * and its parameters are injected. It is unshared unless it has a scope annotation or is eager. The result is treated
 * like a lambda's: it is initialised and closed, but not injected.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Provides {
    /** Returns whether the object is made as soon as its container starts or opens. */
    boolean eager() default false;

    /** Returns whether all closing is left to somebody else, as by {@link Def#keepOpen()}. */
    boolean keepOpen() default false;

    /** Returns whether the result's lifecycle annotations count, as by {@link Def#withLifecycle()}. */
    boolean lifecycle() default false;
}
