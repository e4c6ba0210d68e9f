package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Factory;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Source;
import io.github.scopedi.internal.wiring.CoInjector;
import io.github.scopedi.internal.wiring.Recipe;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The part of a container that hands objects out, and makes those that are missing: claim, run the factory, have it
 * kept, publish.
 *
 * <p><b>Threads.</b> A made object is read with acquiring loads alone. A missing one is claimed by compare-and-set in
 * {@link Slots}; the winner runs the factory with no lock held, and the others go to {@link Waits}.
 */
abstract class Maker extends Keeper {
    Maker(@Nullable Maker parent, Tier tier, Store store, boolean hidden) {
        super(parent, tier, store, hidden);
    }

    /** Returns itself, as users see it. */
    public abstract Container container();

    /** Makes a container below this one, which is not among its sub-containers yet. */
    abstract Maker below(Tier itsTier, boolean asHidden);

    /** Takes a component through the stages before its last, and returns it. Only the top of a plan has any. */
    Object prepareComponent(Deps component) throws Throwable {
        throw new IllegalStateException();
    }

    /** Fills the slot of a supplied definition if it has a way to, and returns whether it has. */
    boolean supplyLate(Node node) {
        return false;
    }

    /** Opens a container of the next scope, and makes nothing in it. */
    final Maker open(boolean asHidden) {
        return adopt(below(narrowerTier(), asHidden));
    }

    /** Opens a container of a lazy scope below the nearest of the widest, and makes nothing in it. */
    final Maker openLazy(int level, boolean asHidden) {
        return tier.level > 0
                ? ((Maker) requireNonNull(parent)).openLazy(level, asHidden)
                : adopt(below(tier.lazy(level), asHidden));
    }

    /** Sets a new container up and makes its eager objects; or closes it again. */
    final Container prepare(@Nullable Consumer<? super Container> setup) {
        try {
            if (setup != null) {
                setup.accept(container());
            }
            if (!tier.eager.isEmpty()) {
                whileEntered(() -> tier.eager.forEach(this::fetch));
            }
            return container();
        } catch (Throwable thrown) {
            throw rollBack(thrown, "the setup of a sub-container");
        }
    }

    final Tier narrowerTier() {
        if (tier.narrower == null) {
            requireOpen(null);
            throw LifecycleErrors.noNarrowerScope(tier.scope.name()).exception();
        }
        return tier.narrower;
    }

    final <C extends Maker> C adopt(C sub) {
        if (!subs().add(this, sub)) {
            requireOpen(null);
            throw LifecycleErrors.shuttingDown(tier.scope.name()).exception();
        }
        return sub;
    }

    /** Returns a node's object to the user. */
    public final Object fetch(Node node) {
        return fetch(producerOf(node), null);
    }

    /** Returns an object to one of this container's own objects, or to the user if {@code asker} is null. */
    final Object fetch(Producer asked, @Nullable Deps asker) {
        Object only = onlyObject(asked, asker);
        return only != null ? only : obtain(asked, asker);
    }

    private @Nullable Object onlyObject(Producer asked, @Nullable Deps asker) {
        Object only = asked.onlyObject();
        // Between the objects of one container there is an edge to record, too.
        return only != null && (asker == null || asked.home != tier.home) && !hasEnded() ? only : null;
    }

    private Object obtain(Producer asked, @Nullable Deps asker) {
        Producer wanted = asked.shared ? asked : follow(asked, asker);
        Maker owner = wanted.home == tier.home ? this : ownerFor(wanted, asker);
        Store store = owner == null ? null : owner.store();
        if (owner == null || store == null || (owner != this && hasEnded())) {
            throw unreachable(wanted.node, asker);
        }
        Deps neighbour = owner == this ? asker : null;
        Object found = wanted.shared ? find(wanted, store, neighbour) : given(wanted.node, asker);
        if (found != null) {
            return found;
        }
        Deps made = begin(wanted, owner, store, asker);
        return made != null ? owner.make(made, store, neighbour) : fetch(wanted, asker);
    }

    /** Makes a product of one of this container's assisted factories. */
    private Object makeProduct(Deps factory, int method, @Nullable Object[] given) {
        Producer product = producerOf((Node) factory.node().arguments()[method]);
        Store store = store();
        if (store == null) {
            throw closed(factory, product.node.toString());
        }
        return make(Deps.ofProduct(product, factory, given), store, factory);
    }

