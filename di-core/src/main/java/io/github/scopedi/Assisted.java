package io.github.scopedi;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a parameter that the caller of an {@linkplain Def#assisted assisted factory} gives, rather than the container.
 * Guice's and Dagger's annotations of this name count too.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.PARAMETER})
public @interface Assisted {
    /** Returns what tells arguments of one type apart. The factory's method and the constructor give the same. */
    String value() default "";
}
