package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.errors.Omissions;
import io.github.scopedi.internal.errors.Problem;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** What one reading finds amiss. A flaw fails the build; what is only left out is warned of. */
final class Remarks {
    final List<Problem> flaws = new ArrayList<>(0);
    final List<String> warnings = new ArrayList<>(0);

    /**
     * Reports a misused annotation.
     *
     * @param standard whether it is ours or jakarta.inject's. Another library's may be there for that library alone,
     *     so it is no reason to refuse the class.
     */
    void misuse(Problem problem, boolean standard) {
        if (standard) {
            flaws.add(problem);
        } else {
            warnings.add(problem.asIgnored());
        }
    }

    /** Warns of each annotation that only some other framework would act on. */
    void warnOfForeign(Annotation[] annotations, Supplier<String> where, boolean injected) {
        for (Annotation annotation : annotations) {
            Mark mark = Mark.of(annotation);
            if (mark == Mark.INTERCEPTED
                    || (mark == Mark.NONE && Mark.INTERCEPTOR_BINDING.isOn(annotation.annotationType()))) {
                warnings.add(Omissions.notIntercepted(where.get(), Annotations.label(annotation)));
            } else if (mark == Mark.OTHER_PROVIDES) {
                warnings.add(Omissions.notProvided(where.get(), Annotations.label(annotation)));
            } else if (mark == Mark.OTHER_INJECT
                    && !(injected && Annotations.label(annotation).equals("@Autowired"))) {
                warnings.add(Omissions.notInjected(where.get(), Annotations.label(annotation)));
            }
        }
    }
}
