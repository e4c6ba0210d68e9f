package io.github.scopedi.junit.internal;

import io.github.scopedi.Container;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * Passes the steps of a JUnit test on to a {@link TestRun}.
 *
 * <p>Nothing is built in {@link #beforeEach}, because an extension that is registered later has not created its mocks
 * yet. Each of the test's methods is intercepted to enter the container, because a method with a time-out and a
 * parallel dynamic test run on another thread than JUnit's callbacks.
 */
public final class ContainerExtension
        implements BeforeEachCallback,
                BeforeTestExecutionCallback,
                AfterEachCallback,
                InvocationInterceptor,
                ParameterResolver {
    private static final Namespace NAMESPACE = Namespace.create(ContainerExtension.class);

    private final BusyInstances busy = new BusyInstances();

    @Override
    public void beforeEach(ExtensionContext context) {
        TestRun run = new TestRun(context);
        busy.claim(run.instances());
        context.getStore(NAMESPACE).put(TestRun.class, run);
    }

    @Override
    public void interceptBeforeEachMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        runOf(context).setUp(invocation);
    }

    @Override
    public void beforeTestExecution(ExtensionContext context) {
        runOf(context).begin();
    }

    @Override
    public void interceptTestMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        runOf(context).inRequest(invocation);
    }

    @Override
    public void interceptTestTemplateMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        runOf(context).inRequest(invocation);
    }

    @Override
    public <T> T interceptTestFactoryMethod(
            Invocation<T> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        return runOf(context).inRequest(invocation);
    }

    @Override
    public void interceptDynamicTest(
            Invocation<Void> invocation, DynamicTestInvocationContext test, ExtensionContext context) throws Throwable {
        runOf(context).dynamicTest(invocation);
    }

    @Override
    public void interceptAfterEachMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        runOf(context).tearDown(invocation, context.getExecutionException().orElse(null));
    }

    @Override
    public void afterEach(ExtensionContext context) {
        TestRun run = findRun(context);
        if (run != null) {
            try {
                run.end(context.getExecutionException().orElse(null));
            } finally {
                busy.release(run.instances());
            }
        }
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == Container.class && !TestArguments.isArgument(parameter, context);
    }

    @Override
    public Container resolveParameter(ParameterContext parameter, ExtensionContext context) {
        return runOf(context).request();
    }

    private static TestRun runOf(ExtensionContext context) {
        TestRun run = findRun(context);
        if (run == null) {
            throw Problems.outsideATest();
        }
        return run;
    }

    private static @Nullable TestRun findRun(ExtensionContext context) {
        return context.getStore(NAMESPACE).get(TestRun.class, TestRun.class);
    }
}
