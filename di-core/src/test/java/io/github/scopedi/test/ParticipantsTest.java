package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.Scope.REQUEST;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static io.github.scopedi.test.RecordingParticipant.participant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.spi.CommittedWork;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Tags;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Task;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

/** The transactions that an integration enlists, and the mark for failures that follow a commit. */
class ParticipantsTest extends TransactionFixture {
    private final Def<RecordingParticipant> session = participant("session", log, "database");
    private final Def<RecordingParticipant> archive = participant("archive", log);
    private final Container app =
            start(session, archive, resource("repository", log, "database").in(REQUEST));
    private final Container request = app.subContainer();

    @Test
    void everySucceedRunsTheActionsThenPreparesAllAndThenCommitsAllNewestFirst() {
        List<String> commit = List.of("prepare session", "prepare database", "commit session", "commit database");
        request.get(order);
        request.get(session);

        request.succeed();
        assertThat(log.remove(0)).isEqualTo("commit order");
        assertThat(log).isEqualTo(commit);
        log.clear();
        request.succeed();

        assertThat(log).isEqualTo(commit);
    }

    @Test
    void aParticipantEndsAfterTheObjectsThatDependOnIt() {
        request.get("repository");

        request.close();

        assertThat(log).containsExactly("close repository", "end database");
    }

    @Test
    void aFailedPrepareCommitsNoParticipantAndFailsTheContainer() {
        request.get(session);
        request.get(database).failIn("prepare", failure);

        assertThat(fails(BUILD_FAILED, request::succeed))
                .hasMessageContaining("the transaction of database")
                .cause()
                .isSameAs(failure);
        request.succeed();

        assertThat(request.failure()).containsSame(failure);
        assertThat(log).containsExactly("prepare session", "prepare database", "cancel session", "cancel database");
    }

    @Test
    void aFailedCommitCommitsNoFurtherParticipant() {
        request.get(session).failIn("commit", failure);

        fails(BUILD_FAILED, request::succeed);

        assertThat(log).noneMatch(entry -> entry.startsWith("commit"));
    }

    @Test
    void anErrorInACommitIsThrownAsItIsAndAnInterruptIsKept() {
        LinkageError error = new LinkageError();
        request.get(database).during("commit", () -> {
            throw error;
        });
        Container interrupted = app.subContainer();
        interrupted.get(database).failIn("commit", new InterruptedException());

        assertThatThrownBy(request::succeed).isSameAs(error);
        fails(BUILD_FAILED, interrupted::succeed);

        assertThat(Thread.interrupted()).isTrue();
        assertThat(request.failure()).containsSame(error);
    }

    @Test
    void aParticipantThatAFlushEnlistsIsPreparedBeforeAnyCommit() {
        request.get(database).during("prepare", () -> request.get(archive));

        request.succeed();

        assertThat(log).containsExactly("prepare database", "prepare archive", "commit archive", "commit database");
    }

    @Test
    void whatTheActionOfAFlushedObjectWritesIsPreparedBeforeAnyCommit() {
        Def<Container> outbox = Def.<Container>of(Resolver::container)
                .named("outbox")
                .in(REQUEST)
                .onSuccess(container -> container.get(database).failIn("prepare", failure));
        Container other = start(archive, outbox).subContainer();
        other.get(database);
        other.get(archive).write().during("prepare", () -> other.get(outbox));

        fails(BUILD_FAILED, other::succeed);

        assertThat(log).doesNotContain("commit archive");
    }

    @Test
    void onlyTheFirstFailureCancelsAndItDoesNotWaitForTheCommit() throws Exception {
        Gate gate = new Gate();
        request.get(session).during("prepare", gate::pass);
        Task<Object> commit = new Task<>(Executors.callable(request::succeed));
        gate.awaitReached();

        request.fail(failure);
        request.fail(new IllegalStateException());
        gate.open();
        commit.join();

        assertThat(log).containsExactly("prepare session", "cancel session", "cancel database");
    }

    @Test
    void aFailureDoesNotSplitACommitThatHasBegun() {
        request.get(session).during("commit", () -> request.fail(failure));
        request.afterSuccess(note("mail"));

        request.succeed();
        request.close();

        assertThat(log).containsSubsequence("commit session", "commit database", "mail");
    }

    @Test
    void closingWaitsForACommit() throws Exception {
        Gate gate = new Gate();
        request.get(database).during("commit", gate::pass);
        Task<Object> commit = new Task<>(Executors.callable(request::succeed));
        gate.awaitReached();

        Task<Object> closing = new Task<>(Executors.callable(request::close)).blockedOrDone();
        gate.open();
        commit.join();
        closing.join();

        assertThat(log).containsExactly("prepare database", "commit database", "end database");
    }

    @Test
    void aParticipantThatAWorkerEnlistsDuringTheLastCommitEndsAtOnce() {
        app.unitOfWork()
                .run(unit -> unit.get(database).during("commit", () -> new Task<>(() -> unit.get(archive)).join()));

        assertThat(log).containsExactly("prepare database", "end archive", "last commit database");
    }

    @Test
    void anErrorPageMayEnlistAParticipantAfterTheLastCommitHasFailed() {
        request.get(database).failIn("commit", failure);

        fails(BUILD_FAILED, () -> ServletSupport.succeedLast(request));

        assertThat(request.get(archive).hasEnded()).isFalse();
    }

