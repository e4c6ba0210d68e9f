package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.types.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Collects what is wrong with a class or a method while it is read. A problem fails the build. A warning reports
 * something that the container ignores.
 */
final class Diagnostics {
    final List<Problem> problems = new ArrayList<>(0);
    final List<String> warnings = new ArrayList<>(0);

    /**
     * Reports a misused annotation as a problem or as a warning.
     *
     * @param standard whether the annotation is this library's or jakarta.inject's. Another library's annotation may be
     *     meant for that library alone, so it causes only a warning.
     */
    void misuse(Problem problem, boolean standard) {
        if (standard) {
            problems.add(problem);
        } else {
            warnings.add(problem.asIgnored());
        }
    }

    /**
     * Warns about each annotation that only another framework would act on.
     *
     * @param where the class, member or injection point that has the annotations
     * @param injected whether the container injects that element anyway, which makes {@code @Autowired} harmless
     */
    void warnOfForeign(Annotation[] annotations, Object where, boolean injected) {
        for (Annotation annotation : annotations) {
            AnnotationKind kind = AnnotationKind.of(annotation);
            if (kind == AnnotationKind.TRANSACTIONAL) {
                warnings.add(WarningTexts.notTransactional(describe(where), Annotations.label(annotation)));
            } else if (kind == AnnotationKind.INTERCEPTED
                    || (kind == AnnotationKind.NONE
                            && AnnotationKind.INTERCEPTOR_BINDING.isOn(annotation.annotationType()))) {
                warnings.add(WarningTexts.notIntercepted(describe(where), Annotations.label(annotation)));
            } else if (kind == AnnotationKind.OTHER_PROVIDES) {
                warnings.add(WarningTexts.notProvided(describe(where), Annotations.label(annotation)));
            } else if (kind == AnnotationKind.OTHER_INJECT
                    && !(injected && Annotations.label(annotation).equals("@Autowired"))) {
                warnings.add(WarningTexts.notInjected(describe(where), Annotations.label(annotation)));
            }
        }
    }

    /** Warns about an annotation such as {@code @RolesAllowed}, unless the class is a JAX-RS resource. */
    void warnOfAccessRule(Annotation[] annotations, Object where, List<Class<?>> supertypes) {
        Annotation rule = AnnotationKind.ACCESS_RULE.among(annotations);
        if (rule != null && supertypes.stream().noneMatch(Diagnostics::declaresResource)) {
            warnings.add(WarningTexts.notProtected(describe(where), Annotations.label(rule)));
        }
    }

    /**
     * Returns whether a class is a JAX-RS resource. The methods are checked too, because a sub-resource has no
     * {@code @Path} on its class, and may have only a method with an annotation such as {@code @GET}.
     */
    private static boolean declaresResource(Class<?> type) {
        return Stream.<AnnotatedElement>concat(Stream.of(type), Stream.of(type.getDeclaredMethods()))
                .flatMap(element -> Stream.of(element.getDeclaredAnnotations()))
                .anyMatch(annotation -> AnnotationKind.of(annotation) == AnnotationKind.RESOURCE_MARK
                        || AnnotationKind.RESOURCE_MARK.isOn(annotation.annotationType()));
    }

    private static String describe(Object where) {
        return where instanceof Member member
                ? Members.describe(member)
                : where instanceof Class<?> type ? Types.name(type) : where.toString();
    }
}
