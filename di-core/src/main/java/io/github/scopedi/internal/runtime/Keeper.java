package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Action;
import io.github.scopedi.DIException;
import io.github.scopedi.Initializer;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.wiring.InjectionSite;
import io.github.scopedi.internal.wiring.Recipe;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of a container that takes objects in: it starts those that are its own, lists them for closing, and tells
 * them of success. */
abstract class Keeper extends Lifespan {
    final Tier tier;

    Keeper(@Nullable Keeper parent, Tier tier, Store store, boolean hidden) {
        super(parent, store, hidden);
        this.tier = tier;
    }

    @Override
    final boolean isWidest() {
        return tier.level == 0;
    }

    @Override
    final boolean servesRequests() {
        return tier.isLazy;
    }

    @Override
    boolean idles() {
        return tier.isLazy;
    }

    public final Producer producerOf(Node node) {
        return tier.producers.of(node);
    }

    /** Starts an object that has just been made, and returns whether anything is to be done for it at the end. */
    final boolean keep(Instance made, Object object, Traits traits, Store store) throws Throwable {
        Cleanup cleanup = made.node().origin instanceof Origin.Wrapper
                ? Ownership.ofWrapper(made, object, store)
                : start(made, object, traits, store);
        if (cleanup != null && list(cleanup, store, made) != cleanup) {
            // Another thread came by the same object in the meantime, or its own constructor gave it to manage.
            cleanup = Ownership.ofPassedOn(made, object, store);
            if (cleanup != null) {
                list(cleanup, store, made);
            }
        }
        return cleanup != null;
    }

    /** Initialises the object, and returns what is to be done for it at the end; null if nothing is. */
    private @Nullable Cleanup start(Instance made, Object object, Traits traits, Store store) throws Throwable {
        boolean owned = !made.wasHanded(object)
                && !isAncestor(object)
                && Ownership.isFirst(made.producer, object, traits, store);
        made.endLoans();
        boolean postConstructed = owned && made.producer.startsResult() && postConstruct(made, object);
        if (owned && traits.initializer) {
            ((Initializer) object).init();
        }
        Cleanup cleanup = owned
                ? Ownership.ofOwned(made, object, traits, made.threadsBefore(), tier.family.log)
                : Ownership.ofPassedOn(made, object, store);
        if (traits.hasOnInit) {
            runOnInit(made, object, cleanup, store);
        }
        if (owned && cleanup == null && (traits.hasLifecycle || postConstructed)) {
            store.remember(object);
        }
        if (owned && (cleanup == null || !cleanup.closes())) {
            warnIfNeverStopped(made.producer, object, store);
        }
        return cleanup;
    }

    /** Runs the {@code @PostConstruct} methods of a factory's result, and returns whether it has any. */
    private static boolean postConstruct(Instance made, Object object) throws Throwable {
        Recipe callbacks = requireNonNull(made.producer.callbacksOf(object));
        if (!callbacks.problems().isEmpty()) {
            throw callbacks.problems().get(0).at(made.path());
        }
        callbacks.postConstruct(object);
        return callbacks.hasPostConstruct();
    }

    private void warnIfNeverStopped(Producer producer, Object object, Store store) {
        InjectionSite method = producer.ignoredPreDestroy(object);
        if (method != null && Ownership.closerOf(object, store) == null) {
            tier.plan.blueprint.warnings.warn(
                    WarningTexts.preDestroyNeverRuns(method.toString(), producer.node.toString()));
        }
    }

    /** If an action throws, the object is closed at once, unless it has been given to {@code manage} by then. */
    private void runOnInit(Instance made, Object object, @Nullable Cleanup cleanup, Store store) {
        try {
            List<Action<Object>> actions = made.node().hooks.onInit;
            for (int i = 0; i < actions.size(); i++) {
                actions.get(i).run(object);
            }
        } catch (Throwable thrown) {
            boolean managed = cleanup != null && cleanup.closes() && Ownership.closerOf(object, store) != null;
            Failures failures = cleanup == null || managed ? null : cleanup.run(failedWith(), null);
            throw Failures.after(thrown, failures, () -> made.failure(thrown));
        }
    }

