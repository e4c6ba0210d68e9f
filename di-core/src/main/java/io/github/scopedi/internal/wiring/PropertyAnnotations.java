package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.types.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the annotations that apply to an injection point although they are written elsewhere. Programmers and tools
 * such as Lombok put a qualifier on a field, a record component or a Kotlin property, but the container injects the
 * parameter of the corresponding constructor or setter.
 */
final class PropertyAnnotations {
    private static final Annotation[] NONE = {};

    private final List<Field> fields = new ArrayList<>();

    /** The qualifier, {@code @IfMissing} and {@code @Assisted} of each field that has any. Few fields do. */
    private final Map<Field, Annotation[]> annotationsByField = new LinkedHashMap<>();

    /** The fields whose annotations have been applied to an injection point. */
    private final Set<Field> used = new HashSet<>();

    /** Reads and returns either the static fields or the instance fields that a class itself declares. */
    List<Field> read(Class<?> declaring, boolean statics) {
        List<Field> added = new ArrayList<>();
        boolean kotlin = AnnotationKind.KOTLIN.isOn(declaring);
        for (Field field : declaring.getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers()) == statics) {
                added.add(field);
                addAnnotations(field, field.getDeclaredAnnotations());
                addAnnotations(field, kotlin ? KotlinClass.annotationsOfProperty(field) : NONE);
            }
        }
        if (declaring.isRecord()) {
            addComponentAnnotations(added, declaring);
        }
        fields.addAll(added);
        return added;
    }

    private void addComponentAnnotations(List<Field> own, Class<?> record) {
        for (RecordComponent component : record.getRecordComponents()) {
            for (Field field : own) {
                if (field.getName().equals(component.getName())) {
                    addAnnotations(field, component.getDeclaredAnnotations());
                }
            }
        }
    }

    private void addAnnotations(Field field, Annotation[] annotations) {
        Annotation[] all = annotations.length == 0
                ? NONE
                : Annotations.join(annotationsByField.getOrDefault(field, NONE), annotations);
        if (all.length > 0) {
            annotationsByField.put(field, all);
        }
    }

    /** Returns the annotations recorded for a field, and notes that they have been used. */
    Annotation[] of(@Nullable Field field) {
        Annotation[] annotations = field == null || annotationsByField.isEmpty() ? null : annotationsByField.get(field);
        if (annotations == null) {
            return NONE;
        }
        used.add(field);
        return annotations;
    }

    /**
     * Returns the annotations for the only parameter of an injected method: those on the method, and those on the field
     * that the method sets.
     */
    Annotation[] ofSetter(Method method) {
        String name = method.getName().split("\\$", -1)[0];
        Field field = onlyField(
                other -> name.equalsIgnoreCase("set" + other.getName()) && fits(method.getParameters()[0], other));
        return Annotations.join(Annotations.join(NONE, method.getDeclaredAnnotations()), of(field));
    }

    /** Returns, for each parameter of a constructor, the annotations on the field that the parameter is stored in. */
    List<Annotation[]> ofParameters(Constructor<?> constructor) {
        if (annotationsByField.isEmpty() || constructor.getParameterCount() == 0) {
            return List.of();
        }
        Class<?> type = constructor.getDeclaringClass();
        boolean canonical = Constructors.isCanonical(constructor);
        Map<Integer, String> stored = canonical ? null : ConstructorCode.fieldsFilledBy(constructor);
        List<Annotation[]> annotations = new ArrayList<>();
        for (Parameter parameter : constructor.getParameters()) {
            String name = canonical
                    ? type.getRecordComponents()[annotations.size()].getName()
                    : stored == null ? null : stored.get(annotations.size());
            annotations.add(of(
                    name != null
                            ? onlyField(field -> field.getDeclaringClass() == type
                                    && field.getName().equals(name)
                                    && fits(parameter, field))
                            : guessField(parameter, stored == null ? null : type)));
        }
        return annotations;
    }

    /**
     * Guesses the final field for a parameter that the bytecode does not store in a field, as happens when the
     * parameter is passed to another constructor. The field is matched by name, or else as the only field of the
     * parameter's type.
     *
     * @param ruledOut a class whose fields are not matched by type, because its bytecode shows that they get other
     *     values
     */
    private @Nullable Field guessField(Parameter parameter, @Nullable Class<?> ruledOut) {
        Field field = onlyField(other ->
                parameter.isNamePresent() && other.getName().equals(parameter.getName()) && fits(parameter, other));
        if (field == null
                && Collections.frequency(
                                Arrays.asList(parameter.getDeclaringExecutable().getParameterTypes()),
                                parameter.getType())
                        == 1) {
            field = onlyField(other -> other.getType() == parameter.getType());
            field = field == null || field.getDeclaringClass() == ruledOut ? null : field;
        }
        return field != null && Modifier.isFinal(field.getModifiers()) ? field : null;
    }

    private static boolean fits(Parameter parameter, Field field) {
        return Types.box(field.getType()).isAssignableFrom(Types.box(parameter.getType()));
    }

    private @Nullable Field onlyField(Predicate<Field> test) {
        List<Field> found = annotationsByField.isEmpty()
                ? List.of()
                : fields.stream().filter(test).toList();
        return found.size() == 1 ? found.get(0) : null;
    }

    /** Warns about each field whose annotation has not been applied to any of these injection points. */
    void warnOfUnused(List<InjectionPoint> points, Diagnostics diagnostics) {
        if (used.size() == annotationsByField.size()) {
            return;
        }
        for (Map.Entry<Field, Annotation[]> field : annotationsByField.entrySet()) {
            Annotation annotation = field.getValue()[0];
            if (!used.contains(field.getKey()) && points.stream().noneMatch(point -> point.has(annotation))) {
                diagnostics.warnings.add(WarningTexts.appliesToNoInjectionPoint(
                        Members.describe(field.getKey()), Annotations.label(annotation)));
            }
        }
    }
}
