package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import io.github.scopedi.junit.DITest;
import io.github.scopedi.junit.test.ShopModule.Mailer;
import io.github.scopedi.junit.test.ShopModule.Signup;
import io.github.scopedi.junit.test.ShopModule.Till;
import io.github.scopedi.junit.test.ShopModule.Transaction;
import jakarta.inject.Inject;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KindsOfTestTest {
    /**
     * Checks, around each test, that the test has new containers and that a singleton's provider reaches the test's
     * request.
     */
    @DITest(ShopModule.class)
    abstract static class Kinds {
        private static final Set<Container> SEEN = ConcurrentHashMap.newKeySet();

        @Inject
        Signup signup;

        @Inject
        Till till;

        Transaction atInjection;

        @Inject
        void open(Till injected) {
            atInjection = injected.transaction().get();
        }

        void assertEntered() {
            assertThat(till.transaction().get()).isSameAs(signup.transaction()).isSameAs(atInjection);
        }

        @BeforeEach
        void isNew(Container request) {
            assertThat(SEEN.add(request.parent().orElseThrow())).isTrue();
            assertEntered();
        }

        @AfterEach
        void isStillOpen(Container request) {
            assertThat(request.get(Signup.class)).isSameAs(signup);
            assertEntered();
        }

        @Test
        void plain(Container request) {
            assertThat(request.scope()).isEqualTo(Scope.REQUEST);
            assertEntered();
        }

        @RepeatedTest(2)
        void repeated() {
            assertEntered();
        }

        @ParameterizedTest
        @ValueSource(strings = {"one", "two"})
        void parameterized(String text, Container request) {
            assertThat(request.get(Mailer.class).send(text)).isEqualTo("real");
            assertEntered();
        }

        @TestFactory
        Stream<DynamicTest> factory() {
            assertEntered();
            return Stream.of("one", "two").map(name -> {
                assertEntered();
                return dynamicTest(name, this::assertEntered);
            });
        }
    }

    @Nested
    class PerMethod extends Kinds {}

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class PerClass extends Kinds {}

    /** The time-out is there only to make JUnit run the methods on other threads. */
    @Nested
    @Timeout(value = 1, unit = TimeUnit.HOURS, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    class OnOtherThreads extends Kinds {
        @Override
        @BeforeEach
        @Timeout(value = 1, unit = TimeUnit.HOURS, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
        void isNew(Container request) {
            super.isNew(request);
        }

        @Override
        @AfterEach
        @Timeout(value = 1, unit = TimeUnit.HOURS, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
        void isStillOpen(Container request) {
            super.isStillOpen(request);
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "expected.junit", matches = ".+")
    void theSecondRunIsOnTheNewerJUnit() {
        assertThat(Test.class.getPackage().getImplementationVersion()).isEqualTo(System.getProperty("expected.junit"));
    }
}
