package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.Scope.SUB_REQUEST;
import static io.github.scopedi.test.Fixtures.assertCollected;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

/** {@code afterSuccess} and {@code afterClose}. */
class CallbacksTest extends TransactionFixture {
    private final Def<Resource> step = withActions("step").in(SUB_REQUEST);
    private final Container app = start(step);
    private final Container request = app.subContainer();

    @Test
    void callbacksRunOnceInTheOrderAddedAfterTheObjectsHaveClosed() {
        request.afterSuccess(note("first"));
        request.get(order);
        request.afterClose(note("second"));
        request.afterSuccess(note("third"));

        request.succeed();
        request.succeed();
        request.close();
        request.close();

        assertThat(log).containsExactly("commit order", "close order", "first", "second", "third");
        assertThat(logger.lines).isEmpty();
    }

    @Test
    void bothCallbacksWorkInAnApplicationThatHasNothingToCommit() {
        try (Container plain = builder().build().subContainer()) {
            plain.afterSuccess(note("mail"));
            plain.afterClose(note("audit"));
            plain.succeed();
        }

        assertThat(log).containsExactly("mail", "audit");
    }

    @Test
    void afterSuccessNeedsASucceedThatFollowsItAndIsOtherwiseWarnedOfOnce() {
        request.afterSuccess(note("early"));
        request.succeed();
        request.afterSuccess(note("late"));
        request.afterSuccess(note("later"));

        request.close();

        assertThat(log).containsExactly("early");
        assertThat(logger.lines).singleElement().asString().contains("afterSuccess");
    }

    @Test
    void aFailedContainerRunsOnlyAfterCloseAndLogsNothing() {
        request.afterSuccess(note("mail"));
        request.afterClose(note("audit"));

        request.fail(failure);
        request.succeed();
        request.close();

        assertThat(log).containsExactly("audit");
        assertThat(logger.lines).isEmpty();
    }

    @Test
    void aFailureAfterTheCommitDoesNotCancelAfterSuccess() {
        request.afterSuccess(note("mail"));
        request.succeed();

        request.fail(failure);
        request.close();

        assertThat(log).containsExactly("mail");
    }

    @Test
    void aFailureBeforeTheFirstParticipantCommitsCancelsAfterSuccess() {
        request.afterSuccess(note("mail"));
        request.get(database).during("prepare", () -> request.fail(failure));

        request.succeed();
        request.close();

        assertThat(log).containsExactly("prepare database", "cancel database", "end database");
    }

    @Test
    void aCallbackThatAFlushAddsIsCoveredByTheSameCommit() {
        request.get(database).during("prepare", () -> request.afterSuccess(note("mail")));

        request.succeed();
        request.close();

        assertThat(log).endsWith("mail");
    }

    @Test
    void aCallbackThatAWorkerAddsDuringTheCommitWaitsForTheNextCommit() throws Exception {
        Gate gate = new Gate();
        request.get(database).during("commit", gate::pass);
        Task<Object> commit = new Task<>(Executors.callable(request::succeed));
        gate.awaitReached();

        request.afterSuccess(note("mail"));
        gate.open();
        commit.join();
        request.close();

        assertThat(log).doesNotContain("mail");
        assertThat(logger.lines).hasSize(1);
    }

    @Test
    void aCallbackThatComesAfterTheLastCommitOfAUnitIsWarnedOf() {
        app.unitOfWork().run(unit -> unit.get(database).during("commit", () -> unit.afterSuccess(note("mail"))));

        assertThat(log).doesNotContain("mail");
        assertThat(logger.lines).singleElement().asString().contains("afterSuccess");
    }

    @Test
    void aCallbackThatComesAfterTheLastCommitOfAWebRequestWithNothingToCommitIsWarnedOf() {
        try (Container web = builder().build().subContainer(Containers::allowUncommittedWork)) {
            ServletSupport.succeedLast(web);
            web.afterSuccess(note("mail"));
        }

        assertThat(log).isEmpty();
        assertThat(logger.lines).singleElement().asString().contains("afterSuccess");
    }

    @Test
    void anExceptionStopsNoOtherCallbackAndIsReportedLikeAClosers() {
        request.afterSuccess(this::throwFailure);
        request.afterClose(note("audit"));
        request.succeed();

        assertThat(fails(CLOSE_FAILED, request::close)).cause().isSameAs(failure);

        assertThat(log).containsExactly("audit");
        assertThat(request.failure()).isEmpty();
        assertThat(app.openSubContainers()).isZero();
    }

    @Test
    void anErrorIsRethrownAfterTheOtherCallbacks() {
        LinkageError error = new LinkageError();
        request.afterClose(() -> {
            throw error;
        });
        request.afterClose(note("audit"));

        assertThatThrownBy(request::close).isSameAs(error);

        assertThat(log).containsExactly("audit");
    }

    @Test
    void aCallbackRunsAfterACloserHasFailedAndAfterASetupHasFailed() {
        request.afterClose(note("after closer"));
        request.manage(this::throwFailure);

        fails(CLOSE_FAILED, request::close);
        fails(
                NOT_FOUND,
                () -> app.subContainer(sub -> {
                    sub.afterClose(note("after setup"));
                    sub.get("missing");
                }));

        assertThat(log).containsExactly("after closer", "after setup");
    }

    @Test
    void aCallbackRunsWithoutTheInterruptWhichTheThreadGetsBack() {
        request.afterClose(() -> log.add("interrupted " + Thread.currentThread().isInterrupted()));

        Thread.currentThread().interrupt();
        request.close();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(log).containsExactly("interrupted false");
    }

