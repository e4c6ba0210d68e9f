package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Action;
import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Initializer;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Source;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of a container that hands objects out, and makes those that are missing: claim, run the factory, start,
 * list, publish.
 *
 * <p><b>Threads.</b> A made object is read with acquiring loads alone. A missing one is claimed by compare-and-set in
 * {@link Slots}; the winner runs the factory with no lock held, and the others go to {@link Waits}.
 */
abstract class Maker extends Lifespan {
    final Tier tier;

    Maker(@Nullable Maker parent, Tier tier, boolean hidden) {
        super(parent, tier.tableSize, hidden);
        this.tier = tier;
    }

    /** Returns itself, as users see it. */
    public abstract Container container();

    /** Makes a container below this one, which is not among its sub-containers yet. */
    abstract Maker below(Tier itsTier, boolean asHidden);

    /** Takes a component through the stages before its last, and returns it. Only the top of a plan has any. */
    Object prepareComponent(Deps component) throws Throwable {
        throw new IllegalStateException();
    }

    @Override
    final boolean isWidest() {
        return tier.level == 0;
    }

    /** Opens a container of the next scope, and makes nothing in it. */
    final Maker open(boolean asHidden) {
        if (tier.narrower == null) {
            requireOpen(null);
            throw LifecycleErrors.noNarrowerScope(tier.scope.name()).exception();
        }
        return adopt(below(tier.narrower, asHidden));
    }

    final <C extends Maker> C adopt(C sub) {
        if (!subs().add(this, sub)) {
            requireOpen(null);
            throw LifecycleErrors.shuttingDown(tier.scope.name()).exception();
        }
        return sub;
    }

    /** Returns a node's object to one of this container's own objects, or to the user if {@code asker} is null. */
    final Object fetch(Node wanted, @Nullable Deps asker) {
        Node node = wanted;
        while (true) {
            Maker owner = ownerOf(node);
            Store store = owner == null ? null : owner.store();
            if (owner == null || store == null || (owner != this && hasEnded())) {
                throw unreachable(node, asker);
            }
            if (node.shared) {
                Instance found = Slots.find(store.table, node);
                Object object = found == null ? null : found.value();
                if (found != null && object != null) {
                    if (asker != null && owner == this) {
                        asker.use(found, store);
                    }
                    return object;
                }
            } else if (node.origin instanceof Origin.Value value) {
                return value.object();
            } else if (node.isAlias()) {
                if (!(node.arguments()[0] instanceof Node target)) {
                    return converted((Source.Cast) node.arguments()[0], asker);
                }
                node = target;
                continue;
            }
            if (owner != this && !isOpen()) {
                throw closed(asker, node.toString());
            }
            Object made = owner.make(node, asker, store);
            if (made != null) {
                return made;
            }
        }
    }

    /** Returns this container or the ancestor that keeps the node's objects; null if they are of a narrower scope. */
    final @Nullable Maker ownerOf(Node node) {
        Maker owner = this;
        while (owner != null && owner.tier.home != node.home && !node.isFloating()) {
            owner = (Maker) owner.parent;
        }
        return owner;
    }

    private Object converted(Source.Cast cast, @Nullable Deps asker) {
        return cast.apply(fetch(cast.node(), asker), last -> path(asker, last));
    }

    /**
     * Returns the new object; or null after waiting for another thread, and then the caller looks again. It is on the
     * stack once for each link of a chain of dependencies, so it leaves all it can to methods that return soon.
     */
    private @Nullable Object make(Node node, @Nullable Deps asker, Store store) {
        Deps made = begin(node, asker, store);
        if (node.shared && !claim(store.table, made, store)) {
            return null;
        }
        boolean done = false;
        try {
            requireOpen(store, node, asker); // again, or it could take the slot of an object that has just been closed
            long threadsBefore = made.producer.declaresExecutor ? PoolThreads.mark() : 0;
            Object object = node.origin instanceof Origin.Lambda lambda
                    ? lambda.factory().create(made)
                    : node.origin instanceof Origin.Component ? prepareComponent(made) : construct(made);
            complete(made, object, store, threadsBefore);
            done = true;
            return object;
        } catch (Throwable thrown) {
            throw failed(made, thrown);
        } finally {
            if (!done) {
                made.abandon();
            }
            wake(made, store);
        }
    }

