package io.github.scopedi;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Turns a method of a module into a definition. The key is the method's return type, with the method's {@code @Named}
 * or qualifier. The method's parameters are injected.
 *
 * <p>The method is called for every injection, unless it has a scope annotation or is eager. The container treats the
 * result like that of a {@link Factory}: it starts and closes the result, but does not inject its members.
 *
 * <p>A method may return null if it has a {@code @Nullable} annotation that is kept at run time. See {@link Def#nullable()}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Provides {
    /** Returns whether the object is created as soon as its container starts or opens. */
    boolean eager() default false;

    /** Returns whether the container leaves closing the object to other code, as with {@link Def#keepOpen()}. */
    boolean keepOpen() default false;

    /**
     * Returns whether the result's {@code @PostConstruct} and {@code @PreDestroy} methods run, as with
     * {@link Def#withLifecycle()}.
     */
    boolean lifecycle() default false;
}
