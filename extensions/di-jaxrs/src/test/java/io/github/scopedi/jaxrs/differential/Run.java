package io.github.scopedi.jaxrs.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.servlet.ServletException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.MethodOrdererContext;
import org.junit.jupiter.api.extension.AfterClassTemplateInvocationCallback;
import org.junit.jupiter.api.extension.ClassTemplateInvocationContext;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * One run of a test class. The run deploys what the tests need, and records or compares their responses.
 *
 * <p>Only one deployment is open at a time, because RESTEasy keeps the latest deployment in a static field.
 */
final class Run
        implements ClassTemplateInvocationContext,
                ParameterResolver,
                InvocationInterceptor,
                AfterClassTemplateInvocationCallback {
    /** Puts the tests with deployments of their own last, so that the shared deployment starts only once. */
    static final class SharingFirst implements MethodOrderer {
        @Override
        public void orderMethods(MethodOrdererContext context) {
            context.getMethodDescriptors().sort(Comparator.comparing(test -> isRefused(test.getMethod())));
        }
    }

    private final Setup setup;
    private final Class<?> testClass;
    private final Map<String, List<Reply>> repliesAlone;
    private final List<Reply> replies = new ArrayList<>();
    private boolean sharingFailed;
    private @Nullable Deployment open;

    Run(Setup setup, Class<?> testClass, Map<String, List<Reply>> repliesAlone) {
        this.setup = setup;
        this.testClass = testClass;
        this.repliesAlone = repliesAlone;
    }

    @Override
    public String getDisplayName(int index) {
        return setup.description;
    }

    @Override
    public List<Extension> getAdditionalExtensions() {
        return List.of(this);
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == Site.class;
    }

    @Override
    public Site resolveParameter(ParameterContext parameter, ExtensionContext context) {
        return new Site(setup, () -> Objects.requireNonNull(open).client, replies::add);
    }

    @Override
    public void interceptTestMethod(
            Invocation<Void> test, ReflectiveInvocationContext<Method> call, ExtensionContext context)
            throws Throwable {
        execute(test, call.getExecutable(), context.getDisplayName());
    }

    @Override
    public void interceptTestTemplateMethod(
            Invocation<Void> test, ReflectiveInvocationContext<Method> call, ExtensionContext context)
            throws Throwable {
        execute(test, call.getExecutable(), context.getDisplayName());
    }

    private void execute(Invocation<Void> test, Method method, String displayName) throws Throwable {
        if (setup == Setup.ALONE && isRefused(method)) {
            test.skip();
            assertThatThrownBy(() -> deploy(Stream.of(method)), "the deployment without the library")
                    .isInstanceOf(ServletException.class);
            return;
        }
        deployFor(method);
        replies.clear();
        test.proceed();
        assertThat(replies).as("the test's responses").isNotEmpty().allMatch(Reply::wasAsserted, "were asserted");

        String key = method.getName() + displayName;
        if (setup == Setup.ALONE) {
            repliesAlone.put(key, List.copyOf(replies));
        } else if (!isRefused(method)) {
            List<Reply> expected = repliesAlone.get(key);
            assertThat(expected)
                    .as("the responses of a passed run without the library")
                    .hasSameSizeAs(replies);
            for (int i = 0; i < replies.size(); i++) {
                replies.get(i).assertSameAs(expected.get(i));
            }
        }
    }

    private void deployFor(Method method) throws Exception {
        if (!sharingFailed && !isRefused(method)) {
            try {
                deploy(Stream.of(testClass.getDeclaredMethods()).filter(other -> !isRefused(other)));
                return;
            } catch (Exception e) {
                // The tests whose classes are at fault will fail in their own deployments.
                sharingFailed = true;
            }
        }
        deploy(Stream.of(method));
    }

    private void deploy(Stream<Method> tests) throws Exception {
        List<Deploys> contents = Stream.concat(
                        Stream.of(testClass.getAnnotation(Deploys.class)),
                        tests.sorted(Comparator.comparing(Method::getName))
                                .map(test -> test.getAnnotation(Deploys.class)))
                .filter(Objects::nonNull)
                .toList();
        if (open == null || !open.contents.equals(contents)) {
            undeploy();
            open = new Deployment(setup, contents);
        }
    }

    private static boolean isRefused(Method test) {
        Deploys own = test.getAnnotation(Deploys.class);
        return own != null && List.of(own.refusedBy()).contains(Implementation.CURRENT);
    }

    @Override
    public void afterClassTemplateInvocation(ExtensionContext context) throws Exception {
        undeploy();
    }

    private void undeploy() throws Exception {
        Deployment closing = open;
        open = null;
        if (closing != null) {
            closing.stop();
        }
    }
}
