package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.NearNames;
import io.github.scopedi.internal.types.Types;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The methods of one class that {@code Resolver.call} may invoke, indexed by name. */
public final class CallableMethods {
    private final Class<?> type;
    private final boolean statics;
    private final Map<String, List<Method>> methods = new HashMap<>();
    private final Map<String, Recipe> recipes = new ConcurrentHashMap<>();

    CallableMethods(Class<?> type, boolean statics) {
        this.type = type;
        this.statics = statics;
        for (Method method : type.getMethods()) {
            if (Modifier.isStatic(method.getModifiers()) == statics && !Hierarchy.isOfObject(method)) {
                methods.computeIfAbsent(method.getName(), name -> new ArrayList<>())
                        .add(method);
            }
        }
        for (List<Method> named : methods.values()) {
            // Bridge methods are kept if there is no other method of the name. Such a bridge is the only way to reach a
            // method that is inherited from a non-public class.
            if (!named.stream().allMatch(Method::isBridge)) {
                named.removeIf(Method::isBridge);
            }
        }
    }

    /**
     * Returns the recipe of the only method with this name. If there is no such method, or several, the recipe reports
     * that as its problem.
     */
    public Recipe named(String name) {
        List<Method> found = methods.get(name);
        if (found == null) {
            return Recipe.refused(
                    LookupErrors.unknownMethod(Types.name(type), name, statics, new NearNames(methods.keySet())));
        }
        return recipes.computeIfAbsent(name, unused -> {
            if (found.size() > 1) {
                List<String> names =
                        found.stream().map(Members::describe).sorted().toList();
                return Recipe.refused(LookupErrors.ambiguousMethod(name, names));
            }
            Diagnostics diagnostics = new Diagnostics();
            return Recipe.calling(new InjectionSite(reachable(found.get(0)), type, diagnostics), diagnostics);
        });
    }

    /**
     * Returns a declaration of the method that this library can access. A class that its module does not export can
     * still be called through an exported interface or superclass.
     */
    private Method reachable(Method method) {
        if (statics || method.trySetAccessible()) {
            return method;
        }
        return Types.supertypes(type).stream()
                .flatMap(supertype -> Arrays.stream(supertype.getMethods()))
                .filter(other -> other.getName().equals(method.getName())
                        && Arrays.equals(other.getParameterTypes(), method.getParameterTypes())
                        && other.trySetAccessible())
                .findFirst()
                .orElse(method);
    }
}