    /** Runs work with this container entered, as its objects may use a wider one's providers while they are made. */
    final void whileEntered(Runnable work) {
        Container.Entered entered = container().enter();
        try {
            work.run();
        } finally {
            entered.close();
        }
    }

    /** Returns what an alias stands for, if this container can reach each one on the way; and else the producer itself. */
    private Producer follow(Producer asked, @Nullable Deps asker) {
        Producer wanted = asked;
        while (wanted.node.isAlias() && wanted.node.arguments()[0] instanceof Node target) {
            if (ownerFor(wanted, asker) == null) {
                throw unreachable(wanted.node, asker);
            }
            wanted = producerOf(target);
        }
        return wanted;
    }

    private static @Nullable Object find(Producer wanted, Store store, @Nullable Deps neighbour) {
        Instance found = Slots.find(store.table, wanted);
        Object object = found == null ? null : found.value();
        if (found != null && object != null) {
            if (neighbour != null) {
                neighbour.use(found, store);
            }
            wanted.noteFound(found);
        }
        return object;
    }

    /** Returns a value, or the object of an alias that converts; null for what has to be made. */
    private @Nullable Object given(Node node, @Nullable Deps asker) {
        if (node.isAlias()) {
            Source.Cast cast = (Source.Cast) node.arguments()[0];
            return cast.apply(fetch(producerOf(cast.node()), asker), last -> path(asker, last));
        }
        return node.origin instanceof Origin.Value value ? value.object() : null;
    }

    /** Returns an instance for this thread to make, or null if the object has come to exist meanwhile. */
    private @Nullable Deps begin(Producer wanted, Maker owner, Store store, @Nullable Deps asker) {
        if (owner != this && !isOpen()) {
            throw closed(asker, wanted.node.toString());
        }
        Deps made = Deps.of(wanted, owner, asker);
        if (wanted.needsAdmission() || (tier.mayBeTooDeep && made.countAskers() >= Node.MAX_DEPTH)) {
            if (wanted.node.origin instanceof Origin.Supplied && owner.supplyLate(wanted.node)) {
                return null;
            }
            owner.admit(made, store);
        }
        return !wanted.shared || owner.claim(store.table, made, store) ? made : null;
    }

    /** Returns the container that keeps such objects, which a finder may have to find; null if they are out of reach. */
    final @Nullable Maker ownerFor(Producer wanted, @Nullable Deps asker) {
        Maker owner = ownerOf(wanted);
        return owner != null ? owner : Finding.ownerFor(wanted, this, asker);
    }

    /** Returns this container or the ancestor that keeps such objects; null if none does. */
    final @Nullable Maker ownerOf(Producer producer) {
        Maker owner = this;
        while (owner != null && owner.tier.home != producer.home && producer.home != Node.FLOATING) {
            owner = (Maker) owner.parent;
        }
        return owner;
    }

    /** It is on the stack once for each link of a chain of dependencies, so it keeps as little as it can. */
    private Object make(Deps made, Store store, @Nullable Deps neighbour) {
        try {
            starting(made, store);
            Factory<?> factory = made.producer.factory;
            Object object = factory != null ? factory.create(made) : construct(made);
            return complete(made, object, store, neighbour);
        } catch (Throwable thrown) {
            try {
                throw failed(made, thrown);
            } finally {
                made.abandon();
                ended(made, store);
            }
        }
    }

    /** Throws unless it can be made, here and now. */
    private void admit(Deps made, Store store) {
        if (made.node().origin instanceof Origin.Supplied) {
            requireOpen(store, made);
            throw unsupplied(made);
        }
        checkChain(made);
        List<Rehearsal> rehearsals = tier.family.rehearsals();
        for (int i = 0; i < rehearsals.size(); i++) {
            rehearsals.get(i).repeatFailure(made);
        }
    }

    /** A shared object's cycle shows later, when its slot turns out to be claimed. */
    private static void checkChain(Deps made) {
        int depth = 1;
        for (Instance above = made.waitingAsker(); above != null; above = above.waitingAsker()) {
            if (above.producer == made.producer && !made.producer.shared && made.sharesContainerWith(above)) {
                throw made.node().cycle().at(made.path());
            }
            depth++;
        }
        if (depth > Node.MAX_DEPTH) {
            throw LookupErrors.tooDeep(Node.MAX_DEPTH).at(made.path());
        }
    }

