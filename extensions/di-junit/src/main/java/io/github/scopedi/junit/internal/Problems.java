package io.github.scopedi.junit.internal;

import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.Key;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;

/** The error messages of this module. */
final class Problems {
    private Problems() {}

    static DIException noDITest(Class<?> test) {
        return problem(
                Kind.INVALID,
                test.getSimpleName() + " has a @Replaces field, but no @DITest.",
                "put @DITest with the application's modules on the class, or move the field to a class with @DITest");
    }

    static DIException moduleNotConstructible(Class<?> module, Throwable cause) {
        String what = "the module " + module.getName();
        if (Modifier.isAbstract(module.getModifiers())) {
            return problem(Kind.INVALID, what + " is abstract.", "name a concrete module class in @DITest", cause);
        }
        if (module.isMemberClass() && !Modifier.isStatic(module.getModifiers())) {
            return problem(Kind.INVALID, what + " is an inner class.", "declare the module class static", cause);
        }
        return problem(
                Kind.INVALID,
                what + " has no constructor without parameters.",
                "add such a constructor, or give @DITest another module that installs this module with its arguments",
                cause);
    }

    static DIException moduleThrew(Class<?> module, Throwable cause) {
        return problem(
                Kind.BUILD_FAILED,
                "the module " + module.getName() + " threw " + cause.getClass().getName() + ".",
                "see the cause; a module runs in full even where @Replaces overrides its definitions",
                cause);
    }

    static DIException notOpen(Class<?> type) {
        return problem(
                Kind.INVALID,
                "the members of " + type.getName() + " cannot be accessed by reflection.",
                "add \"opens " + type.getPackageName() + ";\" to " + type.getModule());
    }

    static DIException replacedTwice(Key<?> key, Field one, Field other) {
        return problem(
                Kind.DUPLICATE,
                name(one) + " and " + name(other) + " both replace " + key + ".",
                "remove one @Replaces, or give each field the @Named or qualifier of the definition it replaces");
    }

    static DIException nothingToReplace(Field field, Key<?> key, DIException cause) {
        int others = cause.problems().size() - 1;
        return problem(
                Kind.NOT_FOUND,
                describe(field) + " replaces nothing, because no module defines " + key + "."
                        + (others == 0
                                ? ""
                                : " The cause lists " + others + " more " + (others == 1 ? "problem." : "problems.")),
                "declare the field with the type and the @Named or qualifier of the definition to replace, not with"
                        + " the class of the fake; or add that definition's module to @DITest",
                cause);
    }

    static DIException unset(Field field) {
        return problem(
                Kind.INVALID,
                describe(field) + " is null.",
                "give the field an initializer, or assign it in a @BeforeEach method that has no Container parameter;"
                        + " a @Mock needs @ExtendWith(MockitoExtension.class)");
    }

    static DIException usedBeforeInjection(Field unset, NullPointerException cause) {
        return problem(
                Kind.INVALID,
                "a @BeforeEach method threw a NullPointerException. No @Inject member had been filled yet, because "
                        + describe(unset) + " had no value when the method began.",
                "give that field an initializer, or assign it in a superclass's @BeforeEach method; a @Mock needs"
                        + " @ExtendWith(MockitoExtension.class)",
                cause);
    }

    static DIException reassigned(Field field) {
        return problem(
                Kind.INVALID,
                describe(field) + " was assigned again after the container had taken its value.",
                "assign the field in only one place; if that is a @BeforeEach method and the field outlives a test,"
                        + " set it to null in an @AfterEach method");
    }

    static DIException notConstant(Field field) {
        return problem(
                Kind.INVALID,
                describe(field)
                        + " is not static and final, so a shared container would keep one test's value for all tests.",
                "make the field static and final, preferably in a superclass of the tests, or remove shared = true");
    }

    static DIException instanceShared(Class<?> test) {
        return problem(
                Kind.INVALID,
                "two tests run at once on one instance of " + test.getSimpleName()
                        + ", whose members can hold the objects of only one test.",
                "use the PER_METHOD lifecycle, or @Execution(SAME_THREAD)");
    }

    static DIException outsideATest() {
        return problem(
                Kind.WRONG_SCOPE,
                "each test has its own Container, so there is no Container for a constructor, @BeforeAll or @AfterAll.",
                "move the parameter to the test, or to a @BeforeEach or @AfterEach method");
    }

    static DIException neverOpened() {
        return problem(Kind.CLOSED, "this test's containers did not open.", "fix the test's first failure");
    }

    private static String describe(Field field) {
        return "the @Replaces field " + name(field);
    }

    private static String name(Field field) {
        return field.getDeclaringClass().getSimpleName() + "." + field.getName();
    }

    private static DIException problem(Kind kind, String what, String fix, Throwable cause) {
        DIException problem = problem(kind, what, fix);
        problem.initCause(cause);
        return problem;
    }

    private static DIException problem(Kind kind, String what, String fix) {
        return new DIException(kind, kind + ": " + what + "\n  fix:  " + fix);
    }
}
