package io.github.scopedi.junit;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.junit.internal.ContainerExtension;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Gives each test of a class a request container, inside a new application container. With {@link #shared}, several
 * tests use the same application container.
 *
 * <pre>
 * &#64;DITest(AppModule.class)
 * class SignupTest {
 *     &#64;Replaces Mailer mailer = new FakeMailer();
 *     &#64;Inject Signup signup;
 * }
 * </pre>
 *
 * <p>The request container fills the {@code @Inject} members of the test's instance, and of the instances that enclose
 * a nested test. The test and its {@code @BeforeEach} and {@code @AfterEach} methods can take the request container as
 * a {@link Container} parameter. The container is {@linkplain Container#enter entered} on whichever thread JUnit uses
 * for those methods.
 *
 * <p>The containers open before the first {@code @BeforeEach} method. If a {@link Replaces} field is still null then,
 * the containers open as soon as all such fields have values. The containers close after the last {@code @AfterEach}
 * method. The containers close {@linkplain Container#fail as failed} if the test has failed, but not if an assumption
 * has aborted the test. An exception from building, injecting or closing fails the test.
 *
 * <p>Nothing is committed unless the test calls {@link Container#succeed}, and uncommitted work is rolled back without
 * a warning. A {@link io.github.scopedi.UnitOfWork} commits as it does in production.
 *
 * <p>The dynamic tests of a {@code @TestFactory} share that factory's containers. Tests may run in parallel, unless
 * they share an instance of the test class.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ExtendWith(ContainerExtension.class)
public @interface DITest {
    /**
     * Returns the modules, each of which is created by its constructor without parameters. These modules are installed
     * in addition to the modules of enclosing classes, supertypes and composed annotations. A module class that is
     * named twice is installed once.
     */
    Class<? extends DIModule>[] value() default {};

    /**
     * Returns whether the application container is shared with other tests, so that a pool or an
     * {@code EntityManagerFactory} starts only once. Each test still gets a request of its own.
     *
     * <p>Tests share a container if they have the same modules in the same order, and the same {@link Replaces} fields.
     * Those fields must be static and final. The container is built for the first such test, and closes when JUnit has
     * run all tests. A test shares its container if any {@code @DITest} that applies to the test says so.
     */
    boolean shared() default false;
}
