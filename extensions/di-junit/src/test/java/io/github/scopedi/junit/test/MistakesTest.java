package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.junit.Replaces;
import io.github.scopedi.junit.test.ShopModule.Mailer;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MistakesTest {
    static class Unset extends OneTest {
        @Replaces
        Mailer mailer;
    }

    @Test
    void aNullFieldIsNamed() {
        Outcome outcome = Outcome.of(Unset.class);

        outcome.assertRefused(Kind.INVALID, "Unset.mailer is null", "MockitoExtension");
        assertThat(outcome.journal()).isEmpty();
    }

    static class DeclaredAsTheFake extends OneTest {
        @Replaces
        ReplacesTest.ClosableMailer mailer = new ReplacesTest.ClosableMailer();
    }

    @Test
    void aFieldThatReplacesNothingIsNamed() {
        Outcome.of(DeclaredAsTheFake.class)
                .assertRefused(
                        Kind.NOT_FOUND, "DeclaredAsTheFake.mailer replaces nothing", "not with the class of the fake");
    }

    static class Misnamed extends OneTest {
        @Replaces
        @Named("bulk")
        Mailer bulk = text -> text;

        @Replaces
        List<String> hosts = List.of();
    }

    @Test
    void furtherFaultsOfTheBuildAreKept() {
        Outcome.of(Misnamed.class)
                .assertRefused(Kind.NOT_FOUND, "The cause lists 1 more problem.", "@Named")
                .cause()
                .hasMessageContainingAll("bulk", "List<String>");
    }

    static class Twice extends OneTest {
        @Replaces
        Mailer one = text -> "one";

        @Replaces
        Mailer two = text -> "two";
    }

    @Test
    void twoFieldsOfOneClassCannotShareAKey() {
        Outcome.of(Twice.class)
                .assertRefused(Kind.DUPLICATE, "both replace", "remove one")
                .hasMessageContainingAll("Twice.one", "Twice.two");
    }

    static class TwoQualifiers extends OneTest {
        @Replaces
        @Named("bulk")
        @ReplacesTest.Region("north")
        Mailer mailer = text -> text;
    }

    @Test
    void aFieldHasOneQualifier() {
        Outcome.of(TwoQualifiers.class)
                .assertRefused(Kind.INVALID, "TwoQualifiers.mailer is annotated as both", "keep one");
    }

    abstract static class Generic<T> extends OneTest {
        @Replaces
        List<T> items = List.of();
    }

    static class Specific extends Generic<String> {}

    @Test
    void aTypeVariableIsRefused() {
        Outcome.of(Specific.class).assertRefused(Kind.INVALID, "Generic.items has a type variable", "subclass");
    }

    static class Reassigned extends OneTest {
        @Replaces
        Mailer mailer = text -> "first";

        @BeforeEach
        void reassign() {
            mailer = text -> "second";
        }
    }

    @Test
    void aValueThatComesTooLateIsNotIgnored() {
        Outcome.of(Reassigned.class).assertRefused(Kind.INVALID, "Reassigned.mailer was assigned again", "one place");
    }

    static class Unannotated {
        @Replaces
        Mailer mailer = text -> text;

        @Test
        void sends() {
            assertThat(mailer.send("hello")).isEqualTo("hello");
        }
    }

    @Test
    void aForgottenDITestIsReported() {
        Outcome.of(Unannotated.class).assertRefused(Kind.INVALID, "Unannotated has a @Replaces field", "put @DITest");
    }

    static class Undefined extends OneTest {
        @Inject
        Runnable job;
    }

    @Test
    void aMemberThatCannotBeFilledFailsTheTestAndClosesBothContainers() {
        Outcome outcome = Outcome.of(Undefined.class);

        outcome.assertRefused(Kind.NOT_FOUND, "Undefined.job", "add a definition");
        assertThat(outcome.journal())
                .containsExactly(
                        "request failed: " + outcome.failure().getMessage(),
                        "request closed",
                        "app failed",
                        "app closed");
    }

    static class UndefinedWithTearDown extends Undefined {
        @AfterEach
        void tearDown(Container request) {
            request.succeed();
        }
    }

    @Test
    void aFailedOpeningIsNotTriedAgain() {
        Outcome outcome = Outcome.of(UndefinedWithTearDown.class);

        assertThat(outcome.failure().getSuppressed())
                .satisfiesExactly(later -> assertThat(later).hasMessageContaining("did not open"));
        assertThat(outcome.journal()).containsOnlyOnce("app closed");
    }

    static class InConstructor extends OneTest {
        InConstructor(Container request) {
            request.succeed();
        }
    }

    static class InBeforeAll extends OneTest {
        @BeforeAll
        static void prepare(Container request) {
            request.succeed();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {InConstructor.class, InBeforeAll.class})
    void thereIsNoContainerOutsideATest(Class<?> testClass) {
        assertThat(Outcome.of(testClass).failure())
                .hasMessageContainingAll("WRONG_SCOPE", "\n  fix:  move the parameter");
    }
}
