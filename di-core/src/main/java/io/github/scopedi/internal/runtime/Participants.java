package io.github.scopedi.internal.runtime;

import io.github.scopedi.Resolver;
import io.github.scopedi.internal.errors.TransactionErrors;
import io.github.scopedi.internal.support.Failures;
import io.github.scopedi.spi.Participant;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Participant}s of one container, newest first.
 *
 * <p>The monitor orders a worker that enlists a participant against the thread that ends the transactions. Either that
 * thread finds the new participant, or the worker learns of the end and ends the participant itself.
 */
final class Participants {
    /** One cell of the list. The container closes it like a resource that was given to {@code manage}. */
    @SuppressWarnings("try") // the container keeps the interrupt of an InterruptedException
    private static final class Enlistment implements AutoCloseable {
        final Participant participant;
        private final ScopeContainer container;

        /** Set before the enlistment joins the list. */
        private @Nullable Enlistment older;

        Enlistment(Participant participant, ScopeContainer container) {
            this.participant = participant;
            this.container = container;
        }

        @Override
        public void close() throws Exception {
            try {
                participant.end();
            } finally {
                if (container.warnsOfUncommittedWork() && participant.hasUncommittedWork()) {
                    container.warnOfUncommittedWork(participant.toString());
                }
            }
        }
    }

    private interface Step {
        void run(Participant participant) throws Exception;
    }

    private volatile @Nullable Enlistment newest;
    private boolean ended;

    /** Implements {@link io.github.scopedi.spi.Containers#enlist}. */
    static void enlist(ScopeContainer container, Resolver deps, Participant participant) throws Exception {
        Completion completion = container.requireStore(null).completion();
        if (completion == null || completion.participants == null) {
            throw TransactionErrors.notTagged().exception();
        }
        if (!completion.participants.add(deps.manage(new Enlistment(participant, container)))) {
            participant.end();
        } else if (Completion.rollbackMarkOf(container) != null) {
            participant.markRollbackOnly();
        }
    }

    /** Returns false if the transactions have ended. */
    private synchronized boolean add(Enlistment enlistment) {
        if (!ended) {
            enlistment.older = newest;
            newest = enlistment;
        }
        return !ended;
    }

    private synchronized @Nullable Enlistment setEnded(boolean now) {
        ended = now;
        return newest;
    }

    /** Prepares every participant, including those that are enlisted meanwhile. */
    void prepare(ScopeContainer container) {
        Enlistment prepared = null;
        for (Enlistment first = newest; first != prepared; first = newest) {
            forEach(first, prepared, container, Participant::prepare);
            prepared = first;
        }
    }

    void commit(ScopeContainer container, boolean last) {
        if (!last) {
            forEach(newest, null, container, participant -> participant.commit(false));
            return;
        }
        boolean hadEnded;
        Enlistment first;
        synchronized (this) {
            hadEnded = ended;
            first = setEnded(true);
        }
        try {
            forEach(first, null, container, participant -> participant.commit(true));
        } catch (RuntimeException | Error e) {
            setEnded(hadEnded); // an error page may still need a connection
            throw e;
        }
    }

    /** Takes the place of {@link #commit} in a container that is marked rollback-only. */
    void release(ScopeContainer container, boolean last) {
        forEach(last ? setEnded(true) : newest, null, container, last ? Participant::end : Participant::release);
    }

    private static void forEach(
            @Nullable Enlistment first, @Nullable Enlistment end, ScopeContainer container, Step step) {
        for (Enlistment next = first; next != null && next != end; next = next.older) {
            container.requireUsable(); // an onSuccess action may have closed the container
            try {
                step.run(next.participant);
            } catch (Throwable thrown) {
                container.fail(thrown);
                throw TransactionErrors.commitThrew(next.participant.toString(), thrown);
            }
        }
    }

    void markRollbackOnly() {
        for (Enlistment next = newest; next != null; next = next.older) {
            next.participant.markRollbackOnly();
        }
    }

    void cancel() {
        for (Enlistment next = newest; next != null; next = next.older) {
            next.participant.cancel();
        }
    }

    /** Ends all participants without a commit, although the container stays open. */
    void end(Failures failures) {
        for (Enlistment next = setEnded(true); next != null; next = next.older) {
            failures.attemptEnd(next.participant.toString(), next.participant::end);
        }
    }

    boolean haveUncommittedWork() {
        Enlistment next = newest;
        while (next != null && !next.participant.hasUncommittedWork()) {
            next = next.older;
        }
        return next != null;
    }

    boolean haveCommittedWork() {
        Enlistment next = newest;
        while (next != null && !next.participant.hasCommittedWork()) {
            next = next.older;
        }
        return next != null;
    }
}
