package io.github.scopedi.junit.test;

import static io.github.scopedi.junit.test.ShopModule.JOURNAL;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.junit.DITest;
import io.github.scopedi.junit.Replaces;
import io.github.scopedi.junit.test.ShopModule.Mailer;
import io.github.scopedi.junit.test.ShopModule.Signup;
import jakarta.inject.Inject;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Test classes share one application container, and each test has a request of its own. */
class SharedApplicationTest {
    @DITest(value = ShopModule.class, shared = true)
    abstract static class ShopTest {
        @Replaces
        static final Mailer MAILER = text -> "kept " + text;

        @Inject
        Signup signup;
    }

    static class Orders extends ShopTest {
        @RepeatedTest(2)
        void usesTheFake() {
            assertThat(signup.mailer()).isSameAs(MAILER);
        }
    }

    static class Invoices extends ShopTest {
        @Nested
        class Inner {
            @Test
            void commits(Container request) {
                request.succeed();
            }
        }
    }

    static class Failing extends ShopTest {
        @Test
        void fails() {
            throw new IllegalStateException("wrong total");
        }
    }

    @Test
    void theApplicationClosesOnceAfterTheRequestsOfAllClasses() {
        assertThat(Outcome.of(Orders.class, Invoices.class).assertPassed(3).journal())
                .containsExactly("request closed", "request closed", "committed", "request closed", "app closed");
    }

    @Test
    void aFailedTestFailsOnlyItsOwnRequest() {
        Outcome outcome = Outcome.of(Failing.class, Invoices.class);

        assertThat(outcome.failure()).hasMessage("wrong total");
        assertThat(outcome.journal())
                .containsExactly(
                        "request failed: wrong total", "request closed", "committed", "request closed", "app closed");
    }

    static class Uninjectable extends ShopTest {
        @Inject
        Runnable undefined;

        @Test
        void neverRuns() {
            JOURNAL.add("ran");
        }
    }

    @Test
    void aTestThatCannotBeInjectedLeavesTheApplicationOpen() {
        Outcome outcome = Outcome.of(Uninjectable.class, Invoices.class);

        assertThat(outcome.failure()).hasMessageContaining("Runnable");
        assertThat(outcome.journal())
                .doesNotContain("ran", "app failed")
                .endsWith("request closed", "committed", "request closed", "app closed");
    }

    @DITest(value = ShopModule.class, shared = true)
    static class WithTheRealMailer {
        @Test
        void usesTheOriginal(Container request) {
            assertThat(request.get(Mailer.class).send("text")).isEqualTo("real");
        }
    }

    static class Unshared extends OneTest {}

    @Test
    void aClassWithOtherReplacementsOrWithoutTheOptionGetsAnotherApplication() {
        assertThat(Outcome.of(Orders.class, WithTheRealMailer.class, Unshared.class)
                        .assertPassed(4)
                        .journal())
                .filteredOn("app closed"::equals)
                .hasSize(3);
    }

    static class ReplacingForOneTest extends ShopTest {
        @Replaces
        Mailer own = text -> "own";

        @Test
        void neverRuns() {
            JOURNAL.add("ran");
        }
    }

    @Test
    void aReplacementThatCouldDifferBetweenTestsIsRefused() {
        Outcome.of(ReplacingForOneTest.class)
                .assertRefused(Kind.INVALID, "ReplacingForOneTest.own is not static and final", "shared = true");
    }

    static final class Sessions implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.lazyScope(Scope.SESSION, deps -> {
                        throw new IllegalStateException("there is no request");
                    })
                    .add(Def.of(StringBuilder.class, deps -> new StringBuilder())
                            .in(Scope.SESSION)
                            .closeWith(cart -> JOURNAL.add("cart " + cart)));
        }
    }

    @DITest(
            value = {ShopModule.class, Sessions.class},
            shared = true)
    @Execution(ExecutionMode.CONCURRENT)
    static class Parallel {
        private static final CyclicBarrier BOTH_RUNNING = new CyclicBarrier(2);

        @RepeatedTest(2)
        void fillsACart(Container request) throws Exception {
            request.get(StringBuilder.class).append("book");
            BOTH_RUNNING.await(1, TimeUnit.MINUTES);
        }
    }

    @Test
    void parallelTestsShareTheApplicationButNotTheirSessions() {
        assertThat(Outcome.inParallel(Parallel.class).assertPassed(2).journal())
                .containsExactlyInAnyOrder("request closed", "request closed", "cart book", "cart book", "app closed")
                .endsWith("app closed");
    }
}