    private Deps begin(Node node, @Nullable Deps asker, Store store) {
        requireOpen(store, node, asker);
        Deps made = Deps.of(tier.producers.of(node), this, asker);
        if (node.origin instanceof Origin.Supplied) {
            DIException missing =
                    LookupErrors.notSupplied(node.shortName(), node.scopeName()).at(made.path());
            tier.family.rehearsals().forEach(rehearsal -> rehearsal.noteUnsupplied(node, missing));
            throw missing;
        }
        int depth = 1;
        for (Instance above = made.waitingAsker(); above != null; above = above.waitingAsker()) {
            // A shared object's cycle shows when its slot turns out to be claimed.
            if (!node.shared && above.node() == node && made.sharesContainerWith(above)) {
                throw LookupErrors.cycle(node.shortName()).at(made.path());
            }
            depth++;
        }
        if (depth > Node.MAX_DEPTH) {
            throw LookupErrors.tooDeep(Node.MAX_DEPTH).at(made.path());
        }
        if (!tier.family.rehearsals().isEmpty()) {
            tier.family.rehearsals().forEach(rehearsal -> rehearsal.repeatFailure(made));
        }
        return made;
    }

    /** Returns whether this thread is the one to make it. If another is, it first waits for that one. */
    final boolean claim(Object[] table, Instance made, Store store) {
        Instance other = Slots.claim(table, made, tier.branchSize);
        if (other != null) {
            store.markContended();
            tier.family.waits.await(other, made.asker(), store::isOpen);
        }
        return other == null;
    }

    final void wake(Instance made, Store store) {
        if (store.isContended()) {
            tier.family.waits.wake(made);
        }
    }

    private static @Nullable Object construct(Deps made) throws Throwable {
        Node node = made.node();
        return requireNonNull(node.recipe).make(node.origin instanceof Origin.Method of ? of.holder() : null, made);
    }

    private DIException failed(Deps made, Throwable thrown) {
        DIException failure = made.failure(thrown);
        tier.family.rehearsals().forEach(rehearsal -> rehearsal.noteFailure(made, failure));
        return failure;
    }

    private void complete(Deps made, @Nullable Object object, Store store, long threadsBefore) throws Exception {
        Node node = made.node();
        if (object == null) {
            throw LifecycleErrors.returnedNull(node.shortName()).at(made.path());
        }
        Traits traits = made.producer.traitsOf(object);
        Cleanup cleanup = traits.hasLifecycle || made.producer.hasActions
                ? start(made, object, traits, store, threadsBefore)
                : null;
        if (cleanup != null && list(cleanup, store, made) != cleanup) {
            // Another thread came by the same object in the meantime, or its own constructor gave it to manage.
            cleanup = Ownership.ofPassedOn(made, object, store);
            if (cleanup != null) {
                list(cleanup, store, made);
            }
        }
        if (cleanup == null && !store.isOpen()) {
            throw closed(made);
        }
        if (cleanup == null && !node.shared) {
            made.forget(store);
        } else {
            Instance asker = made.asker();
            if (node.shared) {
                store.beforePublishing(object);
            }
            made.publish(object);
            if (asker != null && made.sharesContainerWith(asker)) {
                asker.use(made, store);
            }
        }
        if (tier.family.log.debugging) {
            tier.family.log.debug(() -> "Made " + node + " in the " + tier.scope + " container");
        }
    }

    /** Initialises the object, and returns what is to be done for it at the end; null if nothing is. */
    private @Nullable Cleanup start(Deps made, Object object, Traits traits, Store store, long threadsBefore)
            throws Exception {
        boolean owned = !made.wasHanded(object)
                && !isAncestor(object)
                && Ownership.isFirst(made.producer, object, traits, store);
        if (owned && traits.initializer) {
            ((Initializer) object).init();
        }
        Cleanup cleanup = owned
                ? Ownership.ofOwned(made, object, traits, threadsBefore, tier.family.log)
                : Ownership.ofPassedOn(made, object, store);
        List<Action<Object>> onInit = made.node().hooks.onInit;
        try {
            for (int i = 0; i < onInit.size(); i++) {
                onInit.get(i).run(object);
            }
        } catch (Throwable thrown) {
            // Unless it has been given to manage by now.
            boolean closeNow = cleanup != null && !(cleanup.closes() && Ownership.closerOf(object, store) != null);
            Failures failures = cleanup != null && closeNow ? cleanup.run(failure(), null) : null;
            throw Failures.after(thrown, failures, () -> made.failure(thrown));
        }
        if (owned && cleanup == null && traits.hasLifecycle) {
            store.remember(object);
        }
        return cleanup;
    }

