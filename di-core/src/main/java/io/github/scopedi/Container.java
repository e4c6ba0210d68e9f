package io.github.scopedi;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Creates the objects of one scope when they are first needed, and closes them when the container is closed. An object
 * closes before the objects that it depends on. A container is thread-safe. Applications must not implement this interface.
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
     * Returns a builder, to which you add the definitions.
     *
     * @param widestFirst the scopes, from the longest-lived to the shortest-lived; if there are none, the scopes are
     *     {@link Scope#APP}, {@link Scope#REQUEST} and {@link Scope#SUB_REQUEST}
     */
    static ContainerBuilder builder(Scope... widestFirst) {
        return new ContainerBuilder(
                widestFirst.length == 0 ? List.of(Scope.APP, Scope.REQUEST, Scope.SUB_REQUEST) : List.of(widestFirst));
    }

    /**
     * Opens a <i>sub-container</i>, which is a container of the next narrower scope that is not lazy, and creates its eager
     * objects. If an eager object fails, the sub-container is closed again.
     *
     * @throws DIException {@code WRONG_SCOPE} if this container has the narrowest scope; {@code CLOSED} if this container is
     *     closing or shutting down
     */
    Container subContainer();

    /**
     * Works like {@link #subContainer()}, but runs {@code setup} before the eager objects are created. The setup is the place
     * to {@linkplain #supply(Ref, Object) supply} objects.
     */
    Container subContainer(Consumer<? super Container> setup);

    /**
     * Returns an object that runs work in a new request-scope container, and commits that work. The units have the session
     * and tenant of this container.
     */
    UnitOfWork unitOfWork();

    /**
     * Opens a container of a {@linkplain Binder#lazyScope lazy scope}, such as a tenant's. The new container is always opened
     * below the widest container, whichever container you call this method on. The method runs {@code setup}, which is the
     * place to supply objects, and then creates the eager objects.
     *
     * <p>A request that uses the new container counts as one of its sub-containers. So {@link #delete()} waits for the request,
     * and {@link #close()} closes the request first.
     *
     * @throws DIException {@code WRONG_SCOPE} if the scope is not lazy; {@code CLOSED} if the widest container is closing
     */
    Container open(Scope lazy, Consumer<? super Container> setup);

    /**
     * Builds and starts a <i>child</i>, which is a container of the same scope with more definitions. The child shares this
     * container's objects, cannot redefine them, and counts as one of this container's sub-containers.
     *
     * @param name the name by which {@link Binder#overrideChild} refers to the child
     * @throws DIException {@code CLOSED} if this container begins to close before the child has started
     */
    Container child(String name, DIModule... modules);

    /**
     * Gives this container the object for a {@link Def#supplied} definition of its scope.
     *
     * @return this container
     * @throws DIException {@code DUPLICATE} if the object has already been supplied
     */
    <T> Container supply(Ref<T> ref, T value);

    /** Works like {@link #supply(Ref, Object)}, but finds the definition by its type. */
    <T> Container supply(Class<T> type, T value);

    /**
     * Returns a resolver that also reaches the narrower scopes, through one hidden sub-container for each scope. The hidden
     * sub-containers create no eager objects and are not counted. They stay open until you call {@link #clean()} or this
     * container closes.
     */
    Resolver unscoped();

    /** Closes the hidden sub-containers of {@link #unscoped()}. The next use of that resolver opens new ones. */
    void clean();

    /**
     * Makes this container the one that {@linkplain Binder#allowNarrowerProviders providers of narrower objects} use on the
     * current thread, until the result is closed. Calls may be nested, and other threads do not inherit the container. Unless
     * narrower providers are allowed, this method has no effect on providers. The joining {@code DataSource} of
     * {@code di-jdbc} also uses the container that the thread has entered, and {@linkplain ContainerListener#entered listeners}
     * hear of every call.
     *
     * <pre>{@code
     * try (Container job = app.subContainer(); Container.Entered entered = job.enter()) {
     *     reports.send(); // a singleton, whose Provider<Connection> gives the job's connection
     * }
     * }</pre>
     */
    Entered enter();

    /** The result of {@link #enter()}. Closing it makes the thread leave the container. */
    interface Entered extends AutoCloseable {
        /** Leaves the container, which stays open. A second call does nothing. */
        @Override
        void close();
    }

    /**
     * Runs the {@link Def#onSuccess} actions of this container's own objects. The actions of an object run before those of
     * its dependencies, and an object that an action creates gets its turn too. Each action runs once, so a later call serves
     * only new objects. After the actions, every call commits the transactions of {@code di-jdbc} and {@code di-hibernate}.
     * A container that has failed or is {@linkplain #setRollbackOnly rollback-only} runs no actions and commits nothing.
     *
     * <p>If you open a container yourself and close it with uncommitted work, although it has not failed, a warning is logged.
     *
     * <p>While the actions run, a second call on another thread waits for them. So does closing the container, which closes
     * neither an object nor a sub-container under an action.
     *
     * @throws DIException {@code BUILD_FAILED} if an action or a commit throws. The cause is what was thrown, the remaining
     *     actions do not run, and the container has {@linkplain #fail failed}. {@code CLOSED} if the container has begun to close.
     */
    void succeed();

    /**
     * Marks this container as failed. When the container closes, it then runs the {@link Def#onFailure} actions of its own
     * objects, and of the sub-containers that it has to close. If this method is called again, the first cause is kept.
     */
    void fail(Throwable cause);

    /**
     * Undoes the uncommitted work of this request or unit of work, without failing it. Use this method to show a form again
     * with a message. From now on the request commits nothing and runs no {@link Def#onSuccess} action, and its
     * {@link Def#onFailure} actions run when it closes. The response is left alone, and nothing is logged.
     *
     * <p>A call on a request's sub-container marks the whole request.
     *
     * @throws DIException {@code WRONG_SCOPE} if this container has a wider scope than a request; {@code CLOSED} if the
     *     request has begun to close
     */
    void setRollbackOnly();

    /**
     * Adds a callback for work that must follow the commit, such as sending a mail. The callback belongs to the request or
     * unit of work, and runs with its {@link #afterClose} callbacks. It runs only if a {@link #succeed()} of the request
     * commits after this call. A later failure does not cancel the callback, because the data is stored by then.
     *
     * <p>A call on a request's sub-container also waits for the request's commit. The callback is dropped if the
     * sub-container fails before that commit, or if the sub-container has {@link Def#onSuccess} actions of its own and
     * closes without having run them.
     *
     * @throws DIException {@code WRONG_SCOPE} if this container has a wider scope than a request, as the container that is
     *     injected into a singleton has; {@code CLOSED} if this container has begun to close
     */
    void afterSuccess(Callback callback);

    /**
     * Adds a callback that runs once after this container's objects have closed, whether or not the container has failed.
     * A request then holds no connection, and the callback may start a {@link UnitOfWork}, unless the application's
     * container is closing.
     *
     * <p>Callbacks run in the order in which they were added. An exception stops no other callback, and is reported like
     * the exception of a closer.
     *
     * @throws DIException {@code CLOSED} if this container has begun to close, unless the caller is one of its closers or
     *     callbacks
     */
    void afterClose(Callback callback);

    /** Work that runs after a container's objects have closed. */
    @FunctionalInterface
    interface Callback {
        /** Does the work. */
        void run() throws Exception;
    }

    /**
     * Returns the cause with which this container first {@linkplain #fail failed}, also after the container has closed.
     */
    Optional<Throwable> failure();

    /**
     * Closes this container as soon as no sub-container is open. Until then, the container keeps working. The call that closes
     * the last sub-container also closes this container, and throws what this container's closers threw.
     */
    void delete();

    /**
     * Closes the sub-containers, and then this container's objects. The method waits for any sub-container that another thread
     * is closing. If this container has already begun to close, the method returns at once.
     *
     * <p>A closer of a sub-container may call this method, which then cannot wait for that sub-container. In that case, the call
     * that closes the last sub-container also closes this container's objects.
     *
     * @throws DIException {@code CLOSE_FAILED} with the failures of all closers, after every closer has run
     */
    void deleteWithSubContainers();

    /** Does the same as {@link #deleteWithSubContainers()}. */
    @Override
    void close();

    /**
     * Refuses new sub-containers, waits for the open sub-containers (those of children included), and then closes everything.
     * A {@linkplain UnitOfWork unit of work} counts as a sub-container, and the running requests may still start units.
     * The method does not wait for an idle container of a lazy scope. If this container has a lazy scope itself, it also refuses
     * the requests that have not found it yet. An interrupt ends the wait.
     *
     * @return whether all the sub-containers closed within {@code grace}
     */
    boolean shutdown(Duration grace);

    /**
     * Returns whether closing has begun. A {@link #delete()} that is still waiting for sub-containers does not count.
     */
    boolean isClosed();

    /** Returns this container's scope. */
    Scope scope();

    /**
     * Returns the text that identifies this container in logs, also after the container has closed. A unit of work has the
     * label given to {@link UnitOfWork#named}, and a sub-container has its parent's label.
     *
     * <p>The label of a web request is its method and its raw URI, such as {@code GET /shop/orders/7}. That label has no query
     * string, no path parameters, no control characters, and at most 200 characters. It is still text from a client, so
     * escape it in a page, and never use it as the tag of a metric.
     */
    Optional<String> label();

    /** Returns all the scopes, widest first. The lazy scopes come right after the widest scope. */
    List<Scope> scopes();

    /** Returns the container that opened this container. */
    Optional<Container> parent();

    /**
     * Returns how many sub-containers, children and containers of lazy scopes directly below this container have not
     * finished closing.
     */
    int openSubContainers();

    /**
     * Returns the definitions of all scopes in the order added, followed by those of the registry types that are in use.
     */
    List<Def<?>> definitions();

    /** Returns whether a definition of any scope has this name. */
    boolean defines(String name);

    /** Returns whether a definition of any scope, or the registry, provides an object for this handle or key. */
    boolean defines(Ref<?> ref);

    /**
     * Finds the faults in factories that {@code build()} cannot see, by creating every object. The objects of this container's
     * scope are created for real. Narrower objects are created in sub-containers, which are closed again. A failing factory is
     * tried only once. A definition that needs an object which has not been supplied is skipped, and one warning names
     * all such definitions.
     *
     * @throws DIException with all the faults in {@link DIException#problems()}
     */
    void verify();

    /**
     * Returns the dependencies that are known now. The dependencies of a factory are known once the factory has run.
     */
    DependencyGraph graph();
}
