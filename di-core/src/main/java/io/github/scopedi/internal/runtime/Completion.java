package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener.Outcome;
import io.github.scopedi.DIException;
import io.github.scopedi.internal.Fields;
import io.github.scopedi.internal.errors.TransactionErrors;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.support.Failures;
import io.github.scopedi.spi.CommittedWork;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether the work of one container is committed. {@link #commit} has the steps of one {@code succeed()}: run
 * the {@link SuccessActions}, prepare and commit the {@link Participants}, and tell the {@link Callbacks} which
 * callbacks are now due.
 *
 * <p>The <i>turn</i> works like a lock: only one thread has it at a time. Both {@code succeed()} and
 * {@code setRollbackOnly()} take the turn. So a commit on one thread comes wholly before or wholly after another thread
 * sets the rollback-only <i>mark</i>. {@code fail} does not wait for the turn, because a time-out has to cancel a
 * statement for which the commit may be waiting. A failure therefore stops a commit only until the first participant
 * begins to commit.
 *
 * <p>A container that has nothing to commit and no listeners has no {@code Completion}, until a callback is added or
 * {@code setRollbackOnly()} is called.
 */
final class Completion implements CloseWaits.Awaited {
    private static final VarHandle RUNNER = Fields.find(Completion.class, "runner", Thread.class);
    private static final VarHandle CALLBACKS = Fields.find(Completion.class, "callbacks", Callbacks.class);

    /** Null if no definition has an {@code onSuccess} action. */
    final @Nullable SuccessActions actions;

    /** Null if no definition is tagged as a participant. */
    final @Nullable Participants participants;

    private volatile @Nullable Callbacks callbacks;

    /** The thread that has the turn. */
    private volatile @Nullable Thread runner;

    /**
     * The exception that the {@code onFailure} actions receive after {@code setRollbackOnly()}, and null before that
     * call. Only a request has this mark.
     */
    private volatile @Nullable DIException rollbackMark;

    Completion(Plan plan) {
        this.actions = plan.hasSuccessActions ? new SuccessActions() : null;
        this.participants = plan.hasParticipants ? new Participants() : null;
    }

    /** Returns the completion of a container, or null if the container has none or has closed. */
    static @Nullable Completion of(ScopeContainer container) {
        Store store = container.store();
        return store == null ? null : store.completion();
    }

    // Committing

    /**
     * Implements {@link Container#succeed()}. Returns false if nothing was committed because the container has failed,
     * or because a running commit is waiting for this thread. A rollback that {@code setRollbackOnly()} has asked for
     * does not make the result false.
     *
     * @param last whether the participants end with this commit
     */
    static boolean succeed(ScopeContainer container, boolean last) {
        Store store = container.store();
        Completion completion = store == null ? null : store.completion();
        if (store == null || completion == null || container.failedWith() != null) {
            requireOpenOrFailed(container);
            if (last) {
                container.noteLastCommit();
            }
            return container.failedWith() == null;
        }
        if (!completion.takeTurn()) {
            return false;
        }
        boolean completed = false;
        Throwable thrown = null;
        try {
            requireOpenOrFailed(container);
            Container.Entered entered = completion.hasWorkToCommit(store) ? container.enterListeners() : null;
            try (entered) {
                completed = completion.commit(container, store, last);
            }
        } catch (RuntimeException | Error e) {
            thrown = e;
        } finally {
            completion.runner = null;
        }
        closeIfDeleted(container, thrown);
        return completed;
    }

    private boolean commit(ScopeContainer container, Store store, boolean last) {
        runActions(container, store);
        if (participants != null) {
            // Preparing may flush an ORM session, whose listeners may create objects. The onSuccess actions of those
            // objects may write again, so the two steps repeat.
            do {
                participants.prepare(container);
            } while (runActions(container, store));
        }
        if (container.failedWith() != null) {
            return false;
        }
        // The callbacks are counted before the commit. A worker thread may write a row and add its callback just after
        // the commit, and that callback is not due, because its row is not committed.
        Callbacks waiting = callbacks;
        int earned = waiting == null ? 0 : waiting.count();
        if (participants != null) {
            participants.commit(container, last);
        }
        if (waiting != null && rollbackMarkOf(container) == null) {
            waiting.earn(earned);
        }
        if (last) {
            container.noteLastCommit();
        }
        return true;
    }

    private boolean hasWorkToCommit(Store store) {
        return (actions != null || participants != null) && store.newest() != null;
    }

    /** Returns whether any action has run. */
    private boolean runActions(ScopeContainer container, Store store) {
        return actions != null && actions.runPending(container, store);
    }

    private static void requireOpenOrFailed(ScopeContainer container) {
        if (container.failedWith() == null) {
            container.requireOpen(null);
        }
    }

    /**
     * Closes a deleted container whose last sub-container was closed by an {@code onSuccess} action, because the
     * container could not close during the commit. Then throws what the commit or the closing has thrown.
     */
    private static void closeIfDeleted(ScopeContainer container, @Nullable Throwable thrownByActions) {
        Failures failures = new Failures();
        Closing.resumeIfIdle(container, failures);
        if (thrownByActions != null) {
            throw failures.suppressIn(thrownByActions);
        }
        failures.throwIfAny();
    }

    /**
     * Waits for the turn and takes it. Returns false without the turn if the running commit is on this thread or is
     * waiting for this thread.
     */
    private boolean takeTurn() {
        while (!RUNNER.compareAndSet(this, (Thread) null, Thread.currentThread())) {
            if (!CloseWaits.await(this)) {
                return false;
            }
        }
        return true;
    }

    /** Returns the outcome of a container whose objects have closed. */
    static Outcome outcomeOf(ScopeContainer container, Store store) {
        if (container.failedWith() != null) {
            return Outcome.FAILED;
        }
        Completion completion = store.completion();
        boolean uncommitted =
                rollbackMarkOf(container) != null || (completion != null && completion.hasUncommittedWork(store));
        return uncommitted ? Outcome.UNCOMMITTED : Outcome.SUCCEEDED;
    }

    private boolean hasUncommittedWork(Store store) {
        return (actions != null && actions.areOutstanding(store))
                || (participants != null && participants.haveUncommittedWork());
    }

    // Rolling back

    /** Implements {@link Container#setRollbackOnly()}. */
    static void setRollbackOnly(ScopeContainer container) {
        ScopeContainer request = container.requireRequest("setRollbackOnly()");
        Completion completion = request.requireStore(null).requireCompletion(request.plan());
        completion.inTurn(() -> {
            if (completion.rollbackMark == null) {
                request.requireOpen(null);
                completion.rollbackMark = TransactionErrors.rollbackOnly().exception();
            }
            completion.markParticipants();
        });
        markParticipantsBelow(request);
    }

    /**
     * Marks the participants of all sub-containers as rollback-only. This method also waits for the commits that are
     * running in the sub-containers, so that no such commit ends after {@code setRollbackOnly()} has returned.
     */
    private static void markParticipantsBelow(ScopeContainer container) {
        for (SubContainers.Member sub : container.members()) {
            Completion completion = of(sub.container);
            if (completion != null) {
                completion.inTurn(completion::markParticipants);
            }
            markParticipantsBelow(sub.container);
        }
    }

    private void markParticipants() {
        if (participants != null) {
            participants.markRollbackOnly();
        }
    }

    /**
     * Runs a step with the turn, so that no other thread commits or closes the container's objects meanwhile. If this
     * method is called from inside a commit, the step runs at once, in the middle of that commit.
     */
    void inTurn(Runnable step) {
        boolean hasTurn = takeTurn();
        try {
            step.run();
        } finally {
            if (hasTurn) {
                runner = null;
            }
        }
    }

    /** Returns the mark of the container's request, or null if {@code setRollbackOnly()} has not been called. */
    static @Nullable DIException rollbackMarkOf(ScopeContainer container) {
        ScopeContainer request = container.request();
        Completion completion = request == null ? null : of(request);
        return completion == null ? null : completion.rollbackMark;
    }

    /** Handles a call of {@code fail}. The first failure cancels whatever the participants are running. */
    void failed(Throwable cause, boolean isFirst) {
        markIfCommitted(cause);
        if (isFirst && participants != null) {
            participants.cancel();
        }
    }

    /**
     * Marks a failure with {@link CommittedWork} if some work has already been committed, because that work must not be
     * repeated. Only the modules that enlist participants read the mark, so it is added only if the application has
     * participants.
     */
    void markIfCommitted(Throwable failure) {
        Callbacks added = callbacks;
        if (participants != null
                && (participants.haveCommittedWork()
                        || (actions != null && actions.haveAnyCompleted())
                        || (added != null && added.areAnyEarned()))) {
            CommittedWork.mark(failure);
        }
    }

    // Callbacks

    /**
     * Returns whether a sub-container, whose objects have closed, needed a commit of its own, so that the request's
     * commit does not cover its work. That is so if the sub-container still had uncommitted work of its own, or if the
     * code that opened the sub-container decides about its outcome.
     */
    boolean neededOwnCommit(ScopeContainer sub) {
        return sub.allowsUncommittedWork() || hasUncommittedWork(sub.requireStore(null));
    }

    static boolean hasCallbacks(ScopeContainer container) {
        Completion completion = of(container);
        return completion != null && completion.callbacks != null;
    }

    @Nullable
    Callbacks callbacks() {
        return callbacks;
    }

    Callbacks requireCallbacks(ScopeContainer container) {
        if (callbacks == null) {
            CALLBACKS.compareAndSet(this, (Callbacks) null, new Callbacks(container));
        }
        return requireNonNull(callbacks);
    }

    // The turn

    static boolean isCommittingOnThisThread(ScopeContainer container) {
        Completion completion = of(container);
        return completion != null && completion.runner == Thread.currentThread();
    }

    @Override
    public boolean hasEnded() {
        return runner == null;
    }

    @Override
    public @Nullable Thread workingThread() {
        return runner;
    }

    @Override
    public List<CloseWaits.Awaited> endsAfter() {
        return List.of();
    }
}
