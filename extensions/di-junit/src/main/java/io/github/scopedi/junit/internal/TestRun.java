package io.github.scopedi.junit.internal;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor.Invocation;

/**
 * One test, from its first {@code @BeforeEach} method to its end.
 *
 * <p>JUnit calls the methods of this class one after the other, with one exception: it abandons a method that times out
 * on a separate thread. JUnit's thread may then run {@link #end} while the abandoned thread is still in {@link #open}.
 * The lock decides which of the two threads closes the containers. No code of the user runs under the lock.
 */
final class TestRun {
    private final ExtensionContext context;

    /** The test's instance and the instances that enclose it, the outermost first. */
    private final List<Object> instances;

    private final TestModules modules;
    private final Replacements replacements;

    /** The first failure of a dynamic test. JUnit does not report such a failure as a failure of the test factory. */
    private final AtomicReference<@Nullable Throwable> dynamicFailure = new AtomicReference<>();

    private volatile boolean triedToOpen;
    private volatile @Nullable TestContainers containers;
    private Container.@Nullable Entered enteredOnJUnitThread;
    private boolean ended;

    TestRun(ExtensionContext context) {
        this.context = context;
        instances = context.getRequiredTestInstances().getAllInstances();
        modules = new TestModules(instances);
        replacements = new Replacements(instances);
    }

    List<Object> instances() {
        return instances;
    }

    /**
     * Runs a {@code @BeforeEach} method. While a {@code @Replaces} field is null, no container opens, because the
     * method may assign that field.
     */
    void setUp(Invocation<Void> method) throws Throwable {
        Optional<Field> unset = triedToOpen ? Optional.empty() : replacements.firstUnset();
        if (unset.isEmpty()) {
            request();
            inRequest(method);
            return;
        }
        try {
            method.proceed();
        } catch (NullPointerException e) {
            throw Problems.usedBeforeInjection(unset.get(), e);
        }
    }

    void begin() {
        Container request = request();
        replacements.requireUnchanged();
        // The stream of a @TestFactory is consumed on this thread, outside the calls that JUnit lets us intercept.
        enteredOnJUnitThread = request.enter();
    }

    /** Returns the request container, which the first call opens. */
    Container request() {
        if (!triedToOpen) {
            open();
        }
        TestContainers open = containers;
        if (open == null) {
            throw Problems.neverOpened();
        }
        return open.request();
    }

    private void open() {
        triedToOpen = true;
        Container app = modules.isShared()
                ? SharedApplication.of(context, List.of(modules.types(), replacements.constantFields()), this::build)
                : build();
        TestContainers opened = TestContainers.open(app, modules.isShared(), instances);
        synchronized (this) {
            if (!ended) {
                containers = opened;
                return;
            }
        }
        opened.fail(Problems.neverOpened());
        opened.close();
    }

    private Container build() {
        ContainerBuilder builder = Container.builder();
        modules.installIn(builder);
        return replacements.build(builder);
    }

    @SuppressWarnings("try") // the Entered is only there to be closed
    <T> T inRequest(Invocation<T> method) throws Throwable {
        TestContainers open = containers;
        try (Container.Entered entered = open == null ? null : open.request().enter()) {
            return method.proceed();
        }
    }

    void dynamicTest(Invocation<Void> test) throws Throwable {
        try {
            inRequest(test);
        } catch (Throwable thrown) {
            if (!Aborts.isAbort(thrown)) {
                dynamicFailure.compareAndSet(null, thrown);
            }
            throw thrown;
        }
    }

    /**
     * Runs an {@code @AfterEach} method. If the test has failed, the containers are marked as failed first, so that a
     * {@code succeed()} in that method commits nothing.
     */
    void tearDown(Invocation<Void> method, @Nullable Throwable thrown) throws Throwable {
        markIfFailed(thrown);
        inRequest(method);
    }

    void end(@Nullable Throwable thrown) {
        synchronized (this) {
            ended = true;
        }
        if (enteredOnJUnitThread != null) {
            enteredOnJUnitThread.close();
        }
        markIfFailed(thrown);
        TestContainers open = containers;
        if (open != null) {
            open.close();
        }
    }

    private void markIfFailed(@Nullable Throwable thrown) {
        Throwable failure = thrown == null || Aborts.isAbort(thrown) ? dynamicFailure.get() : thrown;
        TestContainers open = containers;
        if (failure != null && open != null) {
            open.fail(failure);
        }
    }
}