    /** As {@link Store#add}; but if it is too late, it runs the cleanup at once and throws {@code CLOSED}. */
    private Cleanup list(Cleanup cleanup, @Nullable Store store, @Nullable Instance asker) {
        Cleanup listed = store == null ? null : store.add(cleanup, tier.family.log);
        if (listed == null) {
            Failures failures = cleanup.run(failedWith(), null);
            DIException refusal = closed(asker);
            throw Failures.after(refusal, failures, () -> refusal);
        }
        return listed;
    }

    /** Has a resource closed, unless this container or an ancestor closes it anyway. */
    final void manage(AutoCloseable resource, @Nullable Instance user) {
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
        Instance managed = cleanup == null ? null : cleanup.instance;
        if (user != null && managed != null && store != null && store.recordOf(resource) == cleanup) {
            user.use(managed, store);
        }
    }

    public final void succeed() {
        Store store = store();
        Successes successes = store == null ? null : store.successes();
        if (store == null || successes == null || failedWith() != null) {
            requireOpenOrFailed();
        } else if (successes.begin()) {
            try {
                requireOpenOrFailed();
                runPending(store, successes);
            } finally {
                successes.end();
            }
        }
    }

    private void requireOpenOrFailed() {
        if (failedWith() == null) {
            requireOpen(null);
        }
    }

    /** An action may make objects or fetch one late, so the order is worked out again if it has. */
    private void runPending(Store store, Successes successes) {
        Cleanup newest = store.list();
        int lateEdges = store.lateEdges();
        Iterator<Cleanup> pending = successes.pending(newest, lateEdges != 0).iterator();
        while (pending.hasNext() && failedWith() == null) {
            requireUsable(null); // an action may have closed it
            Cleanup next = pending.next();
            try {
                successes.run(next);
            } catch (Throwable thrown) {
                markFailed(thrown);
                throw LifecycleErrors.successActionThrew(next.toString(), thrown);
            }
            if (store.list() != newest || store.lateEdges() != lateEdges) {
                newest = store.list();
                lateEdges = store.lateEdges();
                pending = successes.pending(newest, lateEdges != 0).iterator();
            }
        }
    }

    /** Returns whether one of its objects has {@code onSuccess} actions that have not completed. */
    final boolean awaitsSuccess() {
        Store store = store();
        Successes successes = store == null ? null : store.successes();
        return store != null
                && successes != null
                && !successes.pending(store.list(), false).isEmpty();
    }

    /** Puts an object that the user made into the slot of a supplied definition, and returns whether it was free. */
    final boolean put(Node node, Object value) {
        Store store = store();
        if (store == null) {
            throw closed(null);
        }
        Producer producer = producerOf(node);
        Instance supplied = Instance.finished(producer, value);
        if (Slots.claim(store.table, supplied, tier.branchSize) != null) {
            return false;
        }
        store.beforePublishing(value);
        if (producer.traitsUnlessInert(value) != null) {
            store.add(new Cleanup(supplied, value, Cleanup.Duty.NONE, null), tier.family.log);
        }
        return true;
    }

    final void requireOpen(@Nullable Instance asker) {
        if (!isOpen()) {
            throw closed(asker);
        }
    }

    final void requireOpen(Store store, Instance made) {
        if (!store.isOpen()) {
            throw closed(made);
        }
    }

    final void requireUsable(@Nullable Instance asker) {
        if (hasEnded()) {
            throw closed(asker);
        }
    }

    final DIException closed(@Nullable Instance asker, String... wanted) {
        return LifecycleErrors.closed(tier.scope.name()).at(path(asker, wanted));
    }

    static List<String> path(@Nullable Instance asker, String... further) {
        return asker == null ? List.of(further) : asker.path(further);
    }
}
