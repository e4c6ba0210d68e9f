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

/** An interface whose abstract methods each make an object, from their arguments and from the container. */
public final class AssistedFactory {
    /** Makes the object of a method, which is given by its place among {@link #methods()}. */
    public interface Products {
        Object make(int method, @Nullable Object[] arguments);
    }

    private final Class<?> type;
    private final Diagnostics diagnostics = new Diagnostics();
    private final List<AssistedMethod> methods = new ArrayList<>();
    private final Map<Method, Integer> places = new HashMap<>();

    public AssistedFactory(Class<?> type, List<Class<?>> implementations) {
        this.type = type;
        if (!type.isInterface() || type.isSealed() || type.isAnnotation()) {
            diagnostics.flaws.add(AssistedErrors.notAnInterface(Types.name(type)));
            return;
        }
        try {
            read(implementations);
        } catch (LinkageError | TypeNotPresentException e) {
            diagnostics.flaws.add(DefinitionErrors.unreadable(type.getName(), e));
        }
    }

    private void read(List<Class<?>> implementations) {
        Method[] all = type.getMethods();
        Arrays.sort(all, Comparator.comparing(Members::describe));
        for (Method method : all) {
            boolean makes = Modifier.isAbstract(method.getModifiers()) && !Hierarchy.isOfObject(method);
            Type product = makes ? productOf(method, implementations) : null;
            if (product != null) {
                places.put(method, methods.size());
                methods.add(new AssistedMethod(method, type, product, diagnostics));
            }
        }
        for (Class<?> listed : implementations) {
            if (diagnostics.flaws.isEmpty()
                    && methods.stream().noneMatch(method -> Types.raw(method.product()) == listed)) {
                diagnostics.warnings.add(WarningTexts.neverMade(Types.name(listed), Types.name(type)));
            }
        }
    }

    private @Nullable Type productOf(Method method, List<Class<?>> implementations) {
        Type result = Types.resolve(method.getGenericReturnType(), type);
        Class<?> raw = Types.raw(result);
        String name = Members.describe(method);
        List<Class<?>> fitting = implementations.stream()
                .filter(listed -> listed != raw && Types.fits(listed, result, true))
                .toList();
        if (raw.isPrimitive() || raw.isArray()) {
            diagnostics.flaws.add(AssistedErrors.makesNoObject(name));
        } else if (!Types.isKnown(result)) {
            diagnostics.flaws.add(DefinitionErrors.unresolvedType("the result of " + name, Types.name(result)));
        } else if (isVisible(type) && !isVisible(method.getReturnType())) {
            diagnostics.flaws.add(AssistedErrors.resultIsHidden(name));
        } else if (!Types.isAbstract(raw) && (fitting.isEmpty() || implementations.contains(raw))) {
            return result;
        } else if (fitting.size() == 1) {
            return Types.specialise(fitting.get(0), result);
        } else {
            diagnostics.flaws.add(AssistedErrors.notOneImplementation(
                    name, Types.name(result), fitting.stream().map(Types::name).toList()));
        }
        return null;
    }

    /** The JDK implements a public interface in a package of its own, from where nothing less can be returned. */
    private static boolean isVisible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers()) || Modifier.isProtected(type.getModifiers());
    }

    public List<AssistedMethod> methods() {
        return methods;
    }

    public List<Problem> problems() {
        return diagnostics.flaws;
    }

    public List<String> warnings() {
        return diagnostics.warnings;
    }

    /** Returns an object of the interface. Its callers get an exception that the method declares as it was thrown. */
    public Object implement(Products products) {
        return Proxies.implement(type, (method, arguments) -> {
            try {
                return products.make(requireNonNull(places.get(method)), arguments == null ? new Object[0] : arguments);
            } catch (DIException e) {
                Throwable cause = e.kind() == DIException.Kind.BUILD_FAILED ? e.getCause() : null;
                throw cause != null
                                && Arrays.stream(method.getExceptionTypes())
                                        .anyMatch(declared -> declared.isInstance(cause))
                        ? cause
                        : e;
            }
        });
    }
}