    private DIException unsupplied(Deps made) {
        Node node = made.node();
        DIException missing =
                LookupErrors.notSupplied(node.shortName(), node.scopeName()).at(made.path());
        tier.family.rehearsals().forEach(rehearsal -> rehearsal.noteUnsupplied(node, missing));
        return missing;
    }

    /** Returns true if this thread is the one to make it, or false once another has made it. */
    final boolean claim(Object[] table, Deps made, Store store) {
        while (true) {
            Instance other = Slots.claim(table, made, tier.branchSize);
            if (other == null || other.value() != null) {
                return other == null;
            }
            requireOpen(store, made);
            store.markContended();
            tier.family.waits.await(other, made.asker(), store::isOpen);
        }
    }

    /** The first step of a build that has its claim. */
    final void starting(Instance made, Store store) {
        // Only now, or it could yet have taken the slot of an object that has just been closed.
        requireOpen(store, made);
        if (made.producer.watched) {
            tier.family.entries.noteBuild(made, tier.level);
        }
    }

    /** The last step of a build, whether it has made an object or not. */
    final void ended(Instance made, Store store) {
        if (store.isContended()) {
            tier.family.waits.wake(made);
        }
        if (made.producer.watched) {
            tier.family.entries.dropEnded();
        }
    }

    private @Nullable Object construct(Deps made) throws Throwable {
        Node node = made.node();
        Recipe recipe = node.recipe;
        if (made.producer.coInjector != null) {
            return constructWith(made.producer.coInjector, requireNonNull(recipe), made);
        }
        if (recipe != null && !(node.origin instanceof Origin.Component)) {
            return recipe.make(node.origin instanceof Origin.Method of ? of.holder() : null, made);
        }
        if (node.origin instanceof Origin.Finder finder) {
            return Finding.run(finder, made);
        }
        if (node.origin instanceof Origin.Wrapper wrapper) {
            return wrapper.decorator().wrap(requireNonNull(made.argument(0)), made);
        }
        return node.origin instanceof Origin.Assisted
                ? node.factory().implement((method, given) -> makeProduct(made, method, given))
                : prepareComponent(made);
    }

    private static Object constructWith(CoInjector other, Recipe recipe, Deps made) throws Throwable {
        Object object = recipe.makeUnstarted(null, made.evaluate(made.node().arguments()));
        other.fill(object, made);
        recipe.postConstruct(object);
        return object;
    }

    private DIException failed(Deps made, Throwable thrown) {
        made.endLoans();
        DIException failure = made.failure(thrown);
        tier.family.rehearsals().forEach(rehearsal -> rehearsal.noteFailure(made, failure));
        return failure;
    }

    private Object complete(Deps made, @Nullable Object object, Store store, @Nullable Deps neighbour)
            throws Throwable {
        Producer producer = made.producer;
        if (object == null) {
            throw LifecycleErrors.returnedNull(producer.node.shortName()).at(made.path());
        }
        Traits traits = producer.traitsUnlessInert(object);
        boolean listed = traits != null && keep(made, object, traits, store);
        if (!listed) {
            requireOpen(store, made);
        }
        if (producer.shared) {
            store.beforePublishing(object);
        }
        if (listed || producer.shared) {
            made.publish(object);
            if (neighbour != null) {
                neighbour.use(made, store);
            }
        } else {
            made.forget(store);
        }
        ended(made, store);
        if (producer.logged) {
            tier.family.log.debug(() -> "Made " + producer.node + " in the " + tier.scope + " container");
        }
        return object;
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

    private DIException unreachable(Node wanted, @Nullable Deps asker) {
        Maker owner = hasEnded() ? this : ownerOf(producerOf(wanted));
        if (owner != null) {
            return owner.closed(asker, wanted.toString());
        }
        if (asker != null) {
            asker.noteOutOfReach(wanted);
        }
        Producer holder = asker == null ? null : asker.holder();
        Problem problem = holder != null
                ? holder.node.outlives(wanted, tier.plan.blueprint.order)
                : LookupErrors.tooWide(tier.scope.name(), wanted.shortName(), wanted.scopeName());
        return problem.at(path(asker, wanted.toString()));
    }
}
