package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Action;
import io.github.scopedi.DIException;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.errors.TransactionErrors;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Source;
import io.github.scopedi.internal.support.Failures;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Hands out objects, and creates the objects that do not exist yet. {@link #fetch} finds the container that owns the
 * object and looks in the object's slot. If the slot is empty, {@link #create} takes five steps: claim the slot,
 * construct the object, start it, list it for closing, and publish it.
 *
 * <p>The <i>dependent</i> is the object that asks for another object, through its {@code deps} or an injection point.
 * The dependent is null if the application asks a container directly.
 */
final class Creation {
    /**
     * A stack overflow counts as a cycle if one definition occurs at least this many times among the nested creations.
     */
    private static final int REPEATS_OF_A_CYCLE = 10;

    private Creation() {}

    /** Returns the object of a node, as {@code container} sees it, or {@link Absent#OBJECT}. */
    static Object fetch(ScopeContainer container, NodeState asked, @Nullable Instance dependent) {
        NodeState wanted = asked.shared ? asked : followAliases(container, asked, dependent);
        ScopeContainer owner = ownerOf(container, wanted, dependent);
        Store store = storeOf(owner, container, wanted, dependent);
        Object object = wanted.shared
                ? findInSlot(owner, store, wanted, dependent)
                : valueOrCast(container, wanted.node, dependent);
        if (object == null) {
            Instance instance = admit(wanted, owner, container, dependent);
            object = instance == null ? null : create(instance, store, wanted.strategy);
        }
        return object != null ? object : fetch(container, wanted, dependent); // the slot has been filled meanwhile
    }

    /** Returns the node that an alias stands for. The container must be able to reach each alias on the way. */
    private static NodeState followAliases(ScopeContainer container, NodeState asked, @Nullable Instance dependent) {
        NodeState wanted = asked;
        while (wanted.node.isAlias() && wanted.node.arguments()[0] instanceof Node target) {
            ownerOf(container, wanted, dependent);
            wanted = container.stateOf(target);
        }
        return wanted;
    }

    /**
     * Returns the container that owns the objects of a node. That is the given container, an ancestor, or the container
     * of a lazy scope.
     */
    static ScopeContainer ownerOf(ScopeContainer container, NodeState wanted, @Nullable Instance dependent) {
        ScopeContainer owner = container.ownerOf(wanted);
        if (owner == null) {
            owner = LazyScopes.findOwner(container, wanted, dependent);
        }
        if (owner == null) {
            throw outOfReach(container, wanted.node, dependent);
        }
        return owner;
    }

    /**
     * Returns the owner's store. A container that is closing still hands out its objects, so this method throws only if
     * the owner or the asked container has finished closing.
     */
    private static Store storeOf(
            ScopeContainer owner, ScopeContainer asked, NodeState wanted, @Nullable Instance dependent) {
        Store store = owner.store();
        if (store == null || (owner != asked && asked.hasClosed())) {
            throw (asked.hasClosed() ? asked : owner).closedError(dependent, wanted.node.toString());
        }
        return store;
    }

    private static DIException outOfReach(ScopeContainer container, Node wanted, @Nullable Instance dependent) {
        if (container.hasClosed()) {
            return container.closedError(dependent, wanted.toString());
        }
        if (dependent != null) {
            dependent.noteOutOfReach(wanted);
        }
        NodeState scoped = dependent == null ? null : dependent.nearestWithScope();
        Problem problem = scoped != null
                ? scoped.node.outlives(wanted, container.plan().blueprint.order)
                : LookupErrors.tooWide(container.scope().name(), wanted.shortName(), wanted.scopeName());
        return problem.at(Instance.pathTo(dependent, wanted.toString()));
    }

    /**
     * Returns the object of {@code owner} that has to close before the fetched object, or null if there is none. If a
     * factory asks the container itself rather than its {@code deps}, there is no dependent, and the user is the object
     * that the current thread is creating.
     *
     * @param fetched the fetched object's instance if this thread is still creating that object. It is skipped, because
     *     an object is not its own user.
     */
    private static @Nullable Instance userIn(
            ScopeContainer owner, @Nullable Instance dependent, @Nullable Instance fetched) {
        if (dependent == null) {
            return owner.threads().innermostCreationIn(owner, fetched);
        }
        return dependent.container == owner ? dependent : null;
    }

    private static @Nullable Object findInSlot(
            ScopeContainer owner, Store store, NodeState wanted, @Nullable Instance dependent) {
        Instance found = Slots.find(store.table, wanted);
        Object object = found == null ? null : found.value();
        Instance user = object == null ? null : userIn(owner, dependent, null);
        if (found != null && user != null) {
            user.use(found, store);
        }
        return object;
    }

    /**
     * Returns the object of a value definition, or of an alias that casts or converts its target. Returns null if the
     * object has to be created.
     */
    private static @Nullable Object valueOrCast(ScopeContainer container, Node node, @Nullable Instance dependent) {
        if (node.isAlias()) {
            Source.Cast cast = (Source.Cast) node.arguments()[0];
            NodeState target = container.stateOf(cast.node());
            Object object = fetch(container, target, dependent);
            if (object == Absent.OBJECT) {
                return object;
            }
            // A decorator's wrapper is skipped if it does not have the alias's type. A wrapper has no declared type, so
            // the object itself has to be checked.
            while (target.isDecorator && !cast.accepts(object)) {
                target = container.stateOf((Node) target.node.arguments()[0]);
                object = fetch(container, target, dependent);
            }
            return cast.apply(object, last -> Instance.pathTo(dependent, last));
        }
        return node.origin instanceof Origin.Value value ? value.object() : null;
    }

    /**
     * Returns the instance to create, or null if the object has just been supplied. Throws if the object must not be
     * created.
     */
    private static @Nullable Instance admit(
            NodeState state, ScopeContainer owner, ScopeContainer asked, @Nullable Instance dependent) {
        if (owner != asked && !asked.isOpen()) {
            throw asked.closedError(dependent, state.node.toString());
        }
        Instance instance = new Instance(state, owner, dependent);
        if (state.supplied) {
            if (owner.supplyLate(state)) {
                return null;
            }
            owner.requireOpen(instance);
            Problem problem = LookupErrors.notSupplied(state.node.shortName(), state.node.scopeName());
            DIException missing =
                    (owner.isUnit() ? TransactionErrors.notGivenToUnit(problem) : problem).at(instance.path());
            owner.config.services.verifyRuns.noteUnsupplied(state.node, missing);
            throw missing;
        }
        if (!state.shared || asked.config.mayBeTooDeep) {
            checkChain(instance);
        }
        if (state.hasFailedInVerify()) {
            owner.config.services.verifyRuns.repeatEarlierFailure(instance);
        }
        return instance;
    }

    /**
     * Throws if an unshared object needs itself, or if the chain of dependents is too deep. A cycle of shared objects
     * is detected when the slot is claimed.
     */
    private static void checkChain(Instance instance) {
        int depth = 1;
        for (Instance above = instance.waitingDependent(); above != null; above = above.waitingDependent()) {
            if (above.state == instance.state && !instance.state.shared && above.container == instance.container) {
                throw instance.node().cycle().at(instance.path());
            }
            depth++;
        }
        if (depth > Node.MAX_DEPTH) {
            throw LookupErrors.tooDeep(Node.MAX_DEPTH).at(instance.path());
        }
    }

    /**
     * Creates an object and returns it, or returns null if another thread has created the object first. This method is
     * on the stack once for each link in a chain of dependencies, so it has few local variables.
     */
    static @Nullable Object create(Instance instance, Store store, CreationStrategy strategy) {
        if (instance.state.shared && !claim(instance, store.table)) {
            return null;
        }
        Object object = null;
        AtomicReference<@Nullable Instance> outermost = null;
        CreationTimer timer = null;
        try {
            outermost = begin(instance);
            timer = CreationTimer.start(instance);
            object = strategy.construct(instance);
            complete(instance, object, store, outermost != null);
            return object;
        } catch (StackOverflowError overflow) {
            store.strand(instance, object, false);
            if (timer != null) {
                timer.fail(overflow);
            }
            if (outermost != null) {
                throw cycleBehind(overflow, instance, store);
            }
            throw overflow;
        } catch (Throwable thrown) {
            if (timer != null) {
                timer.fail(thrown);
            }
            throw failed(instance, store, thrown);
        } finally {
            instance.abandonIfUnfinished();
            end(instance, outermost);
            if (timer != null) {
                timer.report(object != Absent.OBJECT);
            }
        }
    }

    /**
     * Runs work that fetches dependencies like a factory, but constructs no object: a stage of a component, or the
     * injection of static members.
     *
     * @param table the table in which to claim the node's slot, or null if no other thread can do the same work
     */
    static void runStep(Instance instance, Object @Nullable [] table, CreationStrategy step) {
        if (table != null && !claim(instance, table)) {
            return;
        }
        AtomicReference<@Nullable Instance> outermost = null;
        try {
            outermost = begin(instance);
            instance.publish(requireNonNull(step.construct(instance)));
        } catch (Throwable thrown) {
            throw instance.failure(thrown);
        } finally {
            instance.abandonIfUnfinished();
            end(instance, outermost);
        }
    }

    /** Returns true if this thread is to create the object, or false once another thread has created it. */
    private static boolean claim(Instance instance, Object[] table) {
        Instance other = Slots.claim(table, instance);
        if (other == null || other.value() != null) {
            return other == null;
        }
        CreationTimer waiting = CreationTimer.start(instance);
        try {
            return instance.container.config.services.waits.claim(instance, table, other);
        } catch (Throwable thrown) {
            // This thread may have claimed the slot just before it received the failure of another thread's attempt, so
            // the slot has to be freed.
            instance.abandonIfUnfinished();
            end(instance, null);
            throw thrown;
        } finally {
            if (waiting != null) {
                waiting.discard();
            }
        }
    }

    /** Begins a creation after its slot has been claimed. Returns the result of {@link ThreadContext#beginCreation}. */
    private static @Nullable AtomicReference<@Nullable Instance> begin(Instance instance) {
        // This check must follow the claim, or the claim could take the slot of an object that has just been closed.
        instance.container.requireOpen(instance);
        return instance.container.threads().beginCreation(instance);
    }

    /** Ends a creation and wakes the waiting threads, whether or not the creation has produced an object. */
    private static void end(Instance instance, @Nullable AtomicReference<@Nullable Instance> outermost) {
        ScopeContainer container = instance.container;
        if (container.isContended()) {
            container.config.services.waits.wake(instance);
        }
        if (outermost != null) {
            outermost.setPlain(null);
        }
    }

    /** Tells the waiting threads and {@code verify()} of a failure, and returns the exception for the caller. */
    private static DIException failed(Instance instance, Store store, Throwable thrown) {
        SharedServices services = instance.container.config.services;
        instance.dropTraces();
        try {
            DIException failure = instance.failure(thrown);
            services.verifyRuns.noteFailure(instance, failure);
            services.waits.shareFailure(instance, store.table, failure);
            return failure;
        } catch (Error error) {
            services.waits.shareFailure(instance, store.table, error);
            throw error;
        }
    }

    /**
     * Returns a {@code CYCLE} exception for a stack overflow that an endless recursion has caused, and rethrows any
     * other overflow. A factory may fetch its own definition again through a container, a provider or an assisted
     * factory. Such a recursion may well end, as when it builds a tree, so only the overflow shows that the recursion
     * is a cycle.
     */
    private static DIException cycleBehind(StackOverflowError overflow, Instance outermost, Store store) {
        List<Node> chain = outermost.overflowedChain();
        Map<Node, Integer> repeats = new HashMap<>();
        for (Node node : chain) {
            if (repeats.merge(node, 1, Integer::sum) == REPEATS_OF_A_CYCLE) {
                int first = chain.indexOf(node);
                int second = first + 1 + chain.subList(first + 1, chain.size()).indexOf(node);
                List<String> path = chain.subList(0, second + 1).stream()
                        .map(Node::toString)
                        .toList();
                return failed(outermost, store, node.cycle().at(path, overflow));
            }
        }
        throw overflow;
    }

    /** Starts, lists and publishes an object that has been constructed. */
    private static void complete(Instance instance, @Nullable Object object, Store store, boolean outermost)
            throws Throwable {
        NodeState state = instance.state;
        ScopeContainer container = instance.container;
        if (object == null) {
            throw LifecycleErrors.returnedNull(state.node.shortName()).at(instance.path());
        }
        LifecycleMethods lifecycle = object == Absent.OBJECT ? null : state.lifecycleOf(object);
        boolean listed = lifecycle != null && !lifecycle.isEmpty && startAndList(instance, object, lifecycle, store);
        if (!listed) {
            container.requireOpen(instance);
        }
        if (state.shared) {
            store.beforePublishing(instance, object);
        }
        Instance dependent = instance.dependent();
        // The outermost creation of a thread has no user, unless a creation on another thread has asked for the object.
        Instance user = outermost && dependent == null ? null : userIn(container, dependent, instance);
        if (listed || state.shared) {
            instance.publish(object);
            if (user != null) {
                user.use(instance, store);
            }
        } else {
            instance.forget(user, store);
            if (instance.usesAnything() && container.config.mayBeAssistedArgument(object)) {
                store.rememberInstance(object, instance);
            }
        }
        if (state.logsCreation && lifecycle != null) {
            container.config.services.log.debug(
                    () -> "Created " + state.node + " in the " + container.scope() + " container");
        }
    }

    /** Starts an object if its definition owns it, and returns whether the container has a cleanup for the object. */
    private static boolean startAndList(Instance instance, Object object, LifecycleMethods lifecycle, Store store)
            throws Throwable {
        Ownership.Decision decision = Ownership.decide(instance, object, lifecycle, store);
        Cleanup cleanup = null;
        boolean started = false;
        try {
            if (decision != Ownership.Decision.PASSED_ON) {
                lifecycle.start(instance, object);
            }
            started = true;
            cleanup = Ownership.cleanupFor(instance, object, lifecycle, decision, store);
            List<Action<Object>> onInit = instance.node().hooks.onInit;
            for (int i = 0; i < onInit.size(); i++) {
                onInit.get(i).run(object);
            }
        } catch (StackOverflowError overflow) {
            // Closing the object here would overflow the stack again, so the container closes the object later.
            store.strand(instance, object, started);
            throw overflow;
        } catch (Throwable thrown) {
            Failures failures = Ownership.afterFailedStart(instance, object, decision, cleanup, store);
            throw failures.suppressIn(thrown instanceof Error ? thrown : instance.failure(thrown));
        }
        try {
            return Ownership.take(instance, object, lifecycle, decision, cleanup, store);
        } catch (StackOverflowError overflow) {
            store.strand(instance, object, true);
            throw overflow;
        }
    }

    /**
     * Puts an object of the application into the slot of a supplied definition. Returns false if the slot was taken.
     */
    static boolean putSupplied(ScopeContainer container, NodeState supplied, Object value) {
        Store store = container.requireStore(null);
        Instance instance = Instance.finished(supplied, container, value, null);
        if (Slots.claim(store.table, instance) != null) {
            return false;
        }
        store.beforePublishing(instance, value);
        if (!supplied.lifecycleOf(value).isEmpty) {
            store.add(new Cleanup(instance, value, Cleanup.Duty.NONE, null), container.config.services.log);
        }
        return true;
    }
}
