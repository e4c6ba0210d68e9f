package io.github.scopedi.junit.internal;

import io.github.scopedi.Binder;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.junit.DITest;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The modules of every {@link DITest} that applies to a test. The modules of outer classes and supertypes come first.
 */
final class TestModules {
    private final Set<Class<? extends DIModule>> types = new LinkedHashSet<>();
    private boolean shared;

    TestModules(List<Object> instances) {
        // JUnit's own search stops at the nearest annotation, but the modules of all the annotations are needed.
        Set<Class<?>> visited = new HashSet<>();
        for (Object instance : instances) {
            Supertypes.of(instance.getClass()).forEach(type -> collect(type, visited));
        }
        if (!visited.contains(DITest.class)) {
            throw Problems.noDITest(instances.get(instances.size() - 1).getClass());
        }
    }

    private void collect(Class<?> annotated, Set<Class<?>> visited) {
        if (visited.add(annotated)) {
            for (Annotation annotation : annotated.getDeclaredAnnotations()) {
                if (annotation instanceof DITest test) {
                    types.addAll(List.of(test.value()));
                    shared |= test.shared();
                }
                collect(annotation.annotationType(), visited);
            }
        }
    }

    boolean isShared() {
        return shared;
    }

    List<Class<? extends DIModule>> types() {
        return List.copyOf(types);
    }

    void installIn(Binder binder) {
        for (Class<? extends DIModule> type : types) {
            try {
                binder.install(construct(type));
            } catch (InvocationTargetException | ExceptionInInitializerError e) {
                throw explain(type, e.getCause() == null ? e : e.getCause());
            } catch (ReflectiveOperationException e) {
                throw Problems.moduleNotConstructible(type, e);
            } catch (RuntimeException e) {
                throw explain(type, e);
            }
        }
    }

    private static DIModule construct(Class<? extends DIModule> type) throws ReflectiveOperationException {
        Constructor<? extends DIModule> constructor = type.getDeclaredConstructor();
        if (!constructor.trySetAccessible()) {
            throw Problems.notOpen(type);
        }
        return constructor.newInstance();
    }

    /** An assumption in a module aborts the test, as it would anywhere else. */
    private static RuntimeException explain(Class<?> type, Throwable thrown) {
        return thrown instanceof RuntimeException known && (known instanceof DIException || Aborts.isAbort(known))
                ? known
                : Problems.moduleThrew(type, thrown);
    }
}
