package io.github.scopedi;

import java.time.Duration;

/**
 * Hears what the containers of an application do. Use a listener for logging, tracing and metrics, and add it with
 * {@link Binder#listen}. Every method does nothing by default.
 *
 * <p>A listener is called on the thread that does the work, so it must be thread-safe and should be quick. The container
 * holds no lock during a call, but the caller may: a write to a response can cause a commit, and {@code di-jdbc} reports a
 * connection while no other thread can use it. So a listener must not wait for another thread that works for the same
 * container. Whatever a listener throws is logged as a warning, and has no other effect. A listener does not hear
 * of the hidden containers that {@link Container#verify()} and {@link Container#unscoped()} open.
 *
 * <p>The <i>name</i> of an object is its definition's {@link Def#name()}, or else that definition's {@code toString()}. For a
 * resource that was given to {@link Resolver#manage}, the name is the simple name of the resource's class. For a
 * resource that is a lambda, that is the class in which the lambda was written. The transaction of an integration
 * is named by its class too.
 *
 * <p>A factory that is still running when its container closes causes events after {@link #closed}.
 */
public interface ContainerListener {
    /**
     * Is called when a container has been opened, before its setup and its eager objects. Exactly one call of {@link #closed}
     * follows. For a {@linkplain UnitOfWork#submit submitted unit of work}, the call comes on the thread that submits it.
     */
    default void opened(Container container) {}

    /**
     * Is called when a thread begins to work for a container: in {@link Container#enter()}, and before the container's eager
     * objects, success actions and closers. The filter enters a request for each dispatch, and a unit of work enters its
     * container. Calls may be nested, and several threads may be in one container.
     *
     * @return an object that is closed once when the thread leaves, which may be after the container has closed
     */
    default Container.Entered entered(Container container) {
        return () -> {};
    }

    /**
     * Is called when an object has been created and started. Values, supplied objects and absent objects are not created.
     *
     * @param owner the container that owns the object
     * @param took the time in the factory or constructor, {@code @PostConstruct} and {@link Def#onInit}, without the time
     *     spent on the object's dependencies
     */
    default void created(Container owner, Def<?> definition, Duration took) {}

    /**
     * Is called when creating an object has failed. If a dependency has failed, this method is called for the dependency
     * first, and then for each object that was waiting for the dependency.
     *
     * @param cause what the application's code has thrown, or else the container's own {@link DIException}
     */
    default void creationFailed(Container owner, Def<?> definition, Throwable cause) {}

    /**
     * Is called when a container gets an object that it will have to close. Exactly one call of {@link #released} follows. A
     * connection of {@code di-jdbc} is reported each time it is borrowed from the pool.
     */
    default void holding(Container owner, String name) {}

    /** Is called after an object's closer has finished, whether or not the closer has thrown. */
    default void released(Container owner, String name) {}

    /** Is called for each exception of a closer, a {@code @PreDestroy} method, an {@code onFailure} action or a callback. */
    default void closeFailed(Container owner, String name, Throwable cause) {}

    /**
     * Is called after a container's objects have closed and its callbacks have run. The call for a sub-container comes before
     * the call for its parent.
     */
    default void closed(Container container, Outcome outcome) {}

    /** How the work of a container has ended. */
    enum Outcome {
        /** The container has not failed, and has left no work uncommitted. */
        SUCCEEDED,

        /** The container has a {@linkplain Container#failure() failure}. */
        FAILED,

        /**
         * The container has not failed, but it is {@linkplain Container#setRollbackOnly rollback-only}, or has closed with a
         * success action or a transaction still pending.
         */
        UNCOMMITTED
    }
}
