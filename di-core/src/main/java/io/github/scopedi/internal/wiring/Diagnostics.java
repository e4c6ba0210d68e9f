package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.types.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.List;

/** What one reading finds amiss. A flaw fails the build; what is only left out is warned of. */
final class Diagnostics {
    final List<Problem> problems = new ArrayList<>(0);
    final List<String> warnings = new ArrayList<>(0);

    /**
     * Reports a misused annotation.
     *
     * @param standard whether it is ours or jakarta.inject's. Another library's may be there for that library alone,
     *     so it is no reason to refuse the class.
     */
    void misuse(Problem problem, boolean standard) {
        if (standard) {
            problems.add(problem);
        } else {
            warnings.add(problem.asIgnored());
        }
    }

    /** Warns of each annotation that only some other framework would act on. It stands on a class, member or point. */
    void warnOfForeign(Annotation[] annotations, Object where, boolean injected) {
        for (Annotation annotation : annotations) {
            AnnotationKind mark = AnnotationKind.of(annotation);
            if (mark == AnnotationKind.INTERCEPTED
                    || (mark == AnnotationKind.NONE
                            && AnnotationKind.INTERCEPTOR_BINDING.isOn(annotation.annotationType()))) {
                warnings.add(WarningTexts.notIntercepted(describe(where), Annotations.label(annotation)));
            } else if (mark == AnnotationKind.OTHER_PROVIDES) {
                warnings.add(WarningTexts.notProvided(describe(where), Annotations.label(annotation)));
            } else if (mark == AnnotationKind.OTHER_INJECT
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
