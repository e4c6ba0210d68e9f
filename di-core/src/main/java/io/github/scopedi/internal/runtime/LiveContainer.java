package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.DependencyGraph;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Definition.Kind;
import io.github.scopedi.internal.plan.Graph;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.plan.Planner;
import io.github.scopedi.internal.plan.Source;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A container at work: a table of shared objects, a list of things to close, and its open sub-containers.
 *
 * <p><b>Threads.</b> A made object is read with two acquiring loads: its slot, then its value. A missing one is claimed
 * by compare-and-set in {@link Slots}; the winner runs the factory with no lock held, and the others go to {@link Waits}.
 *
 * <p>The list of things to close and the container's state are one field, {@link #state}. Registering pushes onto it and
 * closing swaps it for the closing thread, each by compare-and-set. So an object is either in the list that the closing
 * thread took, or refused and closed by its own builder; and it is published only after it is in the list. An object
 * with nothing to close needs no such step, as a late store to a dropped table harms nobody.
 */
final class LiveContainer extends Asker implements Container {
    static final Object CLOSED = new Object();

    private static final VarHandle STATE = Handles.field(MethodHandles.lookup(), "state", Object.class);
    private static final VarHandle SUBS = Handles.field(MethodHandles.lookup(), "subs", SubContainers.class);
    private static final VarHandle RARE = Handles.field(MethodHandles.lookup(), "rare", Rare.class);

    final @Nullable LiveContainer parent;
    final Realm realm;

    /** Whether it serves {@link #unscoped()}. */
    final boolean hidden;

    private final Plan plan;
    private final int home;

    /** Null once it is closed. */
    Instance @Nullable [] table;

    /** While open, null or the newest {@link Closer}; then the thread that closes it; then {@link #CLOSED}. */
    private volatile @Nullable Object state;

    /** Whether a thread has ever waited for one of its objects. */
    volatile boolean contended;

    volatile @Nullable SubContainers subs;
    private volatile @Nullable Rare rare;

    // Its place among its parent's sub-containers, guarded by the lock of that stripe.
    byte stripe;

    @Nullable
    LiveContainer older;

    @Nullable
    LiveContainer newer;

    LiveContainer(@Nullable LiveContainer parent, Plan plan, Realm realm, int level, boolean hidden) {
        this.parent = parent;
        this.plan = plan;
        this.realm = realm;
        this.hidden = hidden;
        this.table = new Instance[plan.tableSize(level)];
        this.home = plan.home(level);
    }

    @Override
    Object fetch(Node node) {
        return fetch(node, null);
    }

    /** Returns a node's object to one of this container's own objects, or to the user if {@code asker} is null. */
    Object fetch(Node wanted, @Nullable Instance asker) {
        Node node = wanted;
        while (true) {
            LiveContainer owner = node.home == home && table != null ? this : reach(node, asker);
            Instance[] slots = owner.table;
            Instance found = node.shared && slots != null ? Slots.find(slots, node) : null;
            if (found != null) {
                Object object = found.value();
                if (object != null) {
                    if (asker != null && owner == this) {
                        asker.dependOn(found, true);
                    }
                    return object;
                }
            } else if (node.kind == Kind.VALUE) {
                return node.source;
            } else if (node.kind == Kind.ALIAS) {
                if (!(node.arguments[0] instanceof Node target)) {
                    return converted(node, asker);
                }
                node = target;
                continue;
            }
            Instance made = Maker.claim(this, owner, node, asker);
            if (made != null) {
                return Maker.build(made);
            }
        }
    }

    private LiveContainer reach(Node node, @Nullable Instance asker) {
        LiveContainer owner = ownerOf(node);
        if (table == null || owner == null) {
            throw table == null ? closed(asker, node) : tooWide(node, asker);
        }
        return owner;
    }

    private Object converted(Node alias, @Nullable Instance asker) {
        Source.Cast cast = (Source.Cast) alias.arguments[0];
        return (asker != null ? asker : this).cast(cast, fetch(cast.node(), asker));
    }

    /** Returns this container or the ancestor that keeps the node's objects; null if they are of a narrower scope. */
    @Nullable
    LiveContainer ownerOf(Node node) {
        int wanted = node.home;
        if (wanted == home || wanted == Node.FLOATING) {
            return this;
        }
        LiveContainer owner = parent;
        while (owner != null && owner.home != wanted) {
            owner = owner.parent;
        }
        return owner;
    }

    /** Returns a shared object if it exists. */
    @Nullable
    Object peek(Node node) {
        LiveContainer owner = node.shared ? ownerOf(node) : null;
        Instance[] slots = owner == null ? null : owner.table;
        Instance found = slots == null ? null : Slots.find(slots, node);
        return found == null ? null : found.value();
    }

    /** Takes on the closing of an object. If that is too late, it closes the object and throws {@code CLOSED}. */
    void register(Closer closer, Asker asker) {
        for (Object now = state; isOpen(now); now = state) {
            Closer newest = (Closer) now;
            closer.older = newest;
            closer.position = newest == null ? 1 : newest.position + 1;
            if (STATE.compareAndSet(this, now, (Object) closer)) {
                return;
            }
        }
        DIException refusal = LifecycleErrors.closed(scope().name()).at(asker.path());
        throw Failures.after(refusal, closer.close(failure(), null), () -> refusal);
    }

    private static boolean isOpen(@Nullable Object state) {
        return state == null || state instanceof Closer;
    }

    boolean isOpen() {
        return isOpen(state);
    }

    /** Makes this thread the one that closes it, and returns the newest closer; or {@link #CLOSED} if it is too late. */
    @Nullable
    Object beginClosing() {
        for (Object now = state; isOpen(now); now = state) {
            if (STATE.compareAndSet(this, now, (Object) Thread.currentThread())) {
                return now;
            }
        }
        return CLOSED;
    }

