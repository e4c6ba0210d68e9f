package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.types.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.List;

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
            if (kind == AnnotationKind.INTERCEPTED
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

    private static String describe(Object where) {
        return where instanceof Member member
                ? Members.describe(member)
                : where instanceof Class<?> type ? Types.name(type) : where.toString();
    }
}
