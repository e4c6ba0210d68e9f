package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.types.Types;
import jakarta.inject.Inject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Chooses the constructor that the container calls to create an instance of a class. */
final class Constructors {
    private Constructors() {}

    /** Returns the constructor to use, or reports a problem and returns null. */
    static @Nullable Constructor<?> choose(Class<?> type, Diagnostics diagnostics) {
        if (!isConstructible(type, diagnostics)) {
            return null;
        }
        Constructor<?>[] all = type.getDeclaredConstructors();
        if (all.length == 1 && Modifier.isPublic(all[0].getModifiers())) {
            // Every rule below would choose this constructor, so there is no need to parse its annotations.
            return all[0];
        }
        List<Constructor<?>> marked = filter(all, Constructors::isMarked);
        List<Constructor<?>> standard = filter(all, constructor -> constructor.isAnnotationPresent(Inject.class));
        List<Constructor<?>> best = standard.isEmpty() ? marked : standard;
        Constructor<?> chosen = best.size() == 1 ? best.get(0) : standard.isEmpty() ? unmarked(type, all) : null;
        if (marked.size() > 1) {
            List<String> names = marked.stream().map(Members::describe).sorted().toList();
            diagnostics.misuse(DefinitionErrors.severalConstructors(Types.name(type), names), chosen == null);
        } else if (chosen == null) {
            diagnostics.problems.add(DefinitionErrors.noConstructor(Types.name(type)));
        }
        for (Constructor<?> other : filter(all, any -> true)) {
            diagnostics.warnOfForeign(other.getDeclaredAnnotations(), other, other.equals(chosen));
        }
        return chosen;
    }

    private static boolean isConstructible(Class<?> type, Diagnostics diagnostics) {
        if (Types.isAbstract(type) || type.isEnum()) {
            String what = type.isInterface() ? "an interface" : type.isEnum() ? "an enum" : "abstract";
            diagnostics.problems.add(DefinitionErrors.notConstructible(Types.name(type), what));
            return false;
        }
        if (!Modifier.isStatic(type.getModifiers()) && type.getEnclosingClass() != null) {
            diagnostics.problems.add(DefinitionErrors.innerClass(Types.name(type)));
            return false;
        }
        return true;
    }

    private static boolean isMarked(Constructor<?> constructor) {
        return AnnotationKind.INJECT.isOn(constructor) || AnnotationKind.ASSISTED_INJECT.isOn(constructor);
    }

    /** Returns the constructors that pass a test, without synthetic constructors and Kotlin's generated overloads. */
    static List<Constructor<?>> filter(Constructor<?>[] all, Predicate<Constructor<?>> test) {
        List<Constructor<?>> found = new ArrayList<>(1);
        for (Constructor<?> constructor : all) {
            if (!constructor.isSynthetic() && test.test(constructor)) {
                found.add(constructor);
            }
        }
        return found.size() > 1 && AnnotationKind.KOTLIN.isOn(all[0].getDeclaringClass())
                ? KotlinClass.withoutOverloads(found, all)
                : found;
    }

    /**
     * Chooses a constructor without the help of annotations: a record's canonical constructor or a class's only public
     * constructor, or else the constructor with no parameters.
     */
    private static @Nullable Constructor<?> unmarked(Class<?> type, Constructor<?>[] all) {
        List<Constructor<?>> found = filter(
                all,
                type.isRecord()
                        ? Constructors::isCanonical
                        : constructor -> Modifier.isPublic(constructor.getModifiers()));
        if (found.size() != 1) {
            found = filter(all, constructor -> constructor.getParameterCount() == 0);
        }
        return found.isEmpty() ? null : found.get(0);
    }

    static boolean isCanonical(Constructor<?> constructor) {
        RecordComponent[] components = constructor.getDeclaringClass().getRecordComponents();
        return components != null
                && Arrays.equals(
                        constructor.getParameterTypes(),
                        Arrays.stream(components).map(RecordComponent::getType).toArray());
    }
}
