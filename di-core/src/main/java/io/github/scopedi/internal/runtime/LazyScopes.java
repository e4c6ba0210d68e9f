package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.define.ScopeOrder;
import io.github.scopedi.internal.errors.LazyScopeErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.errors.TransactionErrors;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.support.Failures;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The containers of lazy scopes, such as a session or a tenant, that one request has found.
 *
 * <p>A lazy scope's <i>finder</i> is the application's function that returns the container for a request. The finder is
 * run like the factory of any other object of the request. So the finder runs once, however many threads need the
 * container, and a cycle through the finder is reported. The object in the finder's slot is a {@link Hold}.
 *
 * <p>One thread may take a hold while another thread closes the request and releases all holds. Both threads take this
 * object's lock, so the new hold is either refused or released.
 */
final class LazyScopes {
    /**
     * A request's use of a lazy scope's container. The request becomes a member of that container's
     * {@link SubContainers}. So {@code delete()} leaves the container open until the request has closed, and
     * {@code close()} closes the request first.
     */
    static final class Hold {
        final ScopeContainer container;

        /** The container's store, which {@link Ownership} may need after the container has dropped it. */
        final Store store;

        private final SubContainers.Member membership;

        /** Whether the container was opened for this request alone, and closes with the request. */
        private final boolean exclusive;

        private Hold(ScopeContainer request, ScopeContainer container, Store store, boolean exclusive) {
            this.container = container;
            this.store = store;
            this.membership = new SubContainers.Member(request);
            this.exclusive = exclusive;
        }
    }

    private volatile List<Hold> holds = List.of();
    private volatile boolean standsAlone;
    private boolean released;

    /** Null unless the request is a unit of work. */
    private volatile @Nullable InheritedScopes inherited;

    List<Hold> holds() {
        return holds;
    }

    @Nullable
    InheritedScopes inherited() {
        return inherited;
    }

    void inherit(InheritedScopes scopes) {
        inherited = scopes;
    }

    /**
     * Makes a new request open a container of its own for each lazy scope that it needs, instead of running the finder.
     */
    static void standAlone(ScopeContainer request) {
        Store store = request.store();
        if (store != null && store.lazyScopes != null) {
            store.lazyScopes.standsAlone = true;
        }
    }

    static List<Hold> holdsOf(Store store) {
        return store.lazyScopes == null ? List.of() : store.lazyScopes.holds;
    }

    /**
     * Returns the container that owns an object of a lazy scope. Returns null if the object has another scope, or if
     * the asked container is neither a request nor below a request.
     */
    static @Nullable ScopeContainer findOwner(ScopeContainer asked, NodeState wanted, @Nullable Instance dependent) {
        Plan plan = asked.plan();
        ScopeOrder order = plan.blueprint.order;
        if (!order.isLazy(wanted.node.level) || asked.config.level < order.ofRequests) {
            return null;
        }
        ScopeContainer found = find(asked, wanted.node.level, dependent);
        if (!found.plan().shares(wanted.node, plan)) {
            throw LazyScopeErrors.foundWithout(wanted.node.scopeName(), wanted.node.shortName())
                    .at(Instance.pathTo(dependent, wanted.node.toString()));
        }
        return found.ownerOf(wanted);
    }

    private static ScopeContainer find(ScopeContainer asked, int level, @Nullable Instance dependent) {
        NodeState finder = asked.stateOf(asked.plan().finderOf(level));
        ScopeContainer request = requireNonNull(asked.ownerOf(finder));
        LazyScopeBinding binding = asked.threads().lazyScopeBinding();
        ScopeContainer bound = binding == null ? null : binding.forRequest(level, request);
        if (bound != null
                && requireNonNull(request.requireStore(dependent).lazyScopes).take(request, bound, false) != null) {
            return bound;
        }
        forgetIfDeleted(finder, request, asked);
        return ((Hold) Creation.fetch(asked, finder, dependent)).container;
    }

    /**
     * Finds a request's container of a lazy scope. A unit of work of that request calls this method, on the unit's
     * thread.
     */
    @SuppressWarnings("try") // the frame only has to be closed
    static ScopeContainer findFor(ScopeContainer request, int level) {
        try (Container.Entered frame = request.enter()) {
            return find(request, level, null);
        }
    }

