package io.github.scopedi.internal.runtime;

import io.github.scopedi.Resolver;
import io.github.scopedi.internal.errors.TransactionErrors;
import io.github.scopedi.internal.support.Failures;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.spi.Participant;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Participant}s of one container, newest first.
 *
 * <p>A worker thread may enlist a participant while another thread ends the transactions. Both threads take this
 * object's lock. So either the ending thread finds the new participant, or the worker sees that the transactions have
 * ended and ends the participant itself.
 */
final class Participants {
    /** One cell of the list. The container closes the cell like a resource that was given to {@code manage}. */
    @SuppressWarnings("try") // the container restores the interrupt flag after an InterruptedException
    static final class Enlistment implements AutoCloseable {
        final Participant participant;
        private final ScopeContainer container;

        /** Set before the enlistment joins the list. */
        private @Nullable Enlistment older;

        private volatile boolean marked;

        Enlistment(Participant participant, ScopeContainer container) {
            this.participant = participant;
            this.container = container;
        }

        void prepare() throws Exception {
            if (container.rollbackCause() == null) {
                participant.prepare();
            }
        }

        /**
         * Commits the participant, unless the request is marked rollback-only. The mark is read for each participant,
         * because the commit of a newer participant may call {@code setRollbackOnly()}.
         */
        void commit(boolean last) throws Exception {
            if (Completion.rollbackMarkOf(container) == null) {
                participant.commit(last);
                return;
            }
            if (!marked) {
                markRollbackOnly(); // the thread that has set the mark has not come to this participant yet
            }
            if (last) {
                participant.end();
            } else {
                participant.release();
            }
        }

        void markRollbackOnly() {
            participant.markRollbackOnly();
            marked = true;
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

        /**
         * Returns the name for the listeners. The name may become a meter's tag, so it comes from the class and not
         * from {@code toString()}, which may differ each time.
         */
        String name() {
            return Types.stableName(participant.getClass());
        }

        @Override
        public String toString() {
            return participant.toString();
        }
    }

    private interface Step {
        void run(Enlistment enlistment) throws Exception;
    }

    private volatile @Nullable Enlistment newest;
    private boolean ended;

    /**
     * Whether the last commit is running. This flag is separate from {@link #ended}, because an error page may need a
     * connection after the last commit has failed.
     */
    private boolean inLastCommit;

    /** Implements {@link io.github.scopedi.spi.Containers#enlist}. */
    static void enlist(ScopeContainer container, Resolver deps, Participant participant) throws Exception {
        // The call of manage comes first, so that the participant is ended even if the container has closed while the
        // factory was running.
        Enlistment enlistment = deps.manage(new Enlistment(participant, container));
        Completion completion = container.requireStore(null).completion();
        if (completion == null || completion.participants == null) {
            throw TransactionErrors.notTagged().exception();
        }
        if (!completion.participants.add(enlistment)) {
            participant.end();
        } else if (Completion.rollbackMarkOf(container) != null) {
            enlistment.markRollbackOnly();
        }
    }

    /** Adds an enlistment to the list. Returns false instead if the transactions have ended, or are ending. */
    private synchronized boolean add(Enlistment enlistment) {
        if (ended || inLastCommit) {
            return false;
        }
        enlistment.older = newest;
        newest = enlistment;
        return true;
    }

    private synchronized @Nullable Enlistment markEnded() {
        ended = true;
        return newest;
    }

    private synchronized @Nullable Enlistment setInLastCommit(boolean running) {
        inLastCommit = running;
        return newest;
    }

    /**
     * Prepares every participant, including the participants that are enlisted meanwhile, unless the work is to be
     * rolled back.
     */
    void prepare(ScopeContainer container) {
        Enlistment prepared = null;
        for (Enlistment first = newest; first != prepared; first = newest) {
            forEach(first, prepared, container, Enlistment::prepare);
            prepared = first;
        }
    }

    /** Commits every participant, or releases every participant if the request is marked rollback-only. */
    void commit(ScopeContainer container, boolean last) {
        if (!last) {
            forEach(newest, null, container, enlistment -> enlistment.commit(false));
            return;
        }
        try {
            forEach(setInLastCommit(true), null, container, enlistment -> enlistment.commit(true));
            markEnded();
        } finally {
            setInLastCommit(false);
        }
    }

    private static void forEach(
            @Nullable Enlistment first, @Nullable Enlistment end, ScopeContainer container, Step step) {
        for (Enlistment next = first; next != null && next != end; next = next.older) {
            container.requireUsable(); // an onSuccess action may have closed the container
            try {
                step.run(next);
            } catch (Throwable thrown) {
                container.fail(thrown);
                throw TransactionErrors.commitThrew(next.participant.toString(), thrown);
            }
        }
    }

    void markRollbackOnly() {
        for (Enlistment next = newest; next != null; next = next.older) {
            next.markRollbackOnly();
        }
    }

    void cancel() {
        for (Enlistment next = newest; next != null; next = next.older) {
            next.participant.cancel();
        }
    }

    /** Ends all participants without a commit, although the container stays open. */
    void end(ScopeContainer container, Failures failures) {
        for (Enlistment next = markEnded(); next != null; next = next.older) {
            Throwable thrown = failures.attemptEnd(next.toString(), next.participant::end);
            if (thrown != null) {
                container.reportCloseFailure(next::name, thrown);
            }
        }
    }

    boolean isEmpty() {
        return newest == null;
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
