package io.github.scopedi.spi;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.runtime.SpiSupport;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The operations on a {@link Container} that only integrations need. */
public final class Containers {
    private Containers() {}

    /**
     * Returns whether a container can provide the objects of a scope. A container reaches its own scope and every wider
     * scope, and a request also reaches every lazy scope. The result is false for a scope that the container was not
     * built with.
     */
    public static boolean reaches(Container container, Scope scope) {
        return SpiSupport.reaches(container, requireNonNull(scope, "scope"));
    }

    /**
     * Works like {@link Container#subContainer(Consumer)}, and has the new container ask {@code supplier} for a supplied
     * object when that object is first needed. Such an object counts as supplied from the start, so
     * {@link Container#supply} refuses a second object for its definition with {@code DUPLICATE}.
     *
     * <p>If {@code parent} is a wrapper, this method calls the wrapper's {@code subContainer}. The supplier is then
     * asked about every definition as soon as {@code setup} has run.
     */
    public static Container openWithLateSupply(
            Container parent, LateSupplier supplier, Consumer<? super Container> setup) {
        return SpiSupport.openWithLateSupply(
                requireNonNull(parent, "parent"), requireNonNull(supplier, "supplier"), requireNonNull(setup, "setup"));
    }

    /**
     * Opens a request that belongs to no session, tenant or other {@linkplain io.github.scopedi.Binder#lazyScope lazy
     * scope}, such as the request of a test. The request runs no finder. When the request first needs an object of a lazy
     * scope, it opens a container of that scope for itself alone, and that container closes with the request.
     *
     * <p>In all other respects this method works like {@link Container#subContainer()}.
     */
    public static Container openStandalone(Container parent) {
        return requireNonNull(parent, "parent").subContainer(SpiSupport::standAlone);
    }

    /**
     * Switches off the warning that a container logs when it closes with uncommitted work. Call this method right after
     * opening a container whose outcome your integration decides, as it does for a web request or a test.
     */
    public static void allowUncommittedWork(Container container) {
        SpiSupport.allowUncommittedWork(container);
    }

    /**
     * Has the container of a factory commit a participant at every {@code succeed()}, and end the participant when the
     * container closes. If the request is already marked rollback-only, or its transactions have already ended, the
     * participant is told so before this method returns.
     *
     * @param deps the argument of a factory whose definition has {@link Tags#PARTICIPANT}
     * @throws Exception what {@link Participant#end} throws, if that method has to be called at once
     */
    public static void enlist(Resolver deps, Participant participant) throws Exception {
        SpiSupport.enlist(requireNonNull(deps, "deps"), requireNonNull(participant, "participant"));
    }

    /**
     * Returns a supplier of the request or unit of work that the calling thread works for. A thread works for the request
     * whose object it is creating, or else for the request that it has {@linkplain Container#enter entered} last. That
     * request may have closed since. The supplier's result is empty in a closer or callback of the request, and while
     * the thread creates an object of a wider scope.
     *
     * <p>Call this method while the application starts, because entering is recorded only from then on.
     *
     * @param application any container of the application
     */
    public static Supplier<Optional<Container>> currentRequest(Container application) {
        return SpiSupport.currentRequest(application);
    }

    /**
     * Tells the {@linkplain io.github.scopedi.ContainerListener#holding listeners} that a container has begun to hold a
     * resource which your integration releases itself. Call {@link #released} with the same name afterwards. This
     * method never throws.
     */
    public static void holding(Container container, String name) {
        SpiSupport.holding(container, name);
    }

    /** Tells the listeners that a resource of {@link #holding} has been released. This method never throws. */
    public static void released(Container container, String name) {
        SpiSupport.released(container, name);
    }

    /**
     * Tells the container how to find the request that a framework is serving on the calling thread. A framework needs this
     * method if it moves a request between threads and offers no place to {@linkplain Container#enter enter} the container.
     *
     * <p>A thread counts as having entered the supplier's result at the moment at which that result changes. So the result
     * takes precedence over a container that the thread entered earlier, and a unit of work that starts later takes
     * precedence over the result. A request of another application is ignored.
     *
     * @param application any container of the application
     * @param request returns the request's container, or null if the framework serves no request on this thread. The
     *     supplier is called often, and must neither block nor throw.
     */
    public static void followRequests(Container application, Supplier<@Nullable Container> request) {
        SpiSupport.followRequests(application, requireNonNull(request, "request"));
    }

    /**
     * Returns a handle that creates a new object of a class for each get, as {@code Def.wired(type).unshared()} does. Use
     * the handle where a framework needs several objects of a class whose definition is shared, or an object of a class
     * that has no definition. No lookup by type finds the handle. Calls for the same class return the same handle.
     *
     * @param container the handle works in this container and in its sub-containers
     * @throws io.github.scopedi.DIException what {@code build()} would report for such a definition
     */
    @SuppressWarnings("unchecked") // the definition was created for this class
    public static <T> Def<T> unsharedDefinition(Container container, Class<T> type) {
        return (Def<T>) SpiSupport.planOf(container).unsharedDefinition(requireNonNull(type, "type"));
    }

    /** Logs a warning on the logger that the container was built with. This method never throws. */
    public static void warn(Container container, String message) {
        SpiSupport.warn(container, requireNonNull(message, "message"));
    }
}