    /** As {@link Store#add}; but if it is too late, it runs the cleanup at once and throws {@code CLOSED}. */
    private Cleanup list(Cleanup cleanup, @Nullable Store store, @Nullable Deps asker) {
        Cleanup listed = store == null ? null : store.add(cleanup, tier.family.log);
        if (listed == null) {
            Failures failures = cleanup.run(failure(), null);
            DIException refusal = closed(asker);
            throw Failures.after(refusal, failures, () -> refusal);
        }
        return listed;
    }

    /** Has a resource closed, unless this container or an ancestor closes it anyway. */
    final void manage(AutoCloseable resource, @Nullable Deps user) {
        Store store = store();
        Store nearest = store;
        for (Lifespan above = parent; nearest == null && above != null; above = above.parent) {
            nearest = above.store();
        }
        Cleanup cleanup = Ownership.closerOf(resource, nearest);
        if (cleanup == null) {
            Cleanup own = Ownership.ofResource(user == null ? null : user.producer, resource, tier.family.log);
            cleanup = own == null ? null : list(own, store, user);
        } else {
            requireOpen(user);
        }
        if (user != null
                && store != null
                && cleanup != null
                && cleanup.instance != null
                && store.recordOf(resource) == cleanup) {
            user.use(cleanup.instance, store);
        }
    }

    /** Puts an object that the user made into the slot of a supplied definition, and returns whether it was free. */
    final boolean put(Node node, Object value) {
        Store store = store();
        if (store == null) {
            throw closed(null);
        }
        Producer producer = tier.producers.of(node);
        Instance supplied = Instance.finished(producer, value);
        if (Slots.claim(store.table, supplied, tier.branchSize) != null) {
            return false;
        }
        store.beforePublishing(value);
        if (producer.traitsOf(value).hasLifecycle) {
            store.add(new Cleanup(supplied, value, Cleanup.Duty.NONE, null), tier.family.log);
        }
        return true;
    }

    /** Closes it after a failure, and returns what to throw. */
    final RuntimeException rollBack(Throwable cause, String where) {
        markFailed(cause);
        return Failures.after(
                cause,
                closeNow(null, null),
                () -> cause instanceof RuntimeException unchecked
                        ? unchecked
                        : LifecycleErrors.threw(cause, () -> List.of(where)));
    }

    final void requireOpen(@Nullable Deps asker) {
        if (!isOpen()) {
            throw closed(asker);
        }
    }

    final void requireOpen(Store store, Node wanted, @Nullable Deps asker) {
        if (!store.isOpen()) {
            throw closed(asker, wanted.toString());
        }
    }

    final void requireUsable(@Nullable Deps asker) {
        if (hasEnded()) {
            throw closed(asker);
        }
    }

    final DIException closed(@Nullable Deps asker, String... wanted) {
        return LifecycleErrors.closed(tier.scope.name()).at(path(asker, wanted));
    }

    private DIException unreachable(Node wanted, @Nullable Deps asker) {
        Maker owner = hasEnded() ? this : ownerOf(wanted);
        if (owner != null) {
            return owner.closed(asker, wanted.toString());
        }
        Producer holder = asker == null ? null : asker.holder();
        Problem problem = holder != null
                ? holder.node.outlives(wanted)
                : LookupErrors.tooWide(tier.scope.name(), wanted.shortName(), wanted.scopeName());
        return problem.at(path(asker, wanted.toString()));
    }

    private static List<String> path(@Nullable Deps asker, String... further) {
        return asker == null ? List.of(further) : asker.path(further);
    }
}
