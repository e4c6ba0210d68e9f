package io.github.scopedi.internal.wiring;

import io.github.scopedi.Provides;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;

/** A method that makes an object: one marked {@link Provides}, or a registry's static factory. */
public final class FactoryMethod {
    private final Method method;
    private final TypeKey key;
    private final Recipe recipe;

    private FactoryMethod(Method method, Class<?> owner, List<Problem> flaws) {
        Type type = Types.resolve(method.getGenericReturnType(), owner);
        if (type.equals(void.class)) {
            flaws.add(DefinitionErrors.providesNothing(Members.describe(method)));
        } else if (!Types.isKnown(type)) {
            flaws.add(DefinitionErrors.unresolvedType("the result of " + Members.describe(method), Types.name(type)));
        }
        this.method = method;
        this.key =
                type.equals(void.class) ? TypeKey.NONE : Annotations.key(type, method.getAnnotations(), method, flaws);
        this.recipe = Recipe.calling(new Site(method, owner, flaws), flaws);
    }

    static List<FactoryMethod> providesOf(Class<?> type, boolean withoutObject) {
        List<FactoryMethod> found = new ArrayList<>();
        for (Class<?> declaring : ClassReader.hierarchy(type)) {
            for (Method method : ClassReader.annotatedMethods(declaring)) {
                if (method.isAnnotationPresent(Provides.class) && !isRedefined(method, type)) {
                    List<Problem> flaws = new ArrayList<>();
                    if (withoutObject && !Modifier.isStatic(method.getModifiers())) {
                        flaws.add(DefinitionErrors.providesNeedsObject(Members.describe(method)));
                    }
                    found.add(new FactoryMethod(method, type, flaws));
                }
            }
        }
        return found;
    }

    /** An override without {@code @Provides} keeps the definition, and is what the call reaches. */
    private static boolean isRedefined(Method method, Class<?> type) {
        for (Class<?> sub = type; sub != method.getDeclaringClass(); sub = sub.getSuperclass()) {
            for (Method other : ClassReader.annotatedMethods(sub)) {
                if (other.isAnnotationPresent(Provides.class) && ClassReader.overrides(other, method)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns the public static methods named {@code new}... or {@code create}... that make one known type. */
    static List<FactoryMethod> factoriesOf(Class<?> type) {
        List<FactoryMethod> found = new ArrayList<>(0);
        for (Method method : type.getDeclaredMethods()) {
            if (Modifier.isPublic(method.getModifiers())
                    && Modifier.isStatic(method.getModifiers())
                    && (startsWithWord(method.getName(), "new") || startsWithWord(method.getName(), "create"))
                    && method.getReturnType() != void.class
                    && method.getTypeParameters().length == 0) {
                found.add(new FactoryMethod(method, type, new ArrayList<>()));
            }
        }
        return found;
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

    public boolean isEager() {
        Provides provides = method.getAnnotation(Provides.class);
        return provides != null && provides.eager();
    }

    @Override
    public String toString() {
        return Members.describe(method);
    }
}
