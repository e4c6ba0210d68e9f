package io.github.scopedi;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives a default to an injection point of a scalar type, such as a string, a number, an enum or a duration. An example
 * is {@code @Named("threads") @IfMissing("32") int threads}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.PARAMETER})
public @interface IfMissing {
    /** Returns the text that is converted to the injection point's type if no definition provides a value. */
    String value();
}
