package io.github.scopedi.internal.runtime;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.Fields;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.plan.Node;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One object in one container, from the moment that a thread starts to make it: the claim on its slot, and then the
 * record of what it uses.
 *
 * <p>It is being made while it has a {@link #builder}. The {@link #value} is published before the builder is cleared,
 * so one with neither has failed, has been closed, or is <i>forgotten</i>. That is an unshared object with nothing to
 * close: nothing points to it, and what it uses, now or later, counts as used by its asker.
 */
class Instance extends Edges {
    private static final VarHandle VALUE = Fields.find(Instance.class, "value", Object.class);
    private static final VarHandle BUILDER = Fields.find(Instance.class, "builder", Thread.class);

    final Producer producer;

    /** Who asked for it. Only a forgotten object keeps one after it is made. */
    private @Nullable Instance asker;

    private @Nullable Thread builder;

    @SuppressWarnings("UnusedVariable") // through VALUE
    private @Nullable Object value;

    /** Starts an object that this thread is about to make. */
    Instance(Producer producer, @Nullable Instance asker) {
        this.producer = producer;
        this.asker = asker;
        this.builder = Thread.currentThread();
    }

    /** Records an object that was made elsewhere. */
    static Instance finished(Producer producer, Object object) {
        Instance instance = new Instance(producer, null);
        instance.publish(object);
        return instance;
    }

    final Node node() {
        return producer.node;
    }

    final @Nullable Object value() {
        return VALUE.getAcquire(this);
    }

    final @Nullable Thread builder() {
        return (Thread) BUILDER.getAcquire(this);
    }

    final boolean isBuilding() {
        return builder() != null;
    }

    /** Returns whether it has no object to give, and never will. */
    final boolean isVoid() {
        return !isBuilding() && value() == null;
    }

    final @Nullable Instance asker() {
        return asker;
    }

    /** Returns at least the number of builds that wait for this one, and is quicker than counting just those. */
    final int countAskers() {
        int count = 0;
        for (Instance above = asker; above != null; above = above.asker) {
            count++;
        }
        return count;
    }

    /** Returns the build that waits for this one, or null at the top of the chain. */
    final @Nullable Instance waitingAsker() {
        Instance above = asker;
        return above != null && above.isBuilding() ? above : null;
    }

    final void publish(Object object) {
        asker = null;
        VALUE.setRelease(this, object);
        BUILDER.setRelease(this, (Thread) null);
    }

    /** Ends the making with no object. It calls nothing, so that even a full stack cannot stop it. */
    final void abandon() {
        asker = null;
        builder = null;
    }

    /** Ends the making of an unshared object that has nothing to close, and hands its edges to its asker. */
    final void forget(Clock clock) {
        Instance user = heir();
        // Skip forgotten askers, or a provider that makes the next provider would build an endless chain.
        while (user != null && user.isForgotten()) {
            user = user.heir();
        }
        asker = user;
        BUILDER.setRelease(this, (Thread) null);
        if (user != null) {
            Instance heir = user;
            forEachEdge((target, lateness) -> heir.use(target, clock));
        }
    }

    private boolean isForgotten() {
        return !producer.shared && isVoid();
    }

    /** Stops handing the object out, as it is about to be closed. */
    @SuppressWarnings("ThreadPriorityCheck") // the wait is for two stores, so yielding is enough
    final void withdraw() {
        // Its builder publishes it just after listing it, and must not do so after this.
        while (isBuilding()) {
            Thread.yield();
        }
        VALUE.setRelease(this, (Object) null);
    }

    /** Records that this object uses another of its container. */
    final void use(Edges target, Clock clock) {
        if (builder == Thread.currentThread()) {
            addWhileMaking(target);
            return;
        }
        // One that is being made may be forgotten at any moment, so its asker is told as well.
        for (Instance user = this; user != null; user = user.heir()) {
            if (!user.isForgotten() && !user.uses(target)) {
                user.add(target, user.isBuilding() ? EARLY : clock.nextLateness());
            }
        }
    }

    /** Returns who takes over its edges if it is forgotten. */
    private @Nullable Instance heir() {
        Instance above = asker;
        return producer.shared || above == null || !sharesContainerWith(above) ? null : above;
    }

    // Only the deps of a factory have more to say to these.

    /** Returns the {@link PoolThreads#mark} from before an executor was made, or zero. */
    long threadsBefore() {
        return 0;
    }

    /** Returns whether the factory's result is an object that it was handed here, and so somebody else's. */
    boolean wasHanded(Object result) {
        return false;
    }

    /** Lets go of what it was handed, as the factory has ended. */
    void endLoans() {}

    boolean sharesContainerWith(Instance other) {
        return false;
    }

    /** Returns the nearest up the chain that has a scope, and so decides how long this object lives. */
    final @Nullable Producer holder() {
        Instance holder = this;
        while (holder != null && holder.node().isFloating()) {
            holder = holder.asker;
        }
        return holder == null ? null : holder.producer;
    }

    /** Notes that this build needs a node of too narrow a scope, and so do the unshared ones that wait for it. */
    final void noteOutOfReach(Node narrower) {
        for (Instance step = this;
                step != null && step.isBuilding() && step.node().isFloating();
                step = step.asker) {
            step.producer.noteOutOfReach(narrower);
        }
    }

    /** Returns what its asker gets when its factory or a hook has thrown. */
    final DIException failure(Throwable thrown) {
        return LifecycleErrors.threw(thrown, this::path);
    }

    /** Returns the definitions that led to this one, itself, and then {@code further}. */
    public final List<String> path(String... further) {
        Deque<String> path = new ArrayDeque<>(List.of(further));
        Node below = null;
        for (Instance step = this; step != null; step = step.isBuilding() ? step.asker : null) {
            // The stages of a component are one step.
            if (step.node() != below || !(below.origin instanceof Origin.Component)) {
                path.addFirst(step.node().toString());
            }
            below = step.node();
        }
        return List.copyOf(path);
    }
}
