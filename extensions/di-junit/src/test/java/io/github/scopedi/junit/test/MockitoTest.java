package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import io.github.scopedi.Binder;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.junit.DITest;
import io.github.scopedi.junit.Replaces;
import io.github.scopedi.junit.test.ShopModule.Mailer;
import io.github.scopedi.junit.test.ShopModule.Signup;
import jakarta.inject.Inject;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.Mock;
import org.mockito.MockitoAnnotations;
import org.mockito.junit.jupiter.MockitoExtension;

class MockitoTest {
    abstract static class Mocking {
        @Mock
        @Replaces
        Mailer mailer;

        @Inject
        Signup signup;

        @BeforeEach
        void stub() {
            when(signup.mailer().send("hello")).thenReturn("mocked");
        }

        @RepeatedTest(2)
        void theApplicationCallsThisTestsMock() {
            assertThat(signup.mailer().send("hello")).isEqualTo("mocked");
            verify(mailer).send("hello");
        }
    }

    @Nested
    @ExtendWith(MockitoExtension.class)
    @DITest(ShopModule.class)
    class MockitoFirst extends Mocking {}

    @Nested
    @DITest(ShopModule.class)
    @ExtendWith(MockitoExtension.class)
    class MockitoLast extends Mocking {}

    @Nested
    @DITest(ShopModule.class)
    @ExtendWith(MockitoExtension.class)
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class OnOneInstance extends Mocking {}

    static final class Farewell implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(Def.of(deps -> new Signup(deps.get(Mailer.class), new ShopModule.Transaction()))
                    .named("farewell")
                    .eager()
                    .closeWith(signup -> ShopModule.JOURNAL.add(signup.mailer().send("bye"))));
        }
    }

    @ExtendWith(MockitoExtension.class)
    @DITest({ShopModule.class, Farewell.class})
    static class StubbingForACloser {
        @Mock
        @Replaces
        Mailer mailer;

        @Test
        void stubs() {
            when(mailer.send("bye")).thenReturn("mocked");
        }
    }

    @Test
    void closersRunBeforeTheChecksOfAnExtensionThatStandsFirst() {
        assertThat(Outcome.of(StubbingForACloser.class).assertPassed(1).journal())
                .contains("mocked");
    }

    @DITest(ShopModule.class)
    abstract static class OpeningMocks {
        @Mock
        @Replaces
        Mailer mailer;

        @Inject
        Signup signup;

        private AutoCloseable mocks;

        @BeforeEach
        void openMocks() {
            mocks = MockitoAnnotations.openMocks(this);
        }

        @AfterEach
        void closeMocks() throws Exception {
            mocks.close();
        }

        @RepeatedTest(2)
        void theApplicationHasThisTestsMock() {
            assertThat(signup.mailer()).isSameAs(mailer);
        }
    }

    @Nested
    class OpenedByHand extends OpeningMocks {}

    @Nested
    class OpenedBeforeAnotherSetUp extends OpeningMocks {
        @BeforeEach
        void theMembersAreFilledByNow() {
            assertThat(signup.mailer()).isSameAs(mailer);
        }
    }

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class OpenedOnOneInstanceAndCleared extends OpeningMocks {
        @AfterEach
        @SuppressWarnings("UnnecessaryAssignment") // the next test must wait for its own mock
        void clear() {
            mailer = null;
        }
    }

    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    static class NotCleared extends OpeningMocks {}

    @Test
    void theMockOfAnEarlierTestIsNotUsedInSilence() {
        Outcome.of(NotCleared.class).assertRefused(Kind.INVALID, "mailer was assigned again", "set it to null");
    }

    static class Impatient extends OneTest {
        @Mock
        @Replaces
        Mailer mailer;

        @Inject
        Signup signup;

        @BeforeEach
        void openAndUse() throws Exception {
            MockitoAnnotations.openMocks(this).close();
            signup.mailer().send("hello");
        }
    }

    @Test
    void theMethodThatOpensTheMocksIsToldWhyItsMembersAreNull() {
        Outcome.of(Impatient.class)
                .assertRefused(Kind.INVALID, "Impatient.mailer had no value", "MockitoExtension")
                .hasCauseInstanceOf(NullPointerException.class);
    }
}