    @Test
    void aCloserOrCallbackMayAddAfterCloseButNotAfterSuccess() {
        request.manage(() -> request.afterClose(() -> {
            request.afterClose(note("second"));
            fails(CLOSED, () -> request.afterSuccess(note("mail")));
            log.add("first");
        }));

        request.close();

        assertThat(log).containsExactly("first", "second");
        fails(CLOSED, () -> request.afterClose(note("late")));
        fails(CLOSED, () -> request.afterSuccess(note("late")));
    }

    @Test
    void anotherThreadCannotAddACallbackToAClosingContainer() {
        request.manage(() -> new Task<>(() -> fails(CLOSED, () -> request.afterClose(note("late")))).join());

        request.close();

        assertThat(log).isEmpty();
    }

    @Test
    void aCallbackCannotGetTheClosedObjectsButMayRunAUnit() {
        request.get(database).write();
        request.afterClose(() -> {
            fails(CLOSED, () -> request.get(order));
            request.unitOfWork().run(unit -> unit.get(database).write());
        });

        request.fail(failure);
        request.close();

        assertThat(log).containsExactly("cancel database", "end database", "prepare database", "last commit database");
    }

    @Test
    void aShutdownWaitsForARunningCallback() throws Exception {
        Gate gate = new Gate();
        request.afterClose(gate::pass);
        request.afterClose(() -> request.unitOfWork().run(unit -> unit.get(order)));
        Task<Object> closing = new Task<>(Executors.callable(request::close));
        gate.awaitReached();
        Task<Boolean> shutdown = beginShutdown(app);

        gate.open();
        closing.join();

        assertThat(shutdown.join()).isTrue();
        assertThat(log).containsExactly("commit order", "close order");
    }

    @Test
    void aClosedContainerKeepsNoCallback() {
        Container.Callback callback = note("audit");
        WeakReference<Object> reference = new WeakReference<>(callback);
        request.afterClose(callback);
        callback = null;

        request.close();

        assertCollected(reference);
    }

    @Test
    void theApplicationsContainerRefusesAfterSuccessAndWarnsOnceOfManyAfterCloseCallbacks() {
        fails(WRONG_SCOPE, () -> app.afterSuccess(note("mail")));
        for (int i = 1; i <= 250; i++) {
            request.afterClose(() -> {});
            app.afterClose(note("stopped"));
            assertThat(logger.lines).hasSize(i < 100 ? 0 : 1);
        }

        app.close();

        assertThat(log).hasSize(250);
    }

    @RequestScoped
    record CurrentRequest(Container container) {}

    @Singleton
    record Mailer(Provider<CurrentRequest> current) {}

    @Test
    void aSingletonReachesTheCurrentRequestThroughAProvider() {
        Container wired = builder(Def.wired(CurrentRequest.class), Def.wired(Mailer.class))
                .allowNarrowerProviders()
                .build();
        Mailer mailer = wired.get(Mailer.class);

        wired.unitOfWork().run(unit -> mailer.current().get().container().afterSuccess(note("mail")));

        assertThat(log).containsExactly("mail");
    }

    @Test
    void aSubContainersAfterSuccessWaitsForTheRequestAndItsAfterCloseDoesNot() {
        request.afterSuccess(note("first mail"));
        try (Container sub = request.subContainer()) {
            sub.afterSuccess(note("second mail"));
            sub.afterClose(note("sub closed"));
        }
        request.get(order);

        request.succeed();
        request.close();

        assertThat(log).containsExactly("sub closed", "commit order", "close order", "first mail", "second mail");
        assertThat(logger.lines).isEmpty();
    }

    @Test
    void aSubContainersOwnSucceedSendsNoMailForARequestThatIsRolledBack() {
        try (Container sub = request.subContainer()) {
            sub.afterSuccess(note("mail"));
            sub.succeed();
        }

        request.fail(failure);
        request.close();

        assertThat(log).isEmpty();
    }

    @Test
    void aSubContainerThatFailsDropsItsCallbackOnlyBeforeTheRequestsCommit() {
        Container early = request.subContainer();
        Container late = request.subContainer();
        early.afterSuccess(note("early"));
        late.afterSuccess(note("late"));

        early.fail(failure);
        request.succeed();
        request.fail(failure);
        request.close();

        assertThat(late.failure()).isPresent();
        assertThat(log).containsExactly("late");
    }

    @Test
    void aSubContainerWithActionsOfItsOwnHasToRunThem() {
        for (String name : List.of("committed", "forgotten")) {
            try (Container sub = request.subContainer()) {
                sub.get(step);
                sub.afterSuccess(note(name));
                if (name.equals("committed")) {
                    sub.succeed();
                }
            }
        }

        request.succeed();
        request.close();

        assertThat(log).containsExactly("commit step", "close step", "close step", "committed");
        assertThat(logger.lines).singleElement().asString().contains("\"step\"");
    }

    @Test
    void verifyLeavesNoCallbackInTheRequestThatItVerifies() {
        Def<Object> mailing = Def.of(deps -> {
                    deps.container().afterSuccess(note("mail"));
                    return new Object();
                })
                .in(SUB_REQUEST);

        builder(mailing).build().unitOfWork().run(Container::verify);

        assertThat(log).isEmpty();
        assertThat(logger.lines).isEmpty();
    }
}
