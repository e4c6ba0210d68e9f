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
 * The fields of a class, with what their annotations say of the point that fills them. People and tools put a qualifier
 * on the field, the record component or the Kotlin property, where it is a parameter that the container sees.
 */
final class PropertyAnnotations {
    private static final Annotation[] NONE = {};

    private final List<Field> fields = new ArrayList<>();

    /** Only the fields that have such annotations, which are few. */
    private final Map<Field, Annotation[]> described = new LinkedHashMap<>();

    private final Set<Field> used = new HashSet<>();

    /** Reads the fields that a class itself declares, the static ones or the others, and returns them. */
    List<Field> read(Class<?> declaring, boolean statics) {
        List<Field> added = new ArrayList<>();
        boolean kotlin = AnnotationKind.KOTLIN.isOn(declaring);
        for (Field field : declaring.getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers()) == statics) {
                added.add(field);
                describe(field, field.getDeclaredAnnotations());
                describe(field, kotlin ? KotlinClass.annotationsOfProperty(field) : NONE);
            }
        }
        if (declaring.isRecord()) {
            describeByComponents(added, declaring);
        }
        fields.addAll(added);
        return added;
    }

    private void describeByComponents(List<Field> own, Class<?> record) {
        for (RecordComponent component : record.getRecordComponents()) {
            for (Field field : own) {
                if (field.getName().equals(component.getName())) {
                    describe(field, component.getDeclaredAnnotations());
                }
            }
        }
    }

    private void describe(Field field, Annotation[] annotations) {
        Annotation[] all =
                annotations.length == 0 ? NONE : Annotations.join(described.getOrDefault(field, NONE), annotations);
        if (all.length > 0) {
            described.put(field, all);
        }
    }

    /** Returns what is said of a field that is being filled. */
    Annotation[] of(@Nullable Field field) {
        Annotation[] said = field == null || described.isEmpty() ? null : described.get(field);
        if (said == null) {
            return NONE;
        }
        used.add(field);
        return said;
    }

    /** Returns what is said of the one parameter of an injected method: on the method, or on the field that it sets. */
    Annotation[] ofSetter(Method method) {
        String name = method.getName().split("\\$", -1)[0];
        Field field =
                only(other -> name.equalsIgnoreCase("set" + other.getName()) && fits(method.getParameters()[0], other));
        return Annotations.join(Annotations.join(NONE, method.getDeclaredAnnotations()), of(field));
    }

    /** Returns what is said of each parameter of a constructor, on the field that it fills. */
    List<Annotation[]> ofParameters(Constructor<?> constructor) {
        if (described.isEmpty() || constructor.getParameterCount() == 0) {
            return List.of();
        }
        Class<?> type = constructor.getDeclaringClass();
        boolean canonical = Constructors.isCanonical(constructor);
        Map<Integer, String> stored = canonical ? null : ConstructorCode.fieldsFilledBy(constructor);
        List<Annotation[]> said = new ArrayList<>();
        for (Parameter parameter : constructor.getParameters()) {
            String name = canonical
                    ? type.getRecordComponents()[said.size()].getName()
                    : stored == null ? null : stored.get(said.size());
            said.add(of(
                    name != null
                            ? only(field -> field.getDeclaringClass() == type
                                    && field.getName().equals(name)
                                    && fits(parameter, field))
                            : passedOnTo(parameter, stored == null ? null : type)));
        }
        return said;
    }

    /**
     * Finds the final field of a parameter that goes to another constructor: by name, or else as the only one of its type.
     *
     * @param ruledOut the class whose code has been read, and shows that its fields get other values
     */
    private @Nullable Field passedOnTo(Parameter parameter, @Nullable Class<?> ruledOut) {
        Field field = only(other ->
                parameter.isNamePresent() && other.getName().equals(parameter.getName()) && fits(parameter, other));
        if (field == null
                && Collections.frequency(
                                Arrays.asList(parameter.getDeclaringExecutable().getParameterTypes()),
                                parameter.getType())
                        == 1) {
            field = only(other -> other.getType() == parameter.getType());
            field = field == null || field.getDeclaringClass() == ruledOut ? null : field;
        }
        return field != null && Modifier.isFinal(field.getModifiers()) ? field : null;
    }

    private static boolean fits(Parameter parameter, Field field) {
        return Types.box(field.getType()).isAssignableFrom(Types.box(parameter.getType()));
    }

    private @Nullable Field only(Predicate<Field> test) {
        List<Field> found =
                described.isEmpty() ? List.of() : fields.stream().filter(test).toList();
        return found.size() == 1 ? found.get(0) : null;
    }

    /** Warns of each field whose annotation has reached none of these points. */
    void warnOfUnused(List<InjectionPoint> points, Diagnostics diagnostics) {
        if (used.size() == described.size()) {
            return;
        }
        for (Map.Entry<Field, Annotation[]> field : described.entrySet()) {
            Annotation said = field.getValue()[0];
            if (!used.contains(field.getKey()) && points.stream().noneMatch(point -> point.has(said))) {
                diagnostics.warnings.add(
                        WarningTexts.describesNoPoint(Members.describe(field.getKey()), Annotations.label(said)));
            }
        }
    }
}
