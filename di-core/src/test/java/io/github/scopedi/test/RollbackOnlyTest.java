package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.Scope.REQUEST;
import static io.github.scopedi.Scope.SESSION;
import static io.github.scopedi.Scope.SUB_REQUEST;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.RecordingParticipant.participant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

/** {@code setRollbackOnly()}. */
class RollbackOnlyTest extends TransactionFixture {
    private final Def<Resource> step = withActions("step").in(SUB_REQUEST);
    private final Def<RecordingParticipant> session = participant("session", log, "database");
    private final Def<RecordingParticipant> batch = participant("batch", log).in(SUB_REQUEST);
    private final Container app = start(step, session, batch);
    private final Container request = app.subContainer();

    @Test
    void theRequestCommitsNothingAndRunsItsFailureActionsWithoutFailingOrLogging() {
        request.get(order);
        request.afterSuccess(note("mail"));
        request.afterClose(note("audit"));

        request.setRollbackOnly();
        request.succeed();
        assertThat(log).isEmpty();
        request.close();

        assertThat(log).containsExactly("roll back order", "close order", "audit");
        assertThat(request.failure()).isEmpty();
        assertThat(logger.lines).isEmpty();
    }

    @Test
    void aFailureActionGetsACauseThatNamesTheMarkUnlessTheRequestAlsoFails() {
        List<Throwable> causes = new ArrayList<>();
        Def<Object> watcher = Def.of(deps -> new Object()).in(REQUEST).onFailure((object, cause) -> causes.add(cause));
        UnitOfWork units = builder(watcher).build().unitOfWork();

        units.run(unit -> {
            unit.setRollbackOnly();
            unit.get(watcher);
        });
        assertThatThrownBy(() -> units.run(unit -> {
                    unit.get(watcher);
                    unit.setRollbackOnly();
                    throw failure;
                }))
                .isSameAs(failure);

        assertThat(causes.get(0)).hasMessageContaining("setRollbackOnly()");
        assertThat(causes.get(1)).isSameAs(failure);
    }

    @Test
    void whatAnEarlierSucceedCommittedStaysCommittedAndKeepsItsCallback() {
        request.get(order);
        request.afterSuccess(note("earned"));
        request.succeed();
        request.afterSuccess(note("not earned"));

        request.setRollbackOnly();
        request.succeed();
        request.close();

        assertThat(log).containsExactly("commit order", "close order", "earned");
    }

    @Test
    void aUnitReturnsNormallyAndEndsItsParticipants() {
        String page = app.unitOfWork().call(unit -> {
            unit.get(database).write();
            unit.setRollbackOnly();
            return "form";
        });

        assertThat(page).isEqualTo("form");
        assertThat(log).containsExactly("mark database", "end database");
        assertThat(logger.lines).isEmpty();
    }

    @Test
    void participantsAreToldAtOnceOrWhenTheyEnlistAndAreReleasedInsteadOfCommitted() {
        request.get(database).write();

        request.setRollbackOnly();
        assertThat(log).containsExactly("mark database");
        request.get(session);
        assertThat(log).endsWith("mark session");
        request.succeed();

        assertThat(log).containsExactly("mark database", "mark session", "release session", "release database");
    }

    @Test
    void aCallOnASubContainerMarksTheRequestAndAllItsSubContainers() {
        Container sibling = request.subContainer();
        sibling.get(step);
        sibling.get(batch).write();
        request.get(order);

        request.subContainer().setRollbackOnly();
        assertThat(log).containsExactly("mark batch");
        sibling.succeed();
        request.succeed();
        request.close();

        assertThat(log)
                .containsExactly(
                        "mark batch",
                        "release batch",
                        "end batch",
                        "roll back step",
                        "close step",
                        "roll back order",
                        "close order");
        assertThat(logger.lines).isEmpty();
    }

    @Test
    void aWiderContainerAndAClosedRequestRefuseTheMark() {
        Container withSessions =
                builder().lazyScope(SESSION, Resolver::container).build();
        request.close();

        fails(WRONG_SCOPE, app::setRollbackOnly);
        fails(WRONG_SCOPE, withSessions.open(SESSION, none -> {})::setRollbackOnly);
        fails(CLOSED, request::setRollbackOnly);
    }

    @Test
    void aCloserIsTooLateForTheMark() {
        request.manage(request::setRollbackOnly);

        assertThat(fails(CLOSE_FAILED, request::close).getCause()).hasMessageStartingWith("CLOSED");
    }

    @Test
    void aMarkFromASuccessActionStopsTheRemainingActions() {
        Def<Container> veto =
                Def.<Container>of(Resolver::container).named("veto").in(REQUEST).onSuccess(Container::setRollbackOnly);

        start(veto).unitOfWork().run(unit -> {
            unit.get(order);
            unit.get(veto);
        });

        assertThat(log).containsExactly("roll back order", "close order");
    }

    @Test
    void aMarkFromAFlushPreparesNoFurtherParticipant() {
        request.get(session).during("prepare", request::setRollbackOnly);

        request.succeed();

        assertThat(log)
                .containsExactly(
                        "prepare session", "mark session", "mark database", "release session", "release database");
    }

    @Test
    void aMarkFromACommitCommitsNoFurtherParticipantAndEarnsNoCallback() {
        request.get(session).during("commit", request::setRollbackOnly);
        request.afterSuccess(note("mail"));

        request.succeed();
        request.close();

        assertThat(log).contains("release database").doesNotContain("commit database", "mail");
    }

    private void markWhileAnotherThreadCommits(Container committing, RecordingParticipant participant)
            throws Exception {
        Gate gate = new Gate();
        participant.during("commit", gate::pass);
        Task<Object> commit = new Task<>(Executors.callable(committing::succeed));
        gate.awaitReached();

        Task<Object> mark = new Task<>(Executors.callable(request::setRollbackOnly)).blockedOrDone();
        gate.open();
        commit.join();
        mark.join();
    }

    @Test
    void theMarkWaitsForACommitOnAnotherThread() throws Exception {
        markWhileAnotherThreadCommits(request, request.get(session));

        assertThat(log).endsWith("commit session", "commit database", "mark session", "mark database");
    }

    @Test
    void theMarkWaitsForACommitOfASubContainer() throws Exception {
        Container sub = request.subContainer();

        markWhileAnotherThreadCommits(sub, sub.get(batch));

        assertThat(log).containsExactly("prepare batch", "commit batch", "mark batch");
    }
}