    @Test
    void aLastCommitThatFailsDoesNotUndoTheEndOfTheTransactions() {
        request.get(database).during("commit", () -> {
            new Task<>(Executors.callable(() -> ServletSupport.endTransactions(request))).join();
            throw failure;
        });

        fails(BUILD_FAILED, () -> ServletSupport.succeedLast(request));

        assertThat(request.get(archive).hasEnded()).isTrue();
    }

    @Test
    void aParticipantEndsIfItsContainerHasClosedUnderItsFactory() {
        Def<Object> closing = Def.of(deps -> {
                    deps.container().close();
                    Containers.enlist(deps, new RecordingParticipant("late", log));
                    return new Object();
                })
                .in(REQUEST)
                .tagged(Tags.PARTICIPANT);

        fails(CLOSED, () -> start(closing).subContainer().get(closing));

        assertThat(log).containsExactly("end late");
    }

    @Test
    void aParticipantWithoutTheTagIsRefusedAndStillEnds() {
        Def<Object> untagged = Def.of(deps -> {
            Containers.enlist(deps, new RecordingParticipant("untagged", log));
            return new Object();
        });

        try (Container plain = builder(untagged).build()) {
            fails(INVALID, () -> plain.get(untagged));
        }

        assertThat(log).containsExactly("end untagged");
    }

    @Test
    void aChildMayBringTheOnlyParticipant() {
        Container child = builder().build().child("store", binder -> binder.add(database));

        child.unitOfWork().run(unit -> unit.get(database));

        assertThat(log).containsExactly("prepare database", "last commit database");
    }

    private boolean isFailureMarkedAfter(UnitOfWork.Task<RuntimeException> work) {
        return CommittedWork.isMarked(catchThrowable(() -> app.unitOfWork().run(unit -> {
            work.run(unit);
            unit.succeed();
            unit.get(archive).write();
            throw new IOException();
        })));
    }

    @Test
    void aUnitsExceptionIsMarkedExactlyIfSomethingWasCommitted() {
        assertThat(isFailureMarkedAfter(unit -> unit.get(database).write())).isTrue();
        assertThat(isFailureMarkedAfter(unit -> unit.get(order))).isTrue();
        assertThat(isFailureMarkedAfter(unit -> unit.afterSuccess(note("mail"))))
                .isTrue();

        assertThat(isFailureMarkedAfter(unit -> unit.get(database))).isFalse();
        assertThat(isFailureMarkedAfter(unit -> unit.afterClose(note("audit")))).isFalse();
    }

    @Test
    void aFailedCommitIsMarkedOnlyIfAnotherDatabaseHasCommitted() {
        for (boolean failsSecond : List.of(true, false)) {
            DIException thrown = fails(
                    BUILD_FAILED,
                    () -> app.unitOfWork().run(unit -> {
                        RecordingParticipant second = unit.get(database).write();
                        RecordingParticipant first = unit.get(archive).write();
                        (failsSecond ? second : first).failIn("commit", new IOException());
                    }));

            assertThat(CommittedWork.isMarked(thrown)).isEqualTo(failsSecond);
        }
    }

    @Test
    void theExceptionsOfACallbackAndOfAUnitsCloserAreMarkedAfterACommit() {
        request.get(database).write();
        request.afterClose(this::throwFailure);
        request.succeed();

        fails(CLOSE_FAILED, request::close);
        DIException ofCloser = fails(
                CLOSE_FAILED,
                () -> app.unitOfWork().run(unit -> {
                    unit.get(database).write();
                    unit.manage(() -> {
                        throw new IOException();
                    });
                }));

        assertThat(List.of(failure, ofCloser)).allMatch(CommittedWork::isMarked);
    }

    @Test
    void aSubContainersSucceedCommitsNothingOfTheRequest() {
        Container sub = request.subContainer();
        sub.get(database).write();
        sub.afterSuccess(note("mail"));

        sub.succeed();
        sub.fail(failure);

        assertThat(log).isEmpty();
        assertThat(CommittedWork.isMarked(failure)).isFalse();
    }

    @Test
    void anApplicationWithoutParticipantsMarksNothing() {
        try (Container plain = builder(order).build().subContainer()) {
            plain.get(order);
            plain.succeed();
            plain.fail(failure);
        }

        assertThat(failure).hasNoSuppressedExceptions();
    }

    @Test
    void markIfAnyMarksOnceAndOnlyBetweenTheCommitAndTheClosing() {
        IOException afterClosing = new IOException();
        request.get(database).write();
        CommittedWork.markIfAny(request, failure);
        assertThat(failure).hasNoSuppressedExceptions();

        request.succeed();
        CommittedWork.markIfAny(request, failure);
        request.fail(failure);
        request.close();
        CommittedWork.markIfAny(request, afterClosing);

        assertThat(failure.getSuppressed()).singleElement().isInstanceOf(CommittedWork.class);
        assertThat(afterClosing).hasNoSuppressedExceptions();
    }

    @Test
    void aFailureThatAcceptsNoSuppressedExceptionIsMarkedInItsCause() {
        @SuppressWarnings("serial")
        Exception bare = new Exception("bare", failure, false, false) {};
        failure.initCause(bare);
        assertThat(CommittedWork.isMarked(bare))
                .as("a cycle of causes ends the search")
                .isFalse();

        CommittedWork.mark(bare);

        assertThat(failure.getSuppressed()).hasSize(1);
        assertThat(CommittedWork.isMarked(bare)).isTrue();
    }
}
