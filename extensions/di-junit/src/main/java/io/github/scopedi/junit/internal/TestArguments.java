package io.github.scopedi.junit.internal;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * Tells which parameters JUnit fills with the arguments of a parameterized test or class. JUnit refuses a parameter
 * that two extensions claim. The classes of {@code junit-jupiter-params} are read by reflection, because that jar is
 * optional, and because its {@code ParameterInfo} has moved between versions.
 */
final class TestArguments {
    private static final String PACKAGE = "org.junit.jupiter.params.";

    /** The name of {@code ParameterInfo} since JUnit 5.14, followed by its name in JUnit 5.13. */
    private static final List<String> INFO_CLASSES =
            List.of(PACKAGE + "ParameterInfo", PACKAGE + "support.ParameterInfo");

    private TestArguments() {}

    static boolean isArgument(ParameterContext parameter, ExtensionContext context) {
        if (has(parameter.getParameter(), "aggregator.AggregateWith")) {
            return true;
        }
        Executable executable = parameter.getDeclaringExecutable();
        if (has(executable, "ParameterizedTest")) {
            return parameter.getIndex() < count(context);
        }
        // These methods and constructors run outside a test, where there is no request, so a container can only be an
        // argument.
        return has(executable, "BeforeParameterizedClassInvocation")
                || has(executable, "AfterParameterizedClassInvocation")
                || (executable instanceof Constructor<?> && has(executable.getDeclaringClass(), "ParameterizedClass"));
    }

    private static boolean has(AnnotatedElement element, String annotation) {
        return load(PACKAGE + annotation)
                .map(type -> AnnotationSupport.isAnnotated(element, type.asSubclass(Annotation.class)))
                .orElse(false);
    }

    /**
     * Returns the number of arguments. A JUnit before 5.13 does not report that number, and the result is then 1,
     * because there is always at least one argument.
     */
    private static int count(ExtensionContext context) {
        for (String name : INFO_CLASSES) {
            Class<?> type = load(name).orElse(null);
            if (type != null) {
                try {
                    Object info = type.getMethod("get", ExtensionContext.class).invoke(null, context);
                    Method arguments = type.getMethod("getArguments");
                    return info == null
                            ? 0
                            : (int) arguments.getReturnType().getMethod("size").invoke(arguments.invoke(info));
                } catch (ReflectiveOperationException e) {
                    throw new LinkageError("This version of JUnit has an unknown " + name + ".", e);
                }
            }
        }
        return 1;
    }

    private static Optional<Class<?>> load(String name) {
        return ReflectionSupport.tryToLoadClass(name).toOptional().map(type -> type);
    }
}
