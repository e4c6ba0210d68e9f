package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.junit.DITest;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClosingTest {
    private static final List<String> CLEAN = List.of("request closed", "app closed");
    private static final List<String> FAILED =
            List.of("request failed: broken", "request closed", "app failed", "app closed");

    static class Passing extends OneTest {}

    @Test
    void aPassingTestClosesBothAndCommitsNothing() {
        assertThat(Outcome.of(Passing.class).assertPassed(1).journal()).isEqualTo(CLEAN);
    }

    static class Committing extends OneTest {
        @AfterEach
        void commit(Container request) {
            request.succeed();
        }
    }

    @Test
    void theTestMayCommit() {
        assertThat(Outcome.of(Committing.class).assertPassed(1).journal())
                .containsExactly("committed", "request closed", "app closed");
    }

    @DITest(ShopModule.class)
    static class Failing {
        @Test
        void fails() {
            throw new AssertionError("broken");
        }
    }

    static class FailingThenCommitting extends Failing {
        @AfterEach
        void commit(Container request) {
            request.succeed();
        }
    }

    static class FailingSetUp extends OneTest {
        @BeforeEach
        void fails() {
            throw new NullPointerException("broken");
        }
    }

    static class FailingTearDown extends OneTest {
        @AfterEach
        void fails() throws IOException {
            throw new IOException("broken");
        }
    }

    @DITest(ShopModule.class)
    static class FailingDynamically {
        @TestFactory
        Stream<DynamicTest> tests() {
            return Stream.of("broken", "")
                    .map(text -> dynamicTest("is empty", () -> {
                        if (!text.isEmpty()) {
                            throw new AssertionError(text);
                        }
                    }));
        }
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                Failing.class,
                FailingThenCommitting.class,
                FailingSetUp.class,
                FailingTearDown.class,
                FailingDynamically.class
            })
    void aFailureClosesBothAsFailed(Class<?> testClass) {
        Outcome outcome = Outcome.of(testClass);

        assertThat(outcome.failure()).hasMessage("broken").hasNoSuppressedExceptions();
        assertThat(outcome.journal()).isEqualTo(FAILED);
    }

    static class Aborting extends OneTest {
        @BeforeEach
        void assumes() {
            assumeTrue(false);
        }
    }

    @DITest(ShopModule.class)
    static class AbortingDynamically {
        @TestFactory
        DynamicTest assumes() {
            return dynamicTest("assumes", () -> assumeTrue(false));
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Aborting.class, AbortingDynamically.class})
    void anAbortIsNoFailure(Class<?> testClass) {
        Outcome outcome = Outcome.of(testClass);

        outcome.events().assertStatistics(count -> count.aborted(1).failed(0));
        assertThat(outcome.journal()).isEqualTo(CLEAN);
    }

    static final class Jamming implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(jam(Scope.APP), jam(Scope.REQUEST));
        }

        private static Def<Object> jam(Scope scope) {
            return Def.of(deps -> new Object())
                    .named(scope + " door")
                    .in(scope)
                    .eager()
                    .closeWith(door -> {
                        throw new IOException(scope + " jammed");
                    });
        }
    }

    @DITest(Jamming.class)
    static class Jammed extends OneTest {}

    @DITest(Jamming.class)
    static class AbortingAndJammed extends Aborting {}

    @ParameterizedTest
    @ValueSource(classes = {Jammed.class, AbortingAndJammed.class})
    void aCloserThatThrowsFailsTheTest(Class<?> testClass) {
        Outcome outcome = Outcome.of(testClass);

        assertThat(outcome.failure()).hasRootCauseMessage("request jammed").hasStackTraceContaining("app jammed");
        assertThat(outcome.journal()).containsExactly("request closed", "app failed", "app closed");
    }

    @DITest(Jamming.class)
    static class FailingAndJammed extends Failing {}

    @Test
    void closersDoNotHideTheTestsOwnFailure() {
        assertThat(Outcome.of(FailingAndJammed.class).failure())
                .hasMessage("broken")
                .hasStackTraceContaining("request jammed")
                .hasStackTraceContaining("app jammed");
    }

    static class ClosingEarly extends OneTest {
        @AfterEach
        void close(Container request) {
            request.close();
        }
    }

    @Test
    void theTestMayCloseTheRequestItself() {
        assertThat(Outcome.of(ClosingEarly.class).assertPassed(1).journal()).isEqualTo(CLEAN);
    }

    static final class Refusing implements BeforeEachCallback {
        @Override
        public void beforeEach(ExtensionContext context) {
            throw new IllegalStateException("broken");
        }
    }

    @ExtendWith(Refusing.class)
    abstract static class Refused {}

    @DITest(ShopModule.class)
    static class NeverBegun extends Refused {
        @Test
        void isNotReached() {
            throw new AssertionError("reached");
        }
    }

    @Test
    void nothingOpensIfAnEarlierExtensionFails() {
        Outcome outcome = Outcome.of(NeverBegun.class);

        assertThat(outcome.failure()).hasMessage("broken").hasNoSuppressedExceptions();
        assertThat(outcome.journal()).isEmpty();
    }
}
