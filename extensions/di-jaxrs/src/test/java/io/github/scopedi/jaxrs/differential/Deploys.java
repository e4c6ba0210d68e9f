package io.github.scopedi.jaxrs.differential;

import jakarta.servlet.Filter;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names the classes that a test needs. On a test class, the annotation names classes that all of the tests need.
 *
 * <p>The tests of a class share one deployment, so a provider must leave the other tests' requests alone. If the shared
 * deployment fails, each test gets a deployment of its own classes.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@interface Deploys {
    /** The root resources and providers, which the application lists without the library, and {@code Rest.module} with it. */
    Class<?>[] value() default {};

    /** Further classes for {@code Rest.module}, such as sub-resources, which no application lists. */
    Class<?>[] unlisted() default {};

    /** Classes that the container wires outside {@code Rest.module}, and which no application lists. */
    Class<?>[] wired() default {};

    /** Classes that the application lists in every run, and of which the container knows nothing. */
    Class<?>[] foreign() default {};

    /** Classes of which the application returns an instance from {@code getSingletons()} in every run. */
    Class<?>[] instances() default {};

    /** Servlet filters, which run after {@code DIFilter}. */
    Class<? extends Filter>[] servletFilters() default {};

    /** Whether a singleton has a {@code Provider} of a request's object, which needs {@code allowNarrowerProviders()}. */
    boolean narrowerProviders() default false;

    /**
     * The implementations that do not deploy these classes without the library. There the first run asserts that the
     * deployment fails, and only the other runs execute the test.
     */
    Implementation[] refusedBy() default {};
}
