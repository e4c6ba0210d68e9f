package io.github.scopedi.internal.wiring;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.AssistedErrors;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.types.Types;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An assisted factory: an interface whose abstract methods each create an object, called the product, from the method's
 * arguments and from injected dependencies. This class checks the interface and implements it with a proxy.
 */
public final class AssistedFactory {
    /** Creates the product of a method, which is identified by its index in {@link #methods()}. */
    public interface Products {
        Object create(int method, @Nullable Object[] arguments);
    }

    private final Class<?> type;
    private final Diagnostics diagnostics = new Diagnostics();
    private final List<AssistedMethod> methods = new ArrayList<>();
    private final Map<Method, Integer> methodIndexes = new HashMap<>();

    public AssistedFactory(Class<?> type, List<Class<?>> implementations) {
        this.type = type;
        if (!type.isInterface() || type.isSealed() || type.isAnnotation()) {
            diagnostics.problems.add(AssistedErrors.notAnInterface(Types.name(type)));
            return;
        }
        try {
            read(implementations);
        } catch (LinkageError | TypeNotPresentException e) {
            diagnostics.problems.add(DefinitionErrors.unreadable(type.getName(), e));
        }
    }

    private void read(List<Class<?>> implementations) {
        Method[] all = type.getMethods();
        Arrays.sort(all, Comparator.comparing(Members::describe));
        for (Method method : all) {
            boolean createsProduct = Modifier.isAbstract(method.getModifiers()) && !Hierarchy.isOfObject(method);
            Type product = createsProduct ? productOf(method, implementations) : null;
            if (product != null) {
                methodIndexes.put(method, methods.size());
                methods.add(new AssistedMethod(method, type, product, diagnostics));
            }
        }
        for (Class<?> listed : implementations) {
            if (diagnostics.problems.isEmpty()
                    && methods.stream().noneMatch(method -> Types.raw(method.product()) == listed)) {
                diagnostics.warnings.add(WarningTexts.neverCreated(Types.name(listed), Types.name(type)));
            }
        }
    }

    /** Returns the type that a method creates, or reports a problem and returns null. */
    private @Nullable Type productOf(Method method, List<Class<?>> implementations) {
        Type result = Types.resolve(method.getGenericReturnType(), type);
        Class<?> raw = Types.raw(result);
        String name = Members.describe(method);
        List<Class<?>> fitting = implementations.stream()
                .filter(listed -> listed != raw && Types.fits(listed, result, true))
                .toList();
        if (raw.isPrimitive() || raw.isArray()) {
            diagnostics.problems.add(AssistedErrors.createsNoObject(name));
        } else if (!Types.isKnown(result)) {
            diagnostics.problems.add(DefinitionErrors.unresolvedType("the result of " + name, Types.name(result)));
        } else if (isVisible(type) && !isVisible(method.getReturnType())) {
            diagnostics.problems.add(AssistedErrors.resultIsHidden(name));
        } else if (!Types.isAbstract(raw) && (fitting.isEmpty() || implementations.contains(raw))) {
            return result;
        } else if (fitting.size() == 1) {
            return Types.specialise(fitting.get(0), result);
        } else {
            diagnostics.problems.add(AssistedErrors.notOneImplementation(
                    name, Types.name(result), fitting.stream().map(Types::name).toList()));
        }
        return null;
    }

    /**
     * Returns whether a type is accessible from other packages. The JDK puts the proxy of a public interface in a
     * separate package, where the proxy could not return a package-private type.
     */
    private static boolean isVisible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers()) || Modifier.isProtected(type.getModifiers());
    }

    public List<AssistedMethod> methods() {
        return methods;
    }

    public List<Problem> problems() {
        return diagnostics.problems;
    }

    public List<String> warnings() {
        return diagnostics.warnings;
    }

    /**
     * Returns a proxy that implements the interface. If creating a product throws an exception that the called method
     * declares, the caller gets that exception and not the {@link DIException} around it.
     */
    public Object implement(Products products) {
        return Proxies.implement(type, (method, arguments) -> {
            try {
                return products.create(
                        requireNonNull(methodIndexes.get(method)), arguments == null ? new Object[0] : arguments);
            } catch (DIException e) {
                throw unwrap(e, method);
            }
        });
    }

    private Throwable unwrap(DIException failure, Method method) {
        Throwable cause = failure.getCause();
        if (cause == null || !declares(method, cause)) {
            return failure;
        }
        if (failure.kind() == DIException.Kind.CANCELLED && cause instanceof InterruptedException) {
            // The container set the interrupt flag when it wrapped the exception, so unwrapping clears the flag again.
            // If the flag is not set, the exception came from another thread, and this caller was not interrupted.
            return Thread.interrupted() ? cause : failure;
        }
        return failure.kind() == DIException.Kind.BUILD_FAILED ? cause : failure;
    }

    /**
     * Returns whether the factory's method may throw an exception. If the factory inherits the method from several
     * interfaces, all of them must declare the exception, or the proxy would throw UndeclaredThrowableException.
     */
    private boolean declares(Method method, Throwable thrown) {
        return methodIndexes.keySet().stream()
                .filter(other -> other.getName().equals(method.getName())
                        && Arrays.equals(other.getParameterTypes(), method.getParameterTypes()))
                .allMatch(other -> Arrays.stream(other.getGenericExceptionTypes())
                        .anyMatch(declared ->
                                Types.raw(Types.resolve(declared, type)).isInstance(thrown)));
    }
}
