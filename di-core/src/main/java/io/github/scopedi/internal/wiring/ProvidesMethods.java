package io.github.scopedi.internal.wiring;

import io.github.scopedi.Binder;
import io.github.scopedi.Provides;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.WarningTexts;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The {@code @Provides} methods of one class, sorted by {@code @Priority} and then by name. */
public final class ProvidesMethods {
    private final List<FactoryMethod> methods = new ArrayList<>();
    private final Diagnostics diagnostics = new Diagnostics();

    /** Reads a class. {@code staticsOnly} means that there is no instance to call the methods on. */
    ProvidesMethods(Class<?> type, boolean staticsOnly) {
        List<Class<?>> supertypes = Hierarchy.all(type);
        List<Method> found = new ArrayList<>();
        for (Class<?> declaring : supertypes) {
            for (Method method : Hierarchy.annotatedMethods(declaring, type)) {
                // An override without @Provides keeps the inherited definition, and calling the method runs the
                // override.
                if (AnnotationKind.PROVIDES.isOn(method)
                        && !Hierarchy.isOverridden(method, supertypes, AnnotationKind.PROVIDES::isOn)) {
                    found.add(method);
                }
                if (AnnotationKind.PROVIDES.isOn(method) != AnnotationKind.OTHER_PROVIDES.isOn(method)) {
                    diagnostics.warnOfForeign(method.getDeclaredAnnotations(), method, true);
                }
            }
        }
        if (found.size() > 1) {
            found.sort(Comparator.comparingLong(ProvidesMethods::priorityOf).thenComparing(Method::getName));
        }
        for (Method method : found) {
            add(method, type, staticsOnly);
        }
        warnOfGuiceBindings(supertypes);
    }

    /** Returns a method's sort key. A method without {@code @Priority} comes last. */
    private static long priorityOf(Method method) {
        Annotation priority = AnnotationKind.PRIORITY.among(method.getDeclaredAnnotations());
        return priority == null ? Long.MAX_VALUE : (Integer) Annotations.read(priority, "value");
    }

    private void add(Method method, Class<?> type, boolean staticsOnly) {
        Diagnostics own = new Diagnostics();
        if (staticsOnly && !Modifier.isStatic(method.getModifiers())) {
            own.problems.add(DefinitionErrors.providesNeedsObject(Members.describe(method)));
        }
        FactoryMethod factory = new FactoryMethod(method, type, own);
        if (own.problems.isEmpty() || (method.isAnnotationPresent(Provides.class) && !method.isDefault())) {
            methods.add(factory);
        } else {
            diagnostics.misuse(own.problems.get(0), false);
        }
    }

    private void warnOfGuiceBindings(List<Class<?>> supertypes) {
        if (supertypes.stream().noneMatch(type -> type.getName().equals("com.google.inject.Module"))) {
            return;
        }
        supertypes.stream()
                .filter(type -> !type.getName().startsWith("com.google.inject."))
                .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
                .filter(method -> method.getName().matches("configure|configureServlets")
                        && !Arrays.asList(method.getParameterTypes()).contains(Binder.class))
                .forEach(method -> diagnostics.warnings.add(WarningTexts.guiceBindings(Members.describe(method))));
    }

    public List<FactoryMethod> methods() {
        return methods;
    }

    /** Returns the warnings about methods that the container ignores, such as those written for another framework. */
    public List<String> warnings() {
        return diagnostics.warnings;
    }
}