    /**
     * Empties the finder's slot if the found container has been deleted, as at a logout, so that the finder runs again.
     * A request that is closing cannot run a finder, so its closers keep using the container that was found earlier.
     */
    private static void forgetIfDeleted(NodeState finder, ScopeContainer request, ScopeContainer asked) {
        Store store = request.store();
        Instance found = store == null ? null : Slots.find(store.table, finder);
        if (found != null
                && found.value() instanceof Hold hold
                && hold.container.state() != Closing.State.OPEN
                && request.isOpen()
                && asked.isOpen()) {
            found.withdraw();
        }
    }

    /**
     * Runs a finder. If the found container refuses the request, the finder runs again, because it may now return
     * another container. This method throws if the same container refuses the request twice in a row.
     */
    static Hold runFinder(Origin.Finder finder, Instance instance) throws Exception {
        ScopeContainer request = instance.container;
        LazyScopes scopes = requireNonNull(request.requireStore(instance).lazyScopes);
        boolean exclusive = scopes.standsAlone;
        for (ScopeContainer refusing = null; ; ) {
            InheritedScopes inherited = scopes.inherited;
            ScopeContainer passedOn = inherited == null ? null : inherited.find(finder.level(), instance);
            ScopeContainer found = passedOn != null
                    ? passedOn
                    : exclusive
                            ? openExclusive(request, finder.level())
                            : checked(finder.finder().create(new Deps(instance)), finder, instance);
            Hold hold = scopes.take(request, found, exclusive);
            if (hold != null) {
                return hold;
            }
            if (exclusive) {
                found.close();
            }
            request.requireOpen(instance);
            if (found == refusing) {
                Problem problem = passedOn != null
                        ? TransactionErrors.inheritedContainerClosed(finder.scope())
                        : LazyScopeErrors.foundClosed(finder.scope());
                throw problem.at(instance.path());
            }
            refusing = found;
        }
    }

    private static ScopeContainer openExclusive(ScopeContainer request, int level) {
        ScopeContainer opened = request.openLazy(level, request.hidden, null);
        // The application has not opened this container, and so cannot commit it.
        opened.allowUncommittedWork();
        return opened;
    }

    private static ScopeContainer checked(@Nullable Container found, Origin.Finder finder, Instance instance) {
        if (found == null) {
            throw LazyScopeErrors.foundNull(finder.scope()).at(instance.path());
        }
        if (!(found.container() instanceof ScopeContainer container)
                || container.config.services != instance.container.config.services) {
            throw LazyScopeErrors.foundForeign(finder.scope()).at(instance.path());
        }
        if (container.config.level != finder.level()) {
            throw LazyScopeErrors.foundOtherScope(
                            finder.scope(), container.scope().name())
                    .at(instance.path());
        }
        return container;
    }

    /**
     * Returns the request's hold on the found container, and takes the hold first if necessary. Returns null if the
     * container is closing or shutting down, or the request has ended.
     */
    synchronized @Nullable Hold take(ScopeContainer request, ScopeContainer found, boolean exclusive) {
        for (Hold existing : holds) {
            if (existing.container == found) {
                return existing;
            }
        }
        Store store = found.store();
        Hold hold = released || store == null ? null : new Hold(request, found, store, exclusive);
        InheritedScopes ofUnit = inherited;
        boolean continuesWork = ofUnit != null && ofUnit.continuesWork;
        if (hold == null || !found.subContainers().add(found, hold.membership, continuesWork)) {
            return null;
        }
        List<Hold> more = new ArrayList<>(holds.size() + 1);
        more.addAll(holds);
        more.add(hold);
        holds = more;
        return hold;
    }

    /**
     * Releases the holds of a request that has closed, and closes the containers that were waiting for the request. All
     * holds are released before any container closes, because a closer in one of those containers may close another of
     * them.
     */
    void release(@Nullable Throwable cause, Failures failures) {
        List<Hold> all;
        synchronized (this) {
            released = true;
            all = holds;
        }
        for (Hold hold : all) {
            hold.membership.leave();
        }
        for (Hold hold : all) {
            if (hold.exclusive) {
                Closing.close(hold.container, cause, failures);
            }
            Closing.resumeIfIdle(hold.container, failures);
        }
    }
}
