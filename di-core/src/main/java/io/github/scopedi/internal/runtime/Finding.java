package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.define.ScopeOrder;
import io.github.scopedi.internal.errors.LazyScopeErrors;
import org.jspecify.annotations.Nullable;

/**
 * Finds a request's container of a lazy scope. The finder is made like any object of the request, so it runs once whichever threads
 * ask, and shows its cycles. What it leaves in its slot is the {@link Holdings.Hold}.
 */
final class Finding {
    private Finding() {}

    /** Returns null unless the object is of a lazy scope, and the container is a request or below one. */
    static @Nullable Maker ownerFor(Producer wanted, Maker container, @Nullable Deps asker) {
        ScopeOrder order = container.tier.plan.blueprint.order;
        if (!order.isLazy(wanted.node.level) || container.tier.level < order.ofRequests) {
            return null;
        }
        Producer finder = container.producerOf(container.tier.plan.finderOf(wanted.node.level));
        forgetIfDeleted(finder, requireNonNull(container.ownerOf(finder)), container);
        Maker found = (Maker) ((Holdings.Hold) container.fetch(finder, asker)).held;
        if (!found.tier.plan.shares(wanted.node, container.tier.plan)) {
            throw LazyScopeErrors.foundWithout(wanted.node.scopeName(), wanted.node.shortName())
                    .at(Keeper.path(asker, wanted.node.toString()));
        }
        return found.ownerOf(wanted);
    }

    /** A container that is closing can run no finder, so its closers keep what it has. */
    private static void forgetIfDeleted(Producer finder, Maker request, Maker container) {
        Store store = request.store();
        Instance known = store == null ? null : Slots.find(store.table, finder);
        if (known != null
                && known.value() instanceof Holdings.Hold hold
                && hold.held.isDeleted()
                && request.isOpen()
                && container.isOpen()) {
            known.withdraw();
        }
    }

    /** Runs a finder, and again if its container closes before the request has hold of it. */
    static Holdings.Hold run(Origin.Finder finder, Deps deps) throws Exception {
        Maker request = deps.owner;
        Store store = request.store();
        if (store == null) {
            throw request.closed(deps);
        }
        Holdings holdings = (Holdings) requireNonNull(store.found());
        boolean own = request.hidden || holdings.standsAlone();
        for (Maker closed = null; ; ) {
            Maker found = own
                    ? request.openLazy(finder.level(), request.hidden)
                    : checked(finder.finder().create(deps), finder, deps);
            if (own && !request.hidden) {
                found.prepare(null);
            }
            Holdings.Hold hold = holdings.take(request, found, own);
            if (hold != null) {
                return hold;
            }
            if (own) {
                found.container().close();
            }
            request.requireOpen(deps);
            if (found == closed) {
                throw LazyScopeErrors.foundClosed(finder.scope()).at(deps.path());
            }
            closed = found;
        }
    }

    private static Maker checked(@Nullable Container found, Origin.Finder finder, Deps deps) {
        if (found == null) {
            throw LazyScopeErrors.foundNull(finder.scope()).at(deps.path());
        }
        if (!(found.container() instanceof Maker maker) || maker.tier.family != deps.owner.tier.family) {
            throw LazyScopeErrors.foundForeign(finder.scope()).at(deps.path());
        }
        if (maker.tier.level != finder.level()) {
            throw LazyScopeErrors.foundOtherScope(finder.scope(), maker.tier.scope.name())
                    .at(deps.path());
        }
        return maker;
    }
}
