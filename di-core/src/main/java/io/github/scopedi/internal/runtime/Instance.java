package io.github.scopedi.internal.runtime;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.Fields;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.wiring.Arguments;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The container's record of one object, from the moment that a thread begins to create the object. The record says how
 * far the creation has got, and which other objects of the same container the object uses.
 *
 * <table>
 * <caption>The states of an instance</caption>
 * <tr><th>State<th>{@link #creator}<th>{@link #value}
 * <tr><td>being created<td>a thread<td>null
 * <tr><td>published<td>null<td>the object
 * <tr><td>void: failed, closed or forgotten<td>null<td>null
 * </table>
 *
 * <p>An unshared object with nothing to close is <i>forgotten</i> as soon as it has been created, so that the container
 * does not grow with each get. Whatever a forgotten object uses, during its creation or later, counts as used by its
 * dependent. That dependent is called the <i>heir</i>.
 */
final class Instance implements Edges, Arguments {
    private static final VarHandle VALUE = Fields.find(Instance.class, "value", Object.class);
    private static final VarHandle CREATOR = Fields.find(Instance.class, "creator", Thread.class);
    private static final VarHandle OTHER_EDGES = Fields.find(Instance.class, "otherEdges", Edges.class);

    final NodeState state;
    final ScopeContainer container;

    /**
     * The object that asked for this object. After the creation, the field is kept only for a forgotten object or a
     * managed resource.
     */
    private @Nullable Instance dependent;

    private volatile @Nullable Thread creator;
    private volatile @Nullable Object value;

    /**
     * The edges that the creating thread adds during the creation. No other thread writes this field, so plain writes
     * are enough.
     */
    private @Nullable Edges creatorsEdges;

    /** All other edges. They are added by compare-and-set. */
    private volatile @Nullable Edges otherEdges;

    /** The creation that the creating thread has begun inside this creation. See {@link ThreadContext}. */
    private @Nullable Instance nested;

    /**
     * The fetched dependencies that no store has a record of: strings, numbers and unshared objects with nothing to
     * close. They are recorded only if the definition has {@code closeWith} or a lifecycle. If its factory returned
     * such a dependency, the definition would otherwise treat the dependency as its own. See {@link Ownership}.
     */
    private @Nullable Queue<Object> borrowed;

    /** Creates the record of an object that this thread is about to create. */
    Instance(NodeState state, ScopeContainer container, @Nullable Instance dependent) {
        this.state = state;
        this.container = container;
        this.dependent = dependent;
        CREATOR.set(this, Thread.currentThread()); // no other thread sees the instance yet, so it needs no fence
        this.borrowed = state.mayCloseAnyResult ? new ConcurrentLinkedQueue<>() : null;
    }

    /** Returns the record of an object that was created elsewhere. */
    static Instance finished(NodeState state, ScopeContainer container, Object object, @Nullable Instance dependent) {
        Instance instance = new Instance(state, container, null);
        instance.publish(object);
        instance.dependent = dependent;
        return instance;
    }

    Node node() {
        return state.node;
    }

    // The state of the creation

    @Nullable
    Object value() {
        return value;
    }

    @Nullable
    Thread creator() {
        return creator;
    }

    boolean isBeingCreated() {
        return creator() != null;
    }

    /**
     * Returns whether the object has failed, closed or been forgotten. The creating thread writes the value before it
     * clears the creator. Reading the two in the opposite order therefore never mistakes a published instance for a
     * void instance.
     */
    boolean isVoid() {
        return !isBeingCreated() && value() == null;
    }

    private boolean isForgotten() {
        return !state.shared && isVoid();
    }

    void publish(Object object) {
        dependent = null;
        VALUE.setRelease(this, object);
        endCreation();
    }

    /** Ends the creation of an unshared object with nothing to close, and hands the object's edges to its user. */
    void forget(@Nullable Instance user, Store store) {
        Instance heir = user;
        // Forgotten users are skipped. Otherwise a provider whose object has the next provider would build an endless
        // chain of instances.
        while (heir != null && heir.isForgotten()) {
            heir = heir.heir();
        }
        dependent = heir;
        endCreation();
        if (heir != null) {
            heir.inheritEdges(this, store);
        }
    }

    private void endCreation() {
        dropTraces();
        CREATOR.setRelease(this, (Thread) null);
    }

    /** Clears the fields that are needed only while the creation runs, or while a stack overflow is handled. */
    void dropTraces() {
        nested = null;
        borrowed = null;
    }

    /**
     * Ends the creation if it has produced no object. This method calls no other method, so it works even when the
     * stack is almost full.
     */
    void abandonIfUnfinished() {
        if (creator != null) {
            dependent = null;
            creator = null;
        }
    }

    /** Stops handing the object out, because the object is about to be closed. */
    @SuppressWarnings("ThreadPriorityCheck") // the wait lasts only a few writes, so yielding is enough
    void withdraw() {
        // The creating thread publishes the object just after listing it. The closing thread waits for that, or the
        // creating thread would publish an object that has already been withdrawn.
        while (isBeingCreated()) {
            Thread.yield();
        }
        VALUE.setRelease(this, (Object) null);
    }

    /** Returns the creation that is running inside this creation, on the same thread, or null if there is none. */
    @Nullable
    Instance nested() {
        return nested != null && nested.isBeingCreated() ? nested : null;
    }

    /** Returns the nodes of this creation and of the creations inside it, which a stack overflow has just ended. */
    List<Node> overflowedChain() {
        List<Node> chain = new ArrayList<>();
        for (Instance step = this; step != null; step = step.nested) {
            chain.add(step.node());
        }
        return chain;
    }

    void nest(Instance inner) {
        nested = inner;
    }

    // What the object uses

    /** Returns a dependency of this object, or {@link Absent#OBJECT}. */
    Object fetch(NodeState dependency) {
        return borrow(dependency, Creation.fetch(container, dependency, this));
    }

    @Override
    public @Nullable Object argument(int index) {
        NodeState dependency = state.argument(index, container);
        return dependency != null
                ? Absent.require(fetch(dependency), dependency.node, this)
                : new Deps(this).evaluate(node().arguments()[index]);
    }

    private Object borrow(NodeState dependency, Object object) {
        Queue<Object> noted = borrowed;
        if (noted != null && isBeingCreated() && (!dependency.shared || ObjectIndex.hasNoIdentity(object))) {
            noted.add(object);
        }
        return object;
    }

    boolean hasBorrowed(Object result) {
        Queue<Object> noted = borrowed;
        return noted != null && !noted.isEmpty() && noted.stream().anyMatch(object -> object == result);
    }

    /** Records that this object uses another object of its container. */
    void use(Instance used, Store store) {
        if (creator == Thread.currentThread()) {
            creatorsEdges = creatorsEdges == null ? used : Edges.plus(creatorsEdges, used, EARLY);
            return;
        }
        // An object that another thread is creating may be forgotten at any moment, so its dependent gets the edge too.
        for (Instance user = this; user != null; user = user.heir()) {
            if (!user.isForgotten() && !user.uses(used)) {
                user.addEdge(used, user.isBeingCreated() ? EARLY : store.nextLateness());
            }
        }
    }

    /**
     * Works like {@link #use}. But if the used object is forgotten, this object takes over its edges and keeps no
     * reference to it.
     */
    void useOrInherit(Instance used, Store store) {
        if (used.isForgotten()) {
            inheritEdges(used, store);
        } else {
            use(used, store);
        }
    }

    private void inheritEdges(Instance forgotten, Store store) {
        if (forgotten.usesAnything()) {
            forgotten.forEachEdge((used, lateness) -> use(used, store));
        }
    }

    /** Adds an edge to {@link #otherEdges}. Two threads may both add the same edge, and the duplicate does no harm. */
    private void addEdge(Instance used, int lateness) {
        Edges before;
        do {
            before = otherEdges;
        } while (!OTHER_EDGES.compareAndSet(this, before, Edges.plus(before, used, lateness)));
    }

    private boolean uses(Instance other) {
        return Edges.contain(creatorsEdges, other) || Edges.contain(otherEdges, other);
    }

    boolean usesAnything() {
        return creatorsEdges != null || otherEdges != null;
    }

    /** Passes each used object to the action, with the lateness of its edge. */
    void forEachEdge(BiConsumer<Instance, Integer> action) {
        Edges.forEach(creatorsEdges, action);
        Edges.forEach(otherEdges, action);
    }

    // The chain of dependents

    @Nullable
    Instance dependent() {
        return dependent;
    }

    /** Returns the dependent if its creation is waiting for this object, and otherwise null. */
    @Nullable
    Instance waitingDependent() {
        Instance above = dependent;
        return above != null && above.isBeingCreated() ? above : null;
    }

    /** Returns the object that takes over the edges if this object is forgotten. */
    private @Nullable Instance heir() {
        Instance above = dependent;
        return state.shared || above == null || above.container != container ? null : above;
    }

    /**
     * Returns the nearest node that has a scope, searching from this object through its dependents, or null if there is
     * none. That node decides how long this object lives.
     */
    @Nullable
    NodeState nearestWithScope() {
        Instance step = this;
        while (step != null && step.node().isFloating()) {
            step = step.dependent;
        }
        return step == null ? null : step.state;
    }

    /**
     * Records that this creation needs a node whose scope is too narrow for the container. The same is recorded for the
     * floating creations that are waiting for this creation.
     */
    void noteOutOfReach(Node narrower) {
        for (Instance step = this;
                step != null && step.isBeingCreated() && step.node().isFloating();
                step = step.dependent) {
            step.state.noteOutOfReach(narrower);
        }
    }

    /** Returns the exception for the dependent, after this object's factory or a hook has thrown. */
    DIException failure(Throwable thrown) {
        return LifecycleErrors.threw(thrown, this::path);
    }

    /** Returns the definitions that led to this object, then its own definition, and then {@code further}. */
    List<String> path(String... further) {
        Deque<String> path = new ArrayDeque<>(List.of(further));
        Node below = null;
        for (Instance step = this; step != null; step = step.isBeingCreated() ? step.dependent : null) {
            // The stages of one component count as one step.
            if (step.node() != below || !(below.origin instanceof Origin.Component)) {
                path.addFirst(step.node().toString());
            }
            below = step.node();
        }
        return List.copyOf(path);
    }

    static List<String> pathTo(@Nullable Instance dependent, String... further) {
        return dependent == null ? List.of(further) : dependent.path(further);
    }
}
