package io.github.scopedi;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Makes the objects of one scope on first use, and closes them, dependents first, when it is closed. It is thread-safe,
 * and not for users to implement.
 *
 * <pre>{@code
 * try (Container app = Container.builder().add(pool, connection).build()) {
 *     try (Container request = app.subContainer()) {
 *         request.get(connection).prepareStatement("...");
 *     } // returns the connection
 * } // closes the pool
 * }</pre>
 */
public interface Container extends Resolver, AutoCloseable {
    /**
     * Starts describing a container.
     *
     * @param widestFirst the scopes; none means {@link Scope#APP}, {@link Scope#REQUEST} and {@link Scope#SUB_REQUEST}
     */
    static ContainerBuilder builder(Scope... widestFirst) {
        return new ContainerBuilder(
                widestFirst.length == 0 ? List.of(Scope.APP, Scope.REQUEST, Scope.SUB_REQUEST) : List.of(widestFirst));
    }

    /**
     * Opens a container of the next scope that is not lazy, and makes its eager objects. If one fails, it is closed again.
     *
     * @throws DIException {@code WRONG_SCOPE} if this is the last scope; {@code CLOSED} if this container is closing or
     *     shutting down
     */
    Container subContainer();

    /** As {@link #subContainer()}, running {@code setup} before the eager objects are made: the place to supply. */
    Container subContainer(Consumer<? super Container> setup);

    /**
     * Opens a container of a {@linkplain Binder#lazyScope lazy scope} below the widest one, whichever is asked. It runs
     * {@code setup}, the place to supply, and makes the eager objects. Each request that holds it counts as a sub-container of it, so
     * {@link #delete()} waits for those, and {@link #close()} closes them first.
     *
     * @throws DIException {@code WRONG_SCOPE} if the scope is not lazy; {@code CLOSED} if the widest container is closing
     */
    Container open(Scope lazy, Consumer<? super Container> setup);

    /**
     * Builds and starts a container of this same scope with more definitions. It shares this container's objects,
     * cannot redefine them, and counts as one of its sub-containers.
     *
     * @param name what {@link Binder#overrideChild} calls it
     */
    Container child(String name, DIModule... modules);

    /**
     * Gives this container the object of a {@link Def#supplied} definition of its scope.
     *
     * @return this container
     * @throws DIException {@code DUPLICATE} the second time
     */
    <T> Container supply(Ref<T> ref, T value);

    /** As {@link #supply(Ref, Object)}, by type. */
    <T> Container supply(Class<T> type, T value);

    /**
     * Returns a resolver that also reaches narrower scopes, through one hidden sub-container for each. Those make no
     * eager objects, are not counted, and last until {@link #clean()} or this container's end.
     */
    Resolver unscoped();

    /** Closes the hidden sub-containers of {@link #unscoped()}. Its next use opens new ones. */
    void clean();

    /**
     * Makes this the container that {@linkplain Binder#allowNarrowerProviders providers of narrower objects} ask on this
     * thread, until the result is closed. Entries nest, and no other thread inherits one. Without that switch it does
     * nothing.
     *
     * <pre>{@code
     * try (Container job = app.subContainer(); Container.Entered entered = job.enter()) {
     *     reports.send(); // a singleton, whose Provider<Connection> gives the job's connection
     * }
     * }</pre>
     */
    Entered enter();

    /** A thread's stay in a container. */
    interface Entered extends AutoCloseable {
        /** Ends the stay, and leaves the container open. A second call does nothing. */
        @Override
        void close();
    }

    /**
     * Runs the {@link Def#onSuccess} actions of this container's own objects, dependents first, also of those that an action
     * makes. Each runs once, so a later call serves only the objects that are new. A failed container runs none. Closing, and
     * a call on another thread, wait for the actions that are running.
     *
     * @throws DIException {@code BUILD_FAILED}, whose cause is what an action threw; the rest do not run, and the container
     *     has {@linkplain #fail failed}. {@code CLOSED} if it has begun to close.
     */
    void succeed();

    /**
     * Marks this container as failed, so that closing runs {@link Def#onFailure} actions: its own objects', and those of
     * the sub-containers that it closes. The first cause stays.
     */
    void fail(Throwable cause);

    /** Returns the cause that this container was first {@linkplain #fail marked} with, also after it has closed. */
    Optional<Throwable> failure();

    /**
     * Closes this container once no sub-container is open. Until then it keeps working, and the call that closes the
     * last of them also closes this one and throws its failures.
     */
    void delete();

    /**
     * Closes the sub-containers, waiting for any that another thread is closing, and then this container's objects. If
     * this container has already begun to close, it returns at once. Called by a closer that it would have to wait for,
     * it leaves its objects to the call that closes the last sub-container.
     *
     * @throws DIException {@code CLOSE_FAILED}, after every closer has run, with all their failures
     */
    void deleteWithSubContainers();

    /** The same as {@link #deleteWithSubContainers()}. */
    @Override
    void close();

    /**
     * Refuses new sub-containers, waits for the open ones (those of children too), and closes everything. An idle
     * container of a lazy scope is not waited for. An interrupt ends the wait.
     *
     * @return whether they all ended within {@code grace}
     */
    boolean shutdown(Duration grace);

    /** Returns whether closing has begun. A {@link #delete()} that still waits for sub-containers does not count. */
    boolean isClosed();

    /** Returns this container's scope. */
    Scope scope();

    /** Returns all scopes, widest first. The lazy ones follow the widest. */
    List<Scope> scopes();

    /** Returns the container that opened this one. */
    Optional<Container> parent();

    /** Returns how many sub-containers, children and containers of lazy scopes below this one have not finished closing. */
    int openSubContainers();

    /** Returns the definitions of all scopes in the order added, with those of the registry types in use. */
    List<Def<?>> definitions();

    /** Returns whether a definition of any scope has this name. */
    boolean defines(String name);

    /** Returns whether a definition of any scope, or the registry, answers to this handle or key. */
    boolean defines(Ref<?> ref);

    /**
     * Finds the faults that {@code build()} cannot see in lambdas, by making every object: those of this scope for real,
     * narrower ones in sub-containers that it closes again. It tries a failing factory once, and logs what it skips for
     * want of a supplied object.
     *
     * @throws DIException with all the faults in {@link DIException#problems()}
     */
    void verify();

    /** Returns the dependencies known now. A lambda's are known once it has run. */
    DependencyGraph graph();
}
