package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.junit.DITest;
import java.lang.reflect.Method;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/** A timeout on another thread gives up on a {@code @BeforeEach} method while the containers are still opening. */
class AbandonedSetUpTest {
    private static final CompletableFuture<Boolean> STARTING = new CompletableFuture<>();
    private static final CompletableFuture<Boolean> TEST_OVER = new CompletableFuture<>();
    private static final CompletableFuture<Throwable> SET_UP_THREW = new CompletableFuture<>();

    static final class Slow implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.onStart(app -> {
                STARTING.complete(true);
                TEST_OVER.get(1, TimeUnit.MINUTES);
            });
        }
    }

    /** Does what JUnit's timeout does, without a clock. */
    static final class GivingUp implements InvocationInterceptor {
        @Override
        public void interceptBeforeEachMethod(
                Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
                throws Exception {
            new Thread(() -> SET_UP_THREW.complete(catchThrowable(invocation::proceed))).start();
            STARTING.get(1, TimeUnit.MINUTES);
            throw new IllegalStateException("gave up");
        }
    }

    @ExtendWith(GivingUp.class)
    @DITest({ShopModule.class, Slow.class})
    static class Abandoned {
        @BeforeEach
        void setUp() {
            ShopModule.JOURNAL.add("set up");
        }

        @Test
        void isNotReached() {
            throw new AssertionError("reached");
        }
    }

    @Test
    void containersThatOpenAfterTheTestsEndCloseAtOnce() throws Exception {
        assertThat(Outcome.of(Abandoned.class).failure()).hasMessage("gave up");
        TEST_OVER.complete(true);

        assertThat(SET_UP_THREW.get(1, TimeUnit.MINUTES)).hasMessageContaining("did not open");
        assertThat(ShopModule.JOURNAL)
                .endsWith("request closed", "app failed", "app closed")
                .doesNotContain("set up");
    }
}
