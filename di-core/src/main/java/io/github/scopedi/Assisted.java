package io.github.scopedi;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a parameter or field whose value is passed by the caller of an {@linkplain Def#assisted assisted factory}, and
 * not injected by the container. The {@code @Assisted} annotations of Guice and Dagger have the same effect.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.PARAMETER})
public @interface Assisted {
    /**
     * Returns a label that tells apart arguments of the same type. Put the same label on the parameter of the factory's
     * method and on the parameter of the constructor.
     */
    String value() default "";
}
