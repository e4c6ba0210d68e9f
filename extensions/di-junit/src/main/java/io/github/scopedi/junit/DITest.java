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
 * Gives each test of a class a request container, in an application container that is new unless it is {@link #shared}.
 *
 * <pre>
 * &#64;DITest(AppModule.class)
 * class SignupTest {
 *     &#64;Replaces Mailer mailer = new FakeMailer();
 *     &#64;Inject Signup signup;
 * }
 * </pre>
 *
 * <p>The request container fills the {@code @Inject} members of the test's instance and of those that enclose it. It is
 * the argument for a {@link Container} parameter of the test and of its {@code @BeforeEach} and {@code @AfterEach}
 * methods, and is {@linkplain Container#enter entered} on whichever thread JUnit runs them.
 *
 * <p>The containers open before the first {@code @BeforeEach} method, or as soon after it as every {@link Replaces}
 * field has a value. They close after the last {@code @AfterEach} method, {@linkplain Container#fail as failed} if the
 * test failed, though not if an assumption aborted it. Only the test itself calls {@link Container#succeed}. A fault in
 * building, injecting or closing fails the test.
 *
 * <p>Work that the test leaves uncommitted is undone without a warning. A {@link io.github.scopedi.UnitOfWork} commits as
 * it does in production.
 *
 * <p>The dynamic tests of a {@code @TestFactory} share its containers. Tests may run in parallel, unless they share an
 * instance.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ExtendWith(ContainerExtension.class)
public @interface DITest {
    /**
     * Returns the modules, each of which is created by its constructor without parameters. They add to those
     * of enclosing classes, supertypes and composed annotations, and a class that is named twice is installed once.
     */
    Class<? extends DIModule>[] value() default {};

    /**
     * Returns whether the application container is shared with other tests, so that a pool or an
     * {@code EntityManagerFactory} starts only once. Each test still gets a request of its own.
     *
     * <p>Tests share a container if they have the same modules in the same order, and the same {@link Replaces} fields.
     * Those fields must be static and final. The container is built for the first such test, and closes when JUnit has run
     * all tests. A test shares its container if any {@code @DITest} that applies to the test says so.
     */
    boolean shared() default false;
}
