package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.plan.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * What each thread is doing in the containers of one {@code build()}: which objects the thread is creating, and which
 * containers it has entered. An idle thread refers to no class of the library or of the application, so the threads of a
 * server's pool keep no class loader alive.
 *
 * <p>The creations of one thread are nested. The thread-local holds the outermost creation, and each creation points to
 * the {@linkplain Instance#nested next one}. So only the outermost creation has to write to the thread-local, which is
 * an old object, and dearer to write to than a new object.
 */
@SuppressWarnings("ThreadLocalUsage") // two applications must not see each other's threads
final class ThreadContext {
    private final ThreadLocal<@Nullable AtomicReference<@Nullable Instance>> outermostCreation = new ThreadLocal<>();
    private final ThreadLocal<@Nullable Frame> lastEntered = new ThreadLocal<>();
    private volatile boolean tracksEntering;

    // The objects that a thread is creating

    private AtomicReference<@Nullable Instance> outermostHolder() {
        AtomicReference<@Nullable Instance> holder = outermostCreation.get();
        if (holder == null) {
            holder = new AtomicReference<>();
            outermostCreation.set(holder);
        }
        return holder;
    }

    private @Nullable Instance outermost() {
        Instance outermost = outermostHolder().getPlain();
        return outermost != null && outermost.isBeingCreated() ? outermost : null;
    }

    /**
     * Notes that this thread begins to create an object, and returns whether that is the thread's outermost creation.
     * Throws {@code CYCLE} if the thread is in an endless recursion.
     */
    boolean beginCreation(Instance instance) {
        Instance enclosing = instance.dependent();
        if (enclosing == null || enclosing.creator() != Thread.currentThread() || enclosing.nested() != null) {
            enclosing = innermostUnlessEndless(instance);
        }
        if (enclosing != null) {
            enclosing.nest(instance);
        } else {
            outermostHolder().setPlain(instance);
        }
        return enclosing == null;
    }

    /**
     * A factory may fetch its own definition again through a container, a provider or an assisted factory, and such a
     * recursion may well end, as when it builds a tree. So it counts as a cycle only at the depth that no chain may pass.
     */
    private @Nullable Instance innermostUnlessEndless(Instance instance) {
        Instance innermost = null;
        Instance lastOfSameNode = null;
        int depth = 0;
        for (Instance step = outermost(); step != null; step = step.nested()) {
            innermost = step;
            lastOfSameNode = step.state == instance.state ? step : lastOfSameNode;
            depth++;
        }
        if (lastOfSameNode != null && depth >= Node.MAX_DEPTH) {
            List<String> path = new ArrayList<>();
            for (Instance step = lastOfSameNode; step != null; step = step.nested()) {
                path.add(step.node().toString());
            }
            path.add(instance.node().toString());
            throw instance.node().cycle().at(path);
        }
        return innermost;
    }

    /** Lets go of the outermost creation. A creation that has ended is ignored anyway, so this only frees memory. */
    void endOutermostCreation() {
        outermostHolder().setPlain(null);
    }

    /** Returns the innermost object that this thread is creating for a container, or null if there is none. */
    @Nullable
    Instance innermostCreationIn(ScopeContainer container) {
        Instance found = null;
        for (Instance step = outermost(); step != null; step = step.nested()) {
            found = step.container == container ? step : found;
        }
        return found;
    }

    /**
     * Returns the innermost object that this thread is creating for a container that cannot reach a level, or null.
     * Such an object could keep an object of that level for too long.
     */
    @Nullable
    Instance innermostCreationWiderThan(int level) {
        Instance found = null;
        for (Instance step = outermost(); step != null; step = step.nested()) {
            Blueprint blueprint = step.state.plan.blueprint;
            if (blueprint.allowsNarrowerProviders && !blueprint.order.reaches(step.container.config.level, level)) {
                found = step;
            }
        }
        return found;
    }

    // The containers that a thread has entered

    /** Makes {@link #enter} take effect. Only narrower providers and the finders of lazy scopes need that. */
    void trackEntering() {
        tracksEntering = true;
    }

    Container.Entered enter(ScopeContainer container) {
        if (!tracksEntering) {
            return Untracked.INSTANCE;
        }
        Frame frame = new Frame(container, openFrame());
        lastEntered.set(frame);
        return frame;
    }

    /** Returns the container that this thread has entered last and has not left, or null. */
    @Nullable
    ScopeContainer entered() {
        Frame frame = openFrame();
        return frame == null ? null : frame.container;
    }

    private @Nullable Frame openFrame() {
        Frame frame = lastEntered.get();
        while (frame != null && frame.container == null) {
            frame = frame.earlier;
        }
        return frame;
    }

    private enum Untracked implements Container.Entered {
        INSTANCE;

        @Override
        public void close() {}
    }

    /** One call of {@code enter()}. The frames of a thread form a stack, but may be closed in any order. */
    private final class Frame implements Container.Entered {
        private final @Nullable Frame earlier;

        /** Null once the frame is closed. The field is volatile, because another thread may close it by mistake. */
        private volatile @Nullable ScopeContainer container;

        Frame(ScopeContainer container, @Nullable Frame earlier) {
            this.container = container;
            this.earlier = earlier;
        }

        @Override
        public void close() {
            container = null;
            Frame open = openFrame();
            if (open == null) {
                lastEntered.remove();
            } else {
                lastEntered.set(open);
            }
        }
    }
}
