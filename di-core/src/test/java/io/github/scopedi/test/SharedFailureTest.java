package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Factory;
import io.github.scopedi.Result;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Task;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A waiting thread shares the failure of an attempt that began while it waited, unless that attempt was interrupted. */
class SharedFailureTest {
    private static final Scope TENANT = new Scope("tenant");
    private static final int WAITERS = 50;

    private final AtomicInteger attempts = new AtomicInteger();
    private final Gate firstAttempt = new Gate();
    private final Gate secondAttempt = new Gate();

    private volatile Container app;
    private volatile Container tenant;

    /** Defines a pool whose first attempt fails at its gate, and whose attempts after the second succeed. */
    private void start(Scope scope, Factory<Object> second) {
        Def<Object> pool = Def.of(deps -> switch (attempts.incrementAndGet()) {
            case 1 -> {
                firstAttempt.pass();
                throw new IOException("attempt 1");
            }
            case 2 -> second.create(deps);
            default -> "a pool";
        });
        app = Container.builder()
                .lazyScope(TENANT, deps -> tenant)
                .add(pool.named("pool").in(scope))
                .add(Def.of(deps -> deps.get("pool")).named("connection").in(Scope.REQUEST))
                .add(Def.of(deps -> deps.get("pool")).named("report").in(Scope.REQUEST))
                .build();
        tenant = app.open(TENANT, none -> {});
    }

    private Object failAtTheSecondGate() throws Exception {
        secondAttempt.pass();
        throw new IOException("attempt 2");
    }

    private Task<Result<Object>> request(String name) {
        return new Task<>(() -> {
            try (Container request = app.subContainer()) {
                return request.tryGet(name);
            }
        });
    }

    /** Lets the first attempt fail once a request for each name is waiting for it, and returns those requests. */
    private List<Task<Result<Object>>> failTheFirstAttemptBefore(List<String> names) throws Exception {
        Task<Result<Object>> first = request("connection");
        firstAttempt.awaitReached();
        List<Task<Result<Object>>> waiters = names.stream().map(this::request).toList();
        waiters.forEach(Task::blocked);
        firstAttempt.open();
        assertThat(first.join().error()).hasRootCauseMessage("attempt 1");
        return waiters;
    }

    private static List<Result<Object>> results(List<Task<Result<Object>>> requests) throws Exception {
        List<Result<Object>> results = new ArrayList<>();
        for (Task<Result<Object>> request : requests) {
            results.add(request.join());
        }
        return results;
    }

    private void assertAllFailWithTheSecondAttempt(List<Task<Result<Object>>> waiters) throws Exception {
        List<Result<Object>> results = results(waiters);
        assertThat(attempts).hasValue(2);
        for (Result<Object> result : results) {
            assertThat(fails(BUILD_FAILED, result::value)).hasRootCauseMessage("attempt 2");
        }
    }

    static Stream<Scope> scopes() {
        return Stream.of(TENANT, Scope.APP);
    }

    @ParameterizedTest
    @MethodSource("scopes")
    void fiftyWaitingRequestsFailWithinTwoAttemptsAndTheNextRequestTriesAgain(Scope scope) throws Exception {
        start(scope, deps -> failAtTheSecondGate());
        List<Task<Result<Object>>> waiters = failTheFirstAttemptBefore(Collections.nCopies(WAITERS, "connection"));
        secondAttempt.awaitReached();
        waiters.forEach(Task::blocked);
        secondAttempt.open();

        assertAllFailWithTheSecondAttempt(waiters);
        assertThat(request("connection").join().value()).isEqualTo("a pool");
    }

    @Test
    void aWaiterSharesAFailureThatIsOverBeforeTheWaiterWakes() throws Exception {
        start(TENANT, deps -> {
            throw new IOException("attempt 2");
        });
        assertAllFailWithTheSecondAttempt(failTheFirstAttemptBefore(Collections.nCopies(WAITERS, "pool")));
    }

    @Test
    void eachWaiterIsToldItsOwnPathToTheFailure() throws Exception {
        start(Scope.APP, deps -> failAtTheSecondGate());
        List<Task<Result<Object>>> waiters = failTheFirstAttemptBefore(List.of("connection", "report", "pool"));
        secondAttempt.awaitReached();
        waiters.forEach(Task::blocked);
        secondAttempt.open();

        assertAllFailWithTheSecondAttempt(waiters);
        assertThat(results(waiters))
                .map(result -> String.join(" > ", result.error().path()))
                .containsExactly("\"connection\" > \"pool\"", "\"report\" > \"pool\"", "\"pool\"");
    }

    @Test
    void aRequestThatArrivesDuringTheSecondAttemptTriesForItself() throws Exception {
        start(TENANT, deps -> failAtTheSecondGate());
        List<Task<Result<Object>>> waiters = failTheFirstAttemptBefore(List.of("connection"));
        secondAttempt.awaitReached();
        Task<Result<Object>> late = request("connection").blocked();
        secondAttempt.open();

        assertThat(waiters.get(0).join().error()).hasRootCauseMessage("attempt 2");
        assertThat(late.join().value()).isEqualTo("a pool");
    }

    @Test
    void allWaitersGetTheObjectOfASecondAttemptThatSucceeds() throws Exception {
        start(TENANT, deps -> "the second pool");
        assertThat(results(failTheFirstAttemptBefore(Collections.nCopies(WAITERS, "connection"))))
                .map(Result::value)
                .containsOnly("the second pool");
        assertThat(attempts).hasValue(2);
    }

    /** A connection pool typically restores the interrupt flag and throws an exception of its own. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theFailureOfAnInterruptedAttemptIsNotShared(boolean restoresTheFlag) throws Exception {
        AtomicReference<Thread> attempting = new AtomicReference<>();
        start(TENANT, deps -> {
            attempting.set(Thread.currentThread());
            try {
                return failAtTheSecondGate();
            } catch (InterruptedException e) {
                if (restoresTheFlag) {
                    Thread.currentThread().interrupt();
                    throw new IOException("interrupted while connecting");
                }
                throw e;
            }
        });
        List<Task<Result<Object>>> waiters = failTheFirstAttemptBefore(Collections.nCopies(WAITERS, "connection"));
        secondAttempt.awaitReached();
        waiters.forEach(Task::blocked);
        attempting.get().interrupt();

        assertThat(results(waiters)).filteredOn(Result::isSuccess).hasSize(WAITERS - 1);
        assertThat(attempts).hasValue(3);
    }

    @Test
    void anAttemptWhoseInputOrOutputWasInterruptedIsNotShared() throws Exception {
        start(Scope.APP, deps -> {
            throw new InterruptedIOException();
        });
        assertThat(results(failTheFirstAttemptBefore(Collections.nCopies(5, "pool"))))
                .filteredOn(result -> result.toString().contains("BUILD_FAILED"))
                .hasSize(1);
        assertThat(attempts).hasValue(3);
    }

    @Test
    void aSocketsTimeOutIsSharedAlthoughItsExceptionExtendsThatOfAnInterrupt() throws Exception {
        start(Scope.APP, deps -> {
            throw new SocketTimeoutException("attempt 2");
        });
        assertAllFailWithTheSecondAttempt(failTheFirstAttemptBefore(Collections.nCopies(5, "pool")));
    }
}
