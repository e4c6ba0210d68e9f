package io.github.scopedi.junit.internal;

import org.opentest4j.TestAbortedException;

/** Distinguishes a failed assumption, which only aborts a test, from a real failure, as JUnit Jupiter does. */
final class Aborts {
    /** The class is recognised by name, because JUnit 4 is usually not on the class path. */
    private static final String JUNIT_4 = "org.junit.internal.AssumptionViolatedException";

    private Aborts() {}

    static boolean isAbort(Throwable thrown) {
        return thrown instanceof TestAbortedException
                || Supertypes.of(thrown.getClass()).stream()
                        .anyMatch(type -> type.getName().equals(JUNIT_4));
    }
}
