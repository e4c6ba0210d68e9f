package io.github.scopedi;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Gives a scalar injection point a default, as in {@code @Named("threads") @IfMissing("32") int threads}. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.PARAMETER})
public @interface IfMissing {
    /** Returns the text that is converted to the point's type when nothing defines it. */
    String value();
}
