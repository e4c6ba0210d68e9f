package io.github.scopedi.registry;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Has {@link RegistryProcessor} write a class beside this one, whose static {@code get()} returns a
 * {@link TypeRegistry} of the public classes and interfaces of some packages.
 */
@Documented
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.TYPE)
public @interface GenerateRegistry {
    /** Returns the simple name of the class to write. */
    String name() default "AppRegistry";

    /**
     * Returns the packages to list; by default that of the marked class. In the sources being compiled, sub-packages
     * count too. A library's packages must be named one by one.
     */
    String[] packages() default {};

    /** Returns packages to leave out, with their sub-packages. */
    String[] exclude() default {};
}
