package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.github.scopedi.Container;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.junit.DITest;
import io.github.scopedi.junit.Replaces;
import io.github.scopedi.junit.test.ShopModule.Mailer;
import io.github.scopedi.junit.test.ShopModule.Signup;
import io.github.scopedi.junit.test.ShopModule.Till;
import io.github.scopedi.junit.test.ShopModule.Transaction;
import jakarta.inject.Inject;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.extension.TestWatcher;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

class ParallelTest {
    @DITest(ShopModule.class)
    @Execution(ExecutionMode.CONCURRENT)
    static class Together {
        private static final CyclicBarrier BOTH = new CyclicBarrier(2);

        @Replaces
        Mailer mailer = text -> text + this;

        @Inject
        Signup signup;

        @Inject
        Till till;

        @RepeatedTest(2)
        void meets() throws Exception {
            BOTH.await(1, TimeUnit.MINUTES);
            assertThat(signup.mailer()).isSameAs(mailer);
            assertThat(till.transaction().get()).isSameAs(signup.transaction());
        }
    }

    @Test
    void testsThatOverlapKeepTheirOwnObjects() {
        assertThat(Outcome.inParallel(Together.class).assertPassed(2).journal())
                .containsExactlyInAnyOrder("request closed", "request closed", "app closed", "app closed");
    }

    @DITest(ShopModule.class)
    @Execution(ExecutionMode.CONCURRENT)
    static class Dynamic {
        @Inject
        Transaction transaction;

        @Inject
        Till till;

        @TestFactory
        Stream<DynamicTest> meet() {
            CyclicBarrier both = new CyclicBarrier(2);
            return Stream.of("one", "two")
                    .map(name -> dynamicTest(name, () -> {
                        both.await(1, TimeUnit.MINUTES);
                        assertThat(till.transaction().get()).isSameAs(transaction);
                    }));
        }
    }

    @Test
    void dynamicTestsOnSeveralThreadsShareTheirFactorysRequest() {
        assertThat(Outcome.inParallel(Dynamic.class).assertPassed(2).journal())
                .containsExactly("request closed", "app closed");
    }

    @DITest(ShopModule.class)
    @Execution(ExecutionMode.CONCURRENT)
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    static class Shared {
        private final CountDownLatch refused = new CountDownLatch(1);

        @RegisterExtension
        final TestWatcher watcher = new TestWatcher() {
            @Override
            public void testFailed(ExtensionContext context, Throwable cause) {
                refused.countDown();
            }
        };

        @Inject
        Signup signup;

        @RepeatedTest(2)
        @Execution(ExecutionMode.CONCURRENT)
        void outlastsTheOther(Container request) throws InterruptedException {
            assertThat(refused.await(1, TimeUnit.MINUTES)).isTrue();
            assertThat(signup).isSameAs(request.get(Signup.class));
        }
    }

    @Test
    void twoTestsAtOnceOnOneInstanceAreRefused() {
        Outcome.inParallel(Shared.class).assertRefused(Kind.INVALID, "one instance of Shared", "PER_METHOD");
    }
}
