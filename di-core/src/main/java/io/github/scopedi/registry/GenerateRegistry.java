package io.github.scopedi.registry;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Tells {@link RegistryProcessor} to generate a class in the package of the annotated type. The static {@code get()}
 * method of the generated class returns a {@link TypeRegistry} of the public classes and interfaces in the chosen
 * packages.
 */
@Documented
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.TYPE)
public @interface GenerateRegistry {
    /** Returns the simple name of the class to generate. */
    String name() default "AppRegistry";

    /**
     * Returns the packages to list. The default is the package of the annotated type. The sub-packages of your own
     * module are included, but each package of a library must be named separately.
     */
    String[] packages() default {};

    /** Returns the packages to leave out. Their sub-packages are left out too. */
    String[] exclude() default {};
}
