package io.github.scopedi;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Runs work in a request-scope container of its own, and so in a transaction of its own. Use a unit of work for a
 * scheduled job, a queue consumer, a parallel task, a retry, or a write that must be stored although the current request
 * fails.
 *
 * <pre>{@code
 * unitOfWork.run(unit -> unit.get(Invoices.class).sendOverdue());
 * }</pre>
 *
 * <p>Each run opens a new container, {@linkplain Container#enter enters} it and runs the work. If the work returns, the
 * container {@linkplain Container#succeed succeeds}, and if the work throws, the container {@linkplain Container#fail
 * fails}. The container is then closed. A unit shares no request-scoped object with its caller, has no
 * {@code HttpServletRequest}, and creates no eager objects.
 *
 * <p>Inject a {@code UnitOfWork} into an object of any scope, or call {@link Container#unitOfWork()}. The container that
 * it comes from decides which session, tenant or other {@linkplain Binder#lazyScope lazy scope} its units have:
 *
 * <ul>
 *   <li>The units of a request use the request's containers of those scopes. If the request has not needed such a
 *       container yet, the request's finder is run, which is possible only while the request is open.
 *   <li>The units of a session or tenant use that session or tenant, and cannot start after it has closed. A closer or
 *       callback of the session may still run a unit that needs none of the session's objects.
 *   <li>For any other lazy scope, and so for every lazy scope if the {@code UnitOfWork} is a singleton's, a unit runs the
 *       finder itself. The finder then sees the objects given to {@link #with}.
 * </ul>
 *
 * <p>A {@code UnitOfWork} is immutable and thread-safe. Applications must not implement this interface.
 */
public interface UnitOfWork {
    /**
     * Returns a copy that supplies an object to each of its units. A later object for the same definition replaces an
     * earlier object. If a test has {@linkplain Binder#override(Ref, Def) overridden} the definition, the override wins.
     *
     * @param supplied a {@link Def#supplied} definition of the request scope
     */
    <T> UnitOfWork with(Ref<T> supplied, T value);

    /** Works like {@link #with(Ref, Object)}, but finds the definition by its type. */
    <T> UnitOfWork with(Class<T> supplied, T value);

    /** Returns a copy whose units have this {@linkplain Container#label() label}, which names them in the log. */
    UnitOfWork named(String label);

    /** Works like {@link #call} for work that has no result. */
    <E extends Exception> void run(Task<E> task) throws E;

    /**
     * Runs work on the current thread, commits it, and returns its result. After {@link Container#setRollbackOnly()}, this
     * method commits nothing and returns normally.
     *
     * @throws E the work's own exception, unchanged. Any failure of a closer or callback is added as suppressed.
     * @throws DIException {@code BUILD_FAILED} if the commit fails; {@code CANCELLED} if the work returns although its
     *     container has failed; {@code CLOSE_FAILED} if a closer or callback fails after the work has been stored;
     *     {@code CLOSED} if the application is closed, or is shutting down and the caller is not a request, a unit or a
     *     callback; {@code WRONG_SCOPE} if a scope that is not lazy lies between this object's container and the requests
     */
    <T extends @Nullable Object, E extends Exception> T call(Work<T, E> work) throws E;

    /**
     * Has an executor run the work as {@link #call} would. The container is opened before this method returns, so the
     * unit keeps its session and tenant open, and a stopping application waits for the unit.
     *
     * <p>The future completes after the container has closed. A failure is also logged, so you need not look at the
     * future. Cancelling the future fails the unit, unless its commit has begun, and does not interrupt the thread. A time-out
     * of the future keeps a unit from starting, but does not stop a unit that is running.
     *
     * <p>Use an executor that either runs a task or throws. If an executor discards the task silently, the unit stays open
     * until the task has been garbage collected, and is then logged as failed.
     *
     * @throws java.util.concurrent.RejectedExecutionException if the executor refuses the task
     * @throws DIException {@code CLOSED} as for {@link #call}
     */
    <T extends @Nullable Object> CompletableFuture<T> submit(Executor executor, Work<T, ?> work);

    /** Work without a result. */
    @FunctionalInterface
    interface Task<E extends Exception> {
        /** Does the work with the objects of the unit's container. */
        void run(Container unit) throws E;
    }

    /** Work with a result. */
    @FunctionalInterface
    interface Work<T extends @Nullable Object, E extends Exception> {
        /** Does the work with the objects of the unit's container. */
        T call(Container unit) throws E;
    }
}
