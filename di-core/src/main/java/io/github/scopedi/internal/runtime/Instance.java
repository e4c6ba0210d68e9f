package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.DIException;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.plan.Traits;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One object in one container, from the moment that a thread starts to make it. It is at once the claim on the slot,
 * the {@code deps} of the factory and the record of what the object uses, so making an object allocates only this.
 *
 * <p>{@link CloseOrder} needs the edges between the objects of one container. The commonest edge costs nothing: a
 * shared object that was made for a shared asker just keeps its {@link #asker}. All others are on the asker: its
 * {@link #firstUse} and its {@link #uses}. An unshared object with nothing to close is <i>forgotten</i>: nothing points to it, and what it
 * uses, now or later, counts as used by its asker.
 */
final class Instance extends Asker {
    private static final VarHandle VALUE = Handles.field(MethodHandles.lookup(), "value", Object.class);
    private static final VarHandle BUILDER = Handles.field(MethodHandles.lookup(), "builder", Object.class);
    private static final VarHandle USES = Handles.field(MethodHandles.lookup(), "uses", Use.class);

    /** The {@link #builder} of an object that could not be made. */
    static final Object ABANDONED = new Object();

    /** A cell of the list of what an object uses. */
    abstract static sealed class Use {
        @Nullable
        Use next;
    }

    /** It uses another object of its container. */
    static final class Edge extends Use {
        final Instance target;

        /** Zero if it was fetched while the user was being made; else its place among the container's late fetches. */
        final int lateness;

        Edge(Instance target, int lateness) {
            this.target = target;
            this.lateness = lateness;
        }
    }

    /** Its factory fetched an object that is in no slot, and must not take that over by returning it. */
    private static final class Loan extends Use {
        @Nullable
        Object object;

        Loan(Object object) {
            this.object = object;
        }
    }

    final Node node;
    final LiveContainer owner;

    /** How many builds, this one included, are waiting for it in a chain. */
    final int depth;

    /** The first edge that its own thread added, kept apart from {@link #uses} to save an atomic step. */
    @Nullable
    Instance firstUse;

    /** Who asked for it. Once it is made, this is kept only as the class comment says. */
    @Nullable
    Instance asker;

    /** The next one in its chain of {@link Slots}. */
    @Nullable
    Instance next;

    /** The thread that runs its factory; then null, or {@link #ABANDONED}. */
    @Nullable
    Object builder;

    /** Null until it may be handed out, and again once it is closed. */
    @SuppressWarnings("UnusedVariable") // through VALUE
    private @Nullable Object value;

    @SuppressWarnings("UnusedVariable") // through USES
    private @Nullable Use uses;

    /** Starts an object that this thread is about to make. */
    Instance(Node node, LiveContainer owner, @Nullable Instance asker) {
        this.node = node;
        this.owner = owner;
        this.asker = asker;
        this.builder = Thread.currentThread();
        this.depth = asker != null && asker.isBuilding() ? asker.depth + 1 : 1;
    }

    /** Records an object that was made elsewhere. */
    static Instance finished(Node node, LiveContainer owner, Object object) {
        Instance instance = new Instance(node, owner, null);
        instance.value = object;
        instance.builder = null;
        return instance;
    }

    @Nullable
    Object value() {
        return VALUE.getAcquire(this);
    }

    void setValue(@Nullable Object object) {
        VALUE.setRelease(this, object);
    }

    @Nullable
    Object builder() {
        return BUILDER.getVolatile(this);
    }

    boolean isBuilding() {
        return builder() instanceof Thread;
    }

    void stopBuilding() {
        BUILDER.setRelease(this, (Object) null);
    }

    @Nullable
    Use uses() {
        return (Use) USES.getVolatile(this);
    }

    private boolean isForgotten() {
        return !node.shared && builder() == null && value() == null;
    }

    /** Returns the object that this one's edges belong to, or null if nothing in its container depends on it. */
    private @Nullable Instance keeper() {
        Instance keeper = this;
        while (keeper != null && keeper.isForgotten()) {
            keeper = keeper.asker;
        }
        return keeper;
    }

    /** Ends the making of an unshared object that has nothing to close, and hands its edges to its asker. */
    void forget() {
        Instance user = asker;
        if (user == null || user.owner != owner) {
            asker = null;
            stopBuilding();
            return;
        }
        // Skip forgotten askers, or a provider that makes the next provider would build an endless chain.
        for (Instance above = user.asker;
                user.isForgotten() && above != null && !above.isBuilding();
                above = user.asker) {
            user = above;
        }
        asker = user;
        // A full fence: an edge that another thread adds now is either seen below, or passed on by that thread.
        BUILDER.setVolatile(this, (Object) null);
        if (firstUse != null) {
            user.dependOn(firstUse, firstUse.node.shared);
        }
        for (Use use = uses(); use != null; use = use.next) {
            if (use instanceof Edge edge) {
                user.dependOn(edge.target, edge.target.node.shared);
            }
        }
    }

    /**
     * Records that this object uses another of the same container.
     *
     * @param mayRepeat whether the edge may be there already, which a provider's every get would otherwise add again
     */
    void dependOn(Instance target, boolean mayRepeat) {
        if (builder == Thread.currentThread() && firstUse == null) {
            firstUse = target;
        } else {
            addEdge(target, mayRepeat);
        }
    }

    private void addEdge(Instance target, boolean mayRepeat) {
        for (Instance user = keeper(); user != null; user = user.isForgotten() ? user.keeper() : null) {
            if (mayRepeat && (target.asker == user || target == user.firstUse || user.hasEdgeTo(target))) {
                return;
            }
            user.push(new Edge(target, user.isBuilding() ? 0 : owner.rare().nextLateness()));
        }
    }

    private boolean hasEdgeTo(Instance target) {
        for (Use use = uses(); use != null; use = use.next) {
            if (use instanceof Edge edge && edge.target == target) {
                return true;
            }
        }
        return false;
    }

    private void push(Use use) {
        do {
            use.next = uses();
        } while (!USES.compareAndSet(this, use.next, use));
    }

    /** Notes an object that the factory got and that {@link #endLoans} could not find in a slot. */
    void borrow(Object object, Traits traits) {
        if (node.mayPassOn() && isBuilding() && (node.hooks.closer != null || traits.hasLifecycle)) {
            push(new Loan(object));
        }
    }

    /** Lets go of the borrowed objects, and returns whether the factory's result is one of them. */
    boolean endLoans(Object result) {
        boolean borrowed = false;
        for (Use use = uses(); use != null; use = use.next) {
            if (use instanceof Loan loan) {
                borrowed |= loan.object == result;
                loan.object = null;
            }
        }
        return borrowed;
    }

    /** Returns the nearest definition up the chain that has a scope, and so decides how long this object lives. */
    @Nullable
    Node scopedNode() {
        Instance holder = this;
        while (holder != null && holder.node.level == Node.FLOATING) {
            holder = holder.asker;
        }
        return holder == null ? null : holder.node;
    }

    @Override
    List<String> path(String... further) {
        Deque<String> path = new ArrayDeque<>(List.of(further));
        Node below = null;
        for (Instance step = this; step != null; step = step.isBuilding() ? step.asker : null) {
            if (below == null || !below.isStepOf(step.node.canonical)) {
                path.addFirst(step.node.toString());
            }
            below = step.node;
        }
        return List.copyOf(path);
    }

    /** Returns what its asker gets when its factory or a hook has thrown. */
    DIException failure(Throwable thrown) {
        return LifecycleErrors.threw(thrown, this::path);
    }

    @Override
    Plan plan() {
        return node.plan;
    }

    @Override
    Node node() {
        return node;
    }

    /** A factory asks for the same few handles each time, and its node has learnt them. */
    @Override
    @SuppressWarnings("unchecked") // the handle has the object's type
    public <T> T get(Ref<T> ref) {
        for (Node known : node.dependencies()) {
            if (known.definition == ref) {
                return (T) owner.fetch(known, this);
            }
        }
        return super.get(ref);
    }

    @Override
    Object fetch(Node dependency) {
        node.learn(dependency);
        return owner.fetch(dependency, this);
    }

    @Override
    public <T extends AutoCloseable> T manage(T resource) {
        Instance managed = finished(node, owner, requireNonNull(resource, "resource"));
        Traits traits = Traits.ofResource(resource);
        owner.register(new Closer(managed, resource, traits, true), this);
        dependOn(managed, false);
        borrow(resource, traits);
        return resource;
    }

    @Override
    public LiveContainer container() {
        return owner;
    }

    @Override
    public String toString() {
        return "Resolver for " + node;
    }
}
