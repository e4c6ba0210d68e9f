package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.DependencyGraph;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.internal.Fields;
import io.github.scopedi.internal.define.Bindings;
import io.github.scopedi.internal.diagnostics.GraphSnapshot;
import io.github.scopedi.internal.errors.LazyScopeErrors;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.errors.TransactionErrors;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.plan.Source;
import io.github.scopedi.internal.support.Failures;
import io.github.scopedi.internal.support.Log;
import io.github.scopedi.internal.support.Warnings;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.spi.LateSupplier;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The only implementation of {@link Container}. This class has the container's state and its public methods.
 * {@link Creation} creates the container's objects, {@link Completion} commits their work, and {@link Closing} closes
 * them.
 *
 * <h2>States</h2>
 *
 * <pre>
 *   OPEN ----------- close() -----------> CLOSING ---------> CLOSED
 *     |                                    ^  |  ^
 *     | delete()                           |  |  | the last sub-container has closed
 *     v                                    |  v  |
 *   DELETED -- no sub-container is open, --+  LEFT_TO_SUB_CONTAINER
 *              or close()
 * </pre>
 *
 * <p>{@link Closing.State} describes each state. In {@code OPEN} and {@code DELETED}, the container is <i>open</i> and
 * creates objects. In {@code CLOSING} and {@code LEFT_TO_SUB_CONTAINER}, the container creates nothing, but still hands
 * out the objects that have not been closed yet, because closers may need those objects.
 *
 * <h2>Threads</h2>
 *
 * <p>No lock is held while the application's code runs. Each race is decided by one atomic step:
 *
 * <ol>
 *   <li><b>Two threads ask for the same shared object.</b> Each thread tries to put an {@link Instance} into the
 *       object's slot by compare-and-set. The winner runs the factory, and the loser waits in {@link CreationWaits}.
 *       The winner publishes the object with a release write, so a reader needs only acquire reads.
 *   <li><b>Two threads close the container.</b> Only the thread whose compare-and-set moves {@link #state} to
 *       {@code CLOSING} goes on.
 *   <li><b>One thread creates an object while another closes the container.</b> The creating thread pushes a
 *       {@link Cleanup} onto the list of the {@link Store}, and the closing thread seals that list, both by
 *       compare-and-set on one field. Either the closing thread gets the cleanup, or the creating thread is refused and
 *       closes the object itself. An object is published only after it is listed, and is withdrawn from its slot before
 *       it is closed. An object with nothing to close needs no such step, because a late write to a table that the
 *       container has already dropped is harmless.
 *   <li><b>One thread opens a sub-container while another closes the parent.</b> The opening thread reads the parent's
 *       state while it holds a lock of {@link SubContainers}. The closing thread changes the state first and takes
 *       those locks afterwards. So the sub-container is either refused or found. In the same way, either a thread that
 *       deletes the parent sees that the last sub-container has left, or the sub-container's thread sees the deletion.
 *   <li><b>One thread calls {@code succeed()} while another closes the container.</b> The committing thread takes the
 *       turn of the {@link Completion}, which only one thread can have, and then reads the state. The closing thread
 *       changes the state and then waits for that turn to end. So either no {@code onSuccess} action starts, or no
 *       object closes while an action is running.
 *   <li><b>One thread notifies the listeners of a new container while another closes the parent.</b> The opening thread
 *       takes the new container's turn before the container joins its parent. So the listeners receive {@code opened}
 *       before {@code closed}.
 * </ol>
 *
 * <p>A thread waits for another thread only after it has checked that the wait cannot be a deadlock. See
 * {@link CreationWaits} and {@link CloseWaits}.
 */
public final class ScopeContainer implements Container, PlanResolver {
    private static final VarHandle STATE = Fields.find(ScopeContainer.class, "state", Closing.State.class);
    private static final VarHandle STORE = Fields.find(ScopeContainer.class, "store", Store.class);
    private static final VarHandle SUBS = Fields.find(ScopeContainer.class, "subs", SubContainers.class);
    private static final VarHandle FAILURE = Fields.find(ScopeContainer.class, "failure", Throwable.class);
    private static final VarHandle CLOSING_THREAD = Fields.find(ScopeContainer.class, "closingThread", Thread.class);

    final ScopeConfig config;
    final @Nullable ScopeContainer parent;

    /** A copy of {@link ScopeConfig#home}, which every get reads. */
    private final int home;

    /** This container's entry among the sub-containers of its parent. */
    final SubContainers.Member membership = new SubContainers.Member(this);

    /**
     * Whether the library opened this container for its own use. A hidden container is not counted, and neither
     * {@code delete()} nor {@code shutdown} waits for it.
     */
    final boolean hidden;

    /** Null unless {@code build()} or {@code child} returned this container. */
    final @Nullable Startup startup;

    /**
     * Provides the container's label, and each supplied object when that object is first asked for. Null unless the
     * code that opened the container, such as an integration, has passed a supplier or a label.
     */
    private final @Nullable LateSupplier lateSupply;

    @SuppressWarnings("NullAway.Init") // the constructor writes it through STATE
    private volatile Closing.State state;

    /** Null once the container has closed, so that a closed container keeps no object alive. */
    private volatile @Nullable Store store;

    /** Created on first use, because most requests open no sub-container. */
    private volatile @Nullable SubContainers subs;

    private volatile @Nullable Throwable failure;

    private volatile @Nullable Thread closingThread;

    /** Whether a thread has ever waited for an object of this container. */
    private volatile boolean contended;

    /**
     * Whether the last {@code succeed()} of a web request or a unit of work is over. Only a warning depends on this.
     */
    private boolean hadLastCommit;

    // The code that opens a container sets the next two fields, before the application gets the container.

    /**
     * Whether the code that opened the container decides about the commit. If so, closing without a commit logs no
     * warning.
     */
    private boolean allowsUncommittedWork;

    private boolean isUnit;

    private ScopeContainer(
            @Nullable ScopeContainer parent,
            ScopeConfig config,
            boolean hidden,
            @Nullable Startup startup,
            @Nullable LateSupplier lateSupply) {
        this.parent = parent;
        this.config = config;
        this.home = config.home;
        this.hidden = hidden;
        this.startup = startup;
        this.lateSupply = lateSupply;
        // No other thread can see the container yet, so these writes need none of a volatile write's fences.
        STATE.set(this, Closing.State.OPEN);
        STORE.set(this, new Store(parent == null ? null : parent.store, config));
    }

    /** Checks the definitions, and starts the container of the widest scope. */
    public static Container build(
            Bindings bindings,
            List<Scope> scopes,
            boolean lastWins,
            System.Logger logger,
            @Nullable Duration startTimeout) {
        Log log = new Log(logger);
        Plan plan = Plan.of(bindings, scopes, lastWins, new Warnings(log));
        ScopeConfig config = ScopeConfig.widest(new SharedServices(log, startTimeout), plan, null);
        Startup startup = new Startup(config, null);
        return startup.start(new ScopeContainer(null, config, false, startup, null).open(false));
    }

    // Opening the containers below this one

    @Override
    public Container subContainer() {
        return openSubContainer(null, null);
    }

    @Override
    public Container subContainer(Consumer<? super Container> setup) {
        LateSupplier label = setup instanceof SpiSupport.EarlySupply early ? early.labelOnly() : null;
        return openSubContainer(label, requireNonNull(setup, "setup"));
    }

    Container openSubContainer(@Nullable LateSupplier supplies, @Nullable Consumer<? super Container> setup) {
        return new ScopeContainer(this, narrowerConfig(), false, null, supplies)
                .open(false)
                .setUp(setup);
    }

    /** Opens the container of a unit of work, which creates no eager objects. */
    ScopeContainer openUnit(boolean continuesWork, @Nullable String label) {
        LateSupplier named = label == null ? null : SpiSupport.labelOnly(label);
        ScopeContainer unit = new ScopeContainer(this, narrowerConfig(), false, null, named);
        unit.isUnit = true;
        // If a unit's work cannot be committed, the unit throws to its caller or logs an error, so no warning is
        // needed.
        unit.allowUncommittedWork();
        return unit.open(continuesWork);
    }

    @Override
    public UnitOfWork unitOfWork() {
        return UnitFactory.of(this);
    }

    @Override
    public Container open(Scope lazy, Consumer<? super Container> setup) {
        requireNonNull(setup, "setup");
        int level = scopes().indexOf(requireNonNull(lazy, "lazy"));
        if (!plan().blueprint.order.isLazy(level)) {
            throw LazyScopeErrors.notLazy(lazy.name()).exception();
        }
        return openLazy(level, false, setup);
    }

    /** Opens a container of a lazy scope below the nearest container of the widest scope. */
    ScopeContainer openLazy(int level, boolean asHidden, @Nullable Consumer<? super Container> setup) {
        if (config.level > 0) {
            return requireNonNull(parent).openLazy(level, asHidden, setup);
        }
        ScopeConfig lazy = config.lazy(level);
        return asHidden
                ? openHidden(lazy)
                : new ScopeContainer(this, lazy, false, null, null).open(false).setUp(setup);
    }

    /** Opens a {@link #hidden} container, which creates no eager objects and runs no finder of a lazy scope. */
    ScopeContainer openHidden(ScopeConfig itsConfig) {
        ScopeContainer sub = new ScopeContainer(this, itsConfig, true, null, null);
        LazyScopes.standAlone(sub);
        return sub.open(false);
    }

    @Override
    public Container child(String name, DIModule... modules) {
        requireOpen(null);
        Plan plan = plan().child(config.level, requireNonNull(name, "name"), modules);
        ScopeConfig itsConfig = ScopeConfig.widest(config.services, plan, config.nodeStates);
        Startup itsStartup = new Startup(itsConfig, name);
        return itsStartup.start(new ScopeContainer(this, itsConfig, false, itsStartup, null).open(false));
    }

    ScopeConfig narrowerConfig() {
        if (config.narrower == null) {
            requireOpen(null);
            throw LifecycleErrors.noNarrowerScope(config.scope.name()).exception();
        }
        return config.narrower;
    }

    /**
     * Adds this new container to its parent, notifies the listeners, and returns this container.
     *
     * @param continuesWork whether the container is part of work that a shutdown is waiting for
     */
    private ScopeContainer open(boolean continuesWork) {
        Listeners listeners = listeners();
        if (listeners == null) {
            joinParent(continuesWork);
        } else {
            requireStore(null).requireCompletion(plan()).inTurn(() -> {
                joinParent(continuesWork);
                listeners.opened(this);
            });
        }
        return this;
    }

    private void joinParent(boolean continuesWork) {
        if (parent != null && !parent.subContainers().add(parent, membership, continuesWork)) {
            parent.requireOpen(null);
            throw LifecycleErrors.shuttingDown(parent.config.scope.name()).exception();
        }
    }

    /** Runs the setup of this new container and creates its eager objects. If either fails, the container is closed. */
    private ScopeContainer setUp(@Nullable Consumer<? super Container> setup) {
        try {
            if (setup != null) {
                setup.accept(this);
            }
            if (!config.eager.isEmpty()) {
                whileEntered(() -> config.eager.forEach(this::fetch));
            }
            requireParentOpen();
            return this;
        } catch (Throwable thrown) {
            throw Closing.afterFailedStart(this, thrown, "the setup of a sub-container");
        }
    }

    // Getting and supplying objects

    @Override
    public Object fetch(Node node) {
        return Creation.fetch(this, stateOf(node), null);
    }

    /** Returns this container or the ancestor that owns the objects of a node, or null if none of them does. */
    @Nullable
    ScopeContainer ownerOf(NodeState wanted) {
        ScopeContainer owner = this;
        while (owner != null && owner.home != wanted.home && wanted.home != Node.FLOATING) {
            owner = owner.parent;
        }
        return owner;
    }

    @Override
    public <T> Container supply(Ref<T> ref, T value) {
        Source source = plan().find(ref, null);
        return supply(source == null || source instanceof Source.Context ? plan().missing(ref) : source, value);
    }

    @Override
    public <T> Container supply(Class<T> type, T value) {
        return plan().find(type, null) instanceof Node node ? supply(node, value) : supply(Key.of(type), value);
    }

    private Container supply(Source source, Object value) {
        requireNonNull(value, "value");
        requireOpen(null);
        if (source instanceof Source.Failed failed) {
            throw failed.problem().at(failed.wanted());
        }
        Node node = (source instanceof Source.Cast cast ? cast.node() : (Node) source).core();
        NodeState supplied = stateOf(node);
        Problem problem = null;
        if (!supplied.supplied) {
            problem = LifecycleErrors.notSuppliable(node.shortName());
        } else if (ownerOf(supplied) != this) {
            problem = LifecycleErrors.suppliedElsewhere(node.shortName(), node.scopeName(), config.scope.name());
        } else if (!node.declaredClass.isInstance(value)) {
            problem = LookupErrors.wrongSuppliedObject(
                    node.shortName(), Types.name(value.getClass()), Types.name(node.declaredClass));
        } else if (supplyLate(supplied) || !Creation.putSupplied(this, supplied, value)) {
            problem = LifecycleErrors.suppliedTwice(node.shortName());
        }
        if (problem != null) {
            throw problem.at(node.toString());
        }
        return this;
    }

    /**
     * Fills the slot of a supplied definition from {@link #lateSupply}, and returns whether the supplier had an object.
     */
    boolean supplyLate(NodeState supplied) {
        Object object = lateSupply == null ? null : SpiSupport.ask(lateSupply, supplied.node);
        if (object != null) {
            Creation.putSupplied(this, supplied, object);
        }
        return object != null;
    }

    @Override
    public <T extends AutoCloseable> T manage(T resource) {
        Ownership.manage(this, requireNonNull(resource, "resource"), threads().innermostCreationIn(this, null));
        return resource;
    }

    @Override
    public Resolver unscoped() {
        return new UnscopedResolver(this);
    }

    @Override
    public Entered enter() {
        Entered frame = threads().enter(this);
        Listeners listeners = listeners();
        return listeners == null || hasClosed() ? frame : listeners.entered(this, frame);
    }

    /**
     * Notifies the listeners that this thread works for the container, without entering the container. Returns null if
     * the container has no listeners or has closed.
     */
    @Nullable
    Entered enterListeners() {
        Listeners listeners = listeners();
        return listeners == null || hasClosed() ? null : listeners.entered(this);
    }

    /**
     * Runs work with this container entered. The work may call a provider that belongs to an object of a wider scope,
     * and such a provider finds the objects of narrower scopes in the entered container.
     */
    void whileEntered(Runnable work) {
        Entered entered = enter();
        try {
            work.run();
        } finally {
            entered.close();
        }
    }

    // Succeeding, failing and closing

    @Override
    public void succeed() {
        Completion.succeed(this, false);
    }

    @Override
    public void fail(Throwable cause) {
        boolean isFirst = FAILURE.compareAndSet(this, (Throwable) null, requireNonNull(cause, "cause"));
        Completion completion = Completion.of(this);
        if (completion != null) {
            completion.failed(cause, isFirst);
        }
    }

    @Override
    public void setRollbackOnly() {
        Completion.setRollbackOnly(this);
    }

    @Override
    public void afterSuccess(Callback callback) {
        Callbacks.afterSuccess(this, requireNonNull(callback, "callback"));
    }

    @Override
    public void afterClose(Callback callback) {
        Callbacks.afterClose(this, requireNonNull(callback, "callback"));
    }

    @Override
    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure);
    }

    @Override
    public void clean() {
        ScopeContainer sub = subContainers().forUnscoped.getAndSet(null);
        if (sub != null) {
            Failures failures = new Failures();
            Closing.close(sub, failure, failures);
            failures.throwIfAny();
        }
    }

    @Override
    public void delete() {
        Failures failures = new Failures();
        Closing.delete(this, failures);
        failures.throwIfAny();
    }

    @Override
    public void deleteWithSubContainers() {
        close();
    }

    @Override
    public void close() {
        Failures failures = new Failures();
        Closing.close(this, null, failures);
        failures.throwIfAny();
    }

    @Override
    public boolean shutdown(Duration grace) {
        boolean inTime = Closing.drain(this, requireNonNull(grace, "grace"));
        close();
        return inTime;
    }

    // Describing the container

    @Override
    public boolean isClosed() {
        return !isOpen();
    }

    @Override
    public Scope scope() {
        return config.scope;
    }

    @Override
    public Optional<String> label() {
        String own = lateSupply == null ? null : SpiSupport.askLabel(lateSupply, log());
        return own != null || parent == null ? Optional.ofNullable(own) : parent.label();
    }

    @Override
    public List<Scope> scopes() {
        return plan().blueprint.scopes;
    }

    @Override
    public Optional<Container> parent() {
        return Optional.ofNullable(parent);
    }

    @Override
    public int openSubContainers() {
        return (int) members().stream().filter(sub -> !sub.container.hidden).count();
    }

    @Override
    public List<Def<?>> definitions() {
        return GraphSnapshot.definitions(plan().nodes());
    }

    @Override
    public boolean defines(String name) {
        return plan().find(name) != null;
    }

    @Override
    public boolean defines(Ref<?> ref) {
        return plan().defines(ref);
    }

    @Override
    public void verify() {
        requireOpen(null);
        VerifiedContainers.verify(this);
    }

    @Override
    public DependencyGraph graph() {
        return new GraphSnapshot(plan(), node -> stateOf(node).observed);
    }

    @Override
    public Container container() {
        return this;
    }

    @Override
    public ScopeContainer base() {
        return this;
    }

    @Override
    public Plan plan() {
        return config.plan;
    }

    @Override
    public String toString() {
        return "Container(" + scope() + (isOpen() ? ")" : ", closed)") + plan().nodes();
    }

    // The state, for the other classes of this package

    NodeState stateOf(Node node) {
        return config.nodeStates.of(node);
    }

    ThreadContext threads() {
        return config.services.threads;
    }

    Log log() {
        return config.services.log;
    }

    /** Returns the listeners, or null if there are none or this container is hidden. */
    @Nullable
    Listeners listeners() {
        return hidden ? null : config.listeners;
    }

    void reportCloseFailure(Supplier<String> name, Throwable cause) {
        Listeners listeners = listeners();
        if (listeners != null) {
            listeners.closeFailed(this, name.get(), cause);
        }
    }

    /** Returns the request or unit of work that this container is or belongs to, or null if this container is wider. */
    @Nullable
    ScopeContainer request() {
        if (!config.isRequestOrNarrower) {
            return null;
        }
        ScopeContainer request = this;
        while (request.parent != null && request.parent.config.isRequestOrNarrower) {
            request = request.parent;
        }
        return request;
    }

    /**
     * Works like {@link #request}, but throws {@code WRONG_SCOPE} instead of returning null. The message names the
     * method that the application has called.
     */
    ScopeContainer requireRequest(String method) {
        ScopeContainer request = request();
        if (request == null) {
            throw TransactionErrors.notARequest(method, config.scope.name()).exception();
        }
        return request;
    }

    /** Returns whether this container is a request or a unit of work. */
    boolean isRequest() {
        return request() == this;
    }

    boolean isUnit() {
        return isUnit;
    }

    boolean isOpenedByHand() {
        return !isUnit && lateSupply == null;
    }

    /**
     * Returns why the uncommitted work is to be rolled back: the container's failure, or else the exception that
     * {@code setRollbackOnly()} has stored. Returns null if there is neither.
     */
    @Nullable
    Throwable rollbackCause() {
        Throwable cause = failure;
        return cause != null ? cause : Completion.rollbackMarkOf(this);
    }

    void allowUncommittedWork() {
        allowsUncommittedWork = true;
    }

    boolean allowsUncommittedWork() {
        return allowsUncommittedWork;
    }

    void noteLastCommit() {
        hadLastCommit = true;
    }

    /** Returns whether an {@code afterSuccess} callback that does not run deserves a warning. */
    boolean warnsOfSkippedCallback() {
        // A web request that responds with an error skips its callbacks by design. But a callback that is skipped
        // although the request had its last commit does deserve a warning.
        return (!allowsUncommittedWork || hadLastCommit) && rollbackCause() == null;
    }

    /** Returns whether work that is still uncommitted when this container closes deserves a warning. */
    boolean warnsOfUncommittedWork() {
        return !allowsUncommittedWork && rollbackCause() == null;
    }

    void warnOfUncommittedWork(String definition) {
        log().warn(() -> TransactionErrors.uncommitted(definition, config.scope.name()));
    }

    Closing.State state() {
        return state;
    }

    boolean changeState(Closing.State from, Closing.State to) {
        return STATE.compareAndSet(this, from, to);
    }

    /** Changes the state to {@code CLOSED} and drops the store. Only the closing thread calls this method. */
    void markClosed() {
        STATE.setRelease(this, Closing.State.CLOSED);
        STORE.setRelease(this, (Store) null);
    }

    boolean isOpen() {
        return state().isOpen();
    }

    boolean hasClosed() {
        return state() == Closing.State.CLOSED;
    }

    @Nullable
    Store store() {
        return store;
    }

    @Nullable
    Throwable failedWith() {
        return failure;
    }

    @Nullable
    Thread closingThread() {
        return closingThread;
    }

    void setClosingThread(@Nullable Thread thread) {
        CLOSING_THREAD.setRelease(this, thread);
    }

    boolean isContended() {
        return contended;
    }

    void markContended() {
        contended = true;
    }

    boolean hasHadSubContainers() {
        return subs != null;
    }

    SubContainers subContainers() {
        SubContainers existing = subs;
        if (existing != null) {
            return existing;
        }
        SubContainers created = new SubContainers(config.level == 0);
        // Closing.delete locks the store too, so a deleting thread either sees the new set or begins to close before
        // this thread can add to the set. A closed container has no store, and cannot be deleted any more, so any lock
        // will do.
        synchronized (requireNonNullElse(store(), created)) {
            SUBS.compareAndSet(this, (SubContainers) null, created);
        }
        return requireNonNull(subs);
    }

    /**
     * Returns the sub-containers, children and holding requests that have to end before this container closes its own
     * objects.
     */
    List<SubContainers.Member> members() {
        SubContainers existing = subs;
        return existing == null ? List.of() : existing.snapshot();
    }

    /** Throws {@code CLOSED}, with the path to {@code dependent}, if closing has begun. */
    void requireOpen(@Nullable Instance dependent) {
        if (!isOpen()) {
            throw closedError(dependent);
        }
    }

    /** Throws {@code CLOSED} if the parent has begun to close, because the parent then closes this container too. */
    void requireParentOpen() {
        if (parent != null) {
            parent.requireOpen(null);
        }
    }

    Store requireStore(@Nullable Instance dependent, String... wanted) {
        Store existing = store();
        if (existing == null) {
            throw closedError(dependent, wanted);
        }
        return existing;
    }

    DIException closedError(@Nullable Instance dependent, String... wanted) {
        return LifecycleErrors.closed(config.scope.name()).at(Instance.pathTo(dependent, wanted));
    }
}
