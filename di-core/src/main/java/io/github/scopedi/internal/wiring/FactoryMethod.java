package io.github.scopedi.internal.wiring;

import io.github.scopedi.Def;
import io.github.scopedi.Provides;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A method that creates an object: either a {@link Provides} method, or a static factory method of a class in a
 * registry.
 */
public final class FactoryMethod {
    private final Method method;
    private final TypeKey key;
    private final Recipe recipe;

    FactoryMethod(Method method, Class<?> owner, Diagnostics diagnostics) {
        Type type = Types.resolve(method.getGenericReturnType(), owner);
        if (type.equals(void.class)) {
            diagnostics.problems.add(DefinitionErrors.providesNothing(Members.describe(method)));
        } else if (!Types.isKnown(type)) {
            diagnostics.problems.add(
                    DefinitionErrors.unresolvedType("the result of " + Members.describe(method), Types.name(type)));
        }
        this.method = method;
        this.key = type.equals(void.class)
                ? TypeKey.NONE
                : Annotations.key(type, method.getAnnotations(), method, diagnostics);
        this.recipe = Recipe.calling(new InjectionSite(method, owner, diagnostics), diagnostics);
    }

    /**
     * Returns the public static methods whose names begin with the word {@code new} or {@code create}, except those
     * that are void or generic.
     */
    static List<FactoryMethod> factoriesOf(Class<?> type) {
        List<FactoryMethod> found = new ArrayList<>(0);
        for (Method method : type.getDeclaredMethods()) {
            if (looksLikeFactory(method.getModifiers(), method.getName())
                    && method.getReturnType() != void.class
                    && method.getTypeParameters().length == 0) {
                found.add(new FactoryMethod(method, type, new Diagnostics()));
            }
        }
        return found;
    }

    /**
     * Finds the factory methods of a class in its class file. This is for a class that reflection cannot read, because
     * the class refers to a missing class.
     *
     * @param neighbours classes that can be loaded, at least one of which should be in the same module as the class
     * @return the names of the methods, by the name of their return type
     */
    public static Map<String, String> factoriesInClassFile(String className, Collection<Class<?>> neighbours) {
        Map<String, String> found = new HashMap<>();
        neighbours.stream()
                .map(neighbour -> ClassFile.of(className, neighbour))
                .filter(Objects::nonNull)
                .limit(1)
                .flatMap(file -> file.methods.stream())
                .filter(method -> looksLikeFactory(method.flags(), method.name()))
                .forEach(method -> found.put(method.returnTypeName(), method.name()));
        return found;
    }

    private static boolean looksLikeFactory(int modifiers, String name) {
        return Modifier.isPublic(modifiers)
                && Modifier.isStatic(modifiers)
                && (startsWithWord(name, "new") || startsWithWord(name, "create"));
    }

    private static boolean startsWithWord(String name, String word) {
        return name.equals(word) || (name.startsWith(word) && !Character.isLowerCase(name.charAt(word.length())));
    }

    public TypeKey key() {
        return key;
    }

    public Recipe recipe() {
        return recipe;
    }

    public Class<?> declaringClass() {
        return method.getDeclaringClass();
    }

    public AnnotatedElement annotated() {
        return method;
    }

    /** Returns the definition with this method's {@code @Nullable} and the options of its {@link Provides} applied. */
    public <T> Def<T> withOptions(Def<T> plain) {
        Def<T> definition = Annotations.hasNullable(method.getAnnotations())
                        || Annotations.isNullable(method.getAnnotatedReturnType())
                ? plain.nullable()
                : plain;
        Provides provides = method.getAnnotation(Provides.class);
        if (provides == null) {
            return definition;
        }
        Def<T> result = provides.eager() ? definition.eager() : definition;
        result = provides.keepOpen() ? result.keepOpen() : result;
        return provides.lifecycle() ? result.withLifecycle() : result;
    }

    @Override
    public String toString() {
        return Members.describe(method);
    }
}