    void endClosing() {
        table = null;
        STATE.setRelease(this, CLOSED);
    }

    boolean isClosingOn(Thread thread) {
        return state == thread;
    }

    boolean hasEnded() {
        return state == CLOSED;
    }

    SubContainers subs() {
        if (subs == null) {
            SUBS.compareAndSet(this, (SubContainers) null, new SubContainers(level() == 0 ? SubContainers.WIDE : 1));
        }
        return requireNonNull(subs);
    }

    Rare rare() {
        if (rare == null) {
            RARE.compareAndSet(this, (Rare) null, new Rare());
        }
        return requireNonNull(rare);
    }

    @Nullable
    Throwable failure() {
        Rare known = rare;
        return known == null ? null : known.failure.get();
    }

    boolean hasLateEdges() {
        Rare known = rare;
        return known != null && known.hasLateEdges();
    }

    /** Opens a container of the next scope, and makes nothing in it. */
    LiveContainer open(boolean asHidden) {
        int next = level() + 1;
        if (next == plan.scopes.size()) {
            requireOpen();
            throw LifecycleErrors.noNarrowerScope(scope().name()).exception();
        }
        return adopt(new LiveContainer(this, plan, realm, next, asHidden));
    }

    private LiveContainer adopt(LiveContainer sub) {
        if (!subs().add(this, sub)) {
            requireOpen();
            throw LifecycleErrors.shuttingDown(scope().name()).exception();
        }
        return sub;
    }

    @Override
    public Container subContainer() {
        LiveContainer sub = open(false);
        return plan.eager(sub.level()).length == 0 ? sub : Startup.prepare(sub, null);
    }

    @Override
    public Container subContainer(Consumer<? super Container> setup) {
        requireNonNull(setup, "setup");
        return Startup.prepare(open(false), setup);
    }

    @Override
    public Container child(String name, DIModule... modules) {
        requireOpen();
        Plan more = Planner.planChild(plan, level(), requireNonNull(name, "name"), modules);
        return Startup.start(adopt(new LiveContainer(this, more, realm.child(name), level(), false)));
    }

    @Override
    public <T> Container supply(Ref<T> ref, T value) {
        Source source = plan.find(ref, null);
        return supply(source != null ? source : plan.missing(ref), value);
    }

    @Override
    public <T> Container supply(Class<T> type, T value) {
        return plan.find(type, null) instanceof Node node ? supply(node, value) : supply(Key.of(type), value);
    }

    private Container supply(Source source, Object value) {
        Maker.supply(this, source, requireNonNull(value, "value"));
        return this;
    }

    @Override
    public Resolver unscoped() {
        return new Unscoped(this);
    }

    @Override
    public void clean() {
        LiveContainer sub = rare().hidden.getAndSet(null);
        if (sub != null) {
            sub.close();
        }
    }

    @Override
    public void fail(Throwable cause) {
        rare().failure.compareAndSet(null, requireNonNull(cause, "cause"));
    }

    @Override
    public void delete() {
        SubContainers open = subs;
        if (open == null) {
            close();
        } else {
            open.deleted = true;
            Failures.raise(Closing.ifIdle(this, open, null));
        }
    }

    @Override
    public void deleteWithSubContainers() {
        close();
    }

    @Override
    public void close() {
        Failures.raise(Closing.force(this, null));
    }

    @Override
    public boolean shutdown(Duration grace) {
        boolean inTime = Closing.drain(this, requireNonNull(grace, "grace"));
        close();
        return inTime;
    }

    @Override
    public boolean isClosed() {
        return !isOpen();
    }

    @Override
    public Scope scope() {
        return plan.scopes.get(level());
    }

    @Override
    public List<Scope> scopes() {
        return plan.scopes;
    }

    @Override
    public Optional<Container> parent() {
        return Optional.ofNullable(parent);
    }

    @Override
    public int openSubContainers() {
        SubContainers open = subs;
        return open == null
                ? 0
                : (int) open.open().stream().filter(sub -> !sub.hidden).count();
    }

    @Override
    public List<Def<?>> definitions() {
        return Graph.definitions(plan.nodes());
    }

    @Override
    public boolean defines(String name) {
        return plan.find(name) != null;
    }

    @Override
    public boolean defines(Ref<?> ref) {
        return plan.defines(ref);
    }

    @Override
    public void verify() {
        requireOpen();
        Verifier.verify(this);
    }

    @Override
    public DependencyGraph graph() {
        return new Graph(plan);
    }

    @Override
    public LiveContainer container() {
        return this;
    }

    @Override
    Plan plan() {
        return plan;
    }

    @Override
    int level() {
        return Plan.levelOf(home);
    }

    private void requireOpen() {
        if (!isOpen()) {
            throw LifecycleErrors.closed(scope().name()).exception();
        }
    }

    /** Closers may still ask a container that is closing, so this refuses only one that has ended. */
    void requireUsable(Asker asker) {
        if (table == null) {
            throw LifecycleErrors.closed(scope().name()).at(asker.path());
        }
    }

    DIException closed(@Nullable Instance asker, Node wanted) {
        return LifecycleErrors.closed(scope().name()).at((asker != null ? asker : this).path(wanted.toString()));
    }

    private DIException tooWide(Node wanted, @Nullable Instance asker) {
        Node holder = asker == null ? null : asker.scopedNode();
        Problem problem = holder != null
                ? holder.outlives(wanted)
                : LookupErrors.tooWide(scope().name(), wanted.shortName(), wanted.scopeName());
        return problem.at((asker != null ? asker : this).path(wanted.toString()));
    }

    @Override
    public String toString() {
        return "Container(" + scope() + (isOpen() ? ")" : ", closed)") + plan.nodes();
    }
}
