package io.github.scopedi.spi;

/**
 * A transaction that a container commits at every {@code succeed()}. An {@code onSuccess} action runs only once, so it
 * would miss whatever is written after the first commit. A factory whose definition has {@link Tags#PARTICIPANT} passes its
 * participant to {@link Containers#enlist}.
 *
 * <p>Each {@code succeed()} first runs the pending {@code onSuccess} actions, then {@linkplain #prepare prepares} all
 * participants, and then {@linkplain #commit commits} them. The participant that was enlisted last comes first in each
 * step, so a session is committed before its connection. If a step throws, the container fails and commits no further
 * participant.
 *
 * <p>The container calls these methods on any thread, also while the application uses the transaction on another thread.
 * The result of {@code toString()} names the participant in messages.
 */
public interface Participant {
    /**
     * Returns whether work would be lost without another commit. After {@link #end}, returns whether that method has
     * discarded such work. This method must neither block nor throw.
     */
    boolean hasUncommittedWork();

    /** Returns whether a commit has stored work, or may have. This method must neither block nor throw. */
    boolean hasCommittedWork();

    /** Writes any buffered changes, and throws if the commit is certain to fail, as it is once work has been discarded. */
    void prepare() throws Exception;

    /**
     * Commits the work that has been done so far, and frees whatever is not needed until the next use.
     *
     * @param last whether the participant must also {@linkplain #end end} if the commit succeeds. No other thread may be
     *     able to use the transaction between the commit and the end.
     */
    void commit(boolean last) throws Exception;

    /** Undoes the uncommitted work after {@code setRollbackOnly()}. The container commits nothing from then on. */
    void markRollbackOnly();

    /** Takes the place of a commit after {@link #markRollbackOnly}, and frees what a commit would free. */
    default void release() {}

    /** Interrupts an operation that is running, because the container has failed. This method must not throw. */
    default void cancel() {}

    /**
     * Undoes the uncommitted work, frees all resources, and refuses any further use. The container calls this method at
     * the latest when it closes, after the objects that depend on the participant. A second call must do nothing.
     */
    void end() throws Exception;
}
