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

/** Chooses the constructor of a class. */
final class Constructors {
    private Constructors() {}

    /** Returns the one to use, or null after a flaw. */
    static @Nullable Constructor<?> choose(Class<?> type, Diagnostics diagnostics) {
        if (!isConstructible(type, diagnostics)) {
            return null;
        }
        Constructor<?>[] all = type.getDeclaredConstructors();
        if (all.length == 1 && Modifier.isPublic(all[0].getModifiers())) {
            return all[0]; // every rule below would pick it, and its annotations need not be parsed
        }
        List<Constructor<?>> marked = those(all, Constructors::isMarked);
        List<Constructor<?>> standard = those(all, constructor -> constructor.isAnnotationPresent(Inject.class));
        List<Constructor<?>> best = standard.isEmpty() ? marked : standard;
        Constructor<?> chosen = best.size() == 1 ? best.get(0) : standard.isEmpty() ? unmarked(type, all) : null;
        if (marked.size() > 1) {
            List<String> names = marked.stream().map(Members::describe).sorted().toList();
            diagnostics.misuse(DefinitionErrors.severalConstructors(Types.name(type), names), chosen == null);
        } else if (chosen == null) {
            diagnostics.problems.add(DefinitionErrors.noConstructor(Types.name(type)));
        }
        for (Constructor<?> other : those(all, any -> true)) {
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

    /** Returns those that pass a test, less the ones that a compiler has added. */
    static List<Constructor<?>> those(Constructor<?>[] all, Predicate<Constructor<?>> test) {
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

    private static @Nullable Constructor<?> unmarked(Class<?> type, Constructor<?>[] all) {
        List<Constructor<?>> found = those(
                all,
                type.isRecord()
                        ? Constructors::isCanonical
                        : constructor -> Modifier.isPublic(constructor.getModifiers()));
        if (found.size() != 1) {
            found = those(all, constructor -> constructor.getParameterCount() == 0);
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
