package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.internal.errors.TransactionErrors;
import io.github.scopedi.internal.plan.Node;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The only implementation of {@link UnitOfWork}. This class opens a {@link Unit}, which then runs the work. */
final class UnitFactory implements UnitOfWork {
    /** The container that this object was obtained from. */
    private final ScopeContainer origin;

    /**
     * Null unless the origin belongs to a request that finds lazy scopes. This object keeps its own reference, because
     * the request drops its store when it closes.
     */
    private final @Nullable LazyScopes scopesOfRequest;

    /** The calls of {@code supply}, by the node that each call fills. */
    private final Map<Object, Consumer<Container>> supplies;

    private final @Nullable String label;

    private UnitFactory(
            ScopeContainer origin,
            @Nullable LazyScopes scopesOfRequest,
            Map<Object, Consumer<Container>> supplies,
            @Nullable String label) {
        this.origin = origin;
        this.scopesOfRequest = scopesOfRequest;
        this.supplies = supplies;
        this.label = label;
    }

    static UnitOfWork of(ScopeContainer origin) {
        ScopeContainer request = origin.request();
        if (request == null) {
            // A shutdown admits a singleton's unit only if the singleton is working for a running request, and only the
            // container that the calling thread has entered shows that.
            origin.threads().trackEntering();
        }
        Store store = request == null ? null : request.store();
        return new UnitFactory(origin, store == null ? null : store.lazyScopes, Map.of(), null);
    }

    @Override
    public <T> UnitOfWork with(Ref<T> supplied, T value) {
        requireNonNull(value, "value");
        Node node = origin.plan().find(requireNonNull(supplied, "supplied"), null) instanceof Node found
                ? found.core()
                : null;
        if (node != null && node.isReplacement() && !origin.stateOf(node).supplied) {
            return this; // a test has overridden the supplied definition, and the code under test must still work
        }
        Map<Object, Consumer<Container>> more = new LinkedHashMap<>(supplies);
        more.put(node != null ? node : supplied, unit -> unit.supply(supplied, value));
        return new UnitFactory(origin, scopesOfRequest, more, label);
    }

    @Override
    public <T> UnitOfWork with(Class<T> supplied, T value) {
        return with(Key.of(supplied), value);
    }

    @Override
    public UnitOfWork named(String name) {
        return new UnitFactory(origin, scopesOfRequest, supplies, requireNonNull(name, "label"));
    }

    @Override
    public <E extends Exception> void run(Task<E> task) throws E {
        requireNonNull(task, "task");
        open().call(unit -> {
            task.run(unit);
            return task;
        });
    }

    @Override
    public <T extends @Nullable Object, E extends Exception> T call(Work<T, E> work) throws E {
        requireNonNull(work, "work");
        return open().call(work);
    }

    @Override
    public <T extends @Nullable Object> CompletableFuture<T> submit(Executor executor, Work<T, ?> work) {
        requireNonNull(executor, "executor");
        requireNonNull(work, "work");
        return SubmittedUnit.submit(open(), executor, work);
    }

    private Unit open() {
        ScopeContainer request = origin.request();
        // A shutdown lets the work that has begun finish, and that work may need further units.
        boolean continuesWork = (request != null && !request.hasClosed())
                || origin.closingThread() == Thread.currentThread()
                || origin.threads().worksForRequestOrCallback();
        ScopeContainer container = parentOfUnits(request).openUnit(continuesWork, label);
        try {
            Unit unit = new Unit(container, label);
            InheritedScopes.passOn(origin, scopesOfRequest, container, continuesWork);
            supplies.values().forEach(supply -> supply.accept(container));
            return unit;
        } catch (Throwable thrown) {
            throw Closing.afterFailedStart(container, thrown, "the start of a unit of work");
        }
    }

    private ScopeContainer parentOfUnits(@Nullable ScopeContainer request) {
        ScopeContainer parent = request != null ? request.parent : origin;
        // A unit holds its session or tenant instead of being its sub-container, so that the unit can open even after
        // the session or tenant has closed.
        if (parent != null && InheritedScopes.isPassedOn(parent)) {
            parent = parent.parent;
        }
        ScopeConfig narrower = parent == null ? null : parent.config.narrower;
        if (parent == null || narrower == null || !narrower.isRequestOrNarrower) {
            throw TransactionErrors.noRequestScope(origin.scope().name()).exception();
        }
        return parent;
    }

    @Override
    public String toString() {
        return "UnitOfWork of the " + origin.scope() + " container";
    }
}
