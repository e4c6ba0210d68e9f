package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import io.github.scopedi.internal.define.Blueprint;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Records what each thread is doing in the containers of one {@code build()}: which objects the thread is creating, and
 * which containers it has entered. The thread-locals of an idle thread refer to no class of the library or of the
 * application, so the threads of a server's pool keep no class loader alive.
 *
 * <p>The creations of one thread are nested. The thread-local holds the outermost creation, and each creation points to
 * the {@linkplain Instance#nested creation inside it}. So only the outermost creation has to write to the thread-local.
 * That matters because the garbage collector's write barrier makes a write to a long-lived object slow.
 */
@SuppressWarnings("ThreadLocalUsage") // two applications must not see each other's threads
final class ThreadContext {
    /** From this many nested creations on, a factory that asks a container again may be in an endless recursion. */
    private static final int SUSPICIOUS_DEPTH = 50;

    private static final int SPARE_FRAMES = 1000;

    private final ThreadLocal<@Nullable AtomicReference<@Nullable Instance>> outermostCreation = new ThreadLocal<>();
    private final ThreadLocal<@Nullable Frame> lastEntered = new ThreadLocal<>();
    private final ThreadLocal<@Nullable AtomicLong> accountedNanos = new ThreadLocal<>();
    private final ThreadLocal<@Nullable LazyScopeBinding> lazyScopeBinding = new ThreadLocal<>();
    private volatile boolean bindsLazyScopes;
    private volatile boolean tracksEntering;
    private volatile boolean tracksRequests;

    /**
     * Returns the request that a framework is serving on the calling thread. The field is null until a framework calls
     * {@link #followRequests}.
     */
    private volatile @Nullable Supplier<@Nullable Container> frameworkRequests;

    // The objects that a thread is creating

    /**
     * Notes that this thread begins to create an object. If that is the thread's outermost creation, returns the
     * reference that now holds the creation, which the caller clears at the end. Otherwise returns null.
     */
    @Nullable
    AtomicReference<@Nullable Instance> beginCreation(Instance instance) {
        Instance dependent = instance.dependent();
        if (dependent != null && dependent.creator() == Thread.currentThread() && dependent.nested() == null) {
            dependent.nest(instance);
            return null;
        }
        AtomicReference<@Nullable Instance> reference = outermostCreation.get();
        if (reference == null) {
            reference = new AtomicReference<>();
            outermostCreation.set(reference);
        }
        Instance innermost = null;
        int depth = 0;
        for (Instance step = ifRunning(reference.getPlain()); step != null; step = step.nested()) {
            innermost = step;
            depth++;
        }
        if (depth >= SUSPICIOUS_DEPTH) {
            requireStackSpaceFor(SPARE_FRAMES);
        }
        if (innermost != null) {
            innermost.nest(instance);
            return null;
        }
        reference.setPlain(instance);
        return reference;
    }

    /**
     * Overflows the stack unless there is space for this many more frames. An endless recursion then overflows here,
     * and not in the middle of some other work. The factories that the error passes through still have enough stack to
     * close what they have opened.
     */
    private static void requireStackSpaceFor(int frames) {
        if (frames > 0) {
            requireStackSpaceFor(frames - 1);
        }
    }

    private @Nullable Instance outermost() {
        AtomicReference<@Nullable Instance> reference = outermostCreation.get();
        return reference == null ? null : ifRunning(reference.getPlain());
    }

    /**
     * Returns the creation, or null if it has ended. A stack overflow may have kept the thread from clearing its
     * reference to an ended creation.
     */
    private static @Nullable Instance ifRunning(@Nullable Instance creation) {
        return creation != null && creation.isBeingCreated() ? creation : null;
    }

    /**
     * Returns the innermost object that this thread is creating for a container, or null if there is none.
     *
     * @param outside if not null, only the creations that enclose this creation are considered
     */
    @Nullable
    Instance innermostCreationIn(ScopeContainer container, @Nullable Instance outside) {
        Instance found = null;
        for (Instance step = outermost(); step != null && step != outside; step = step.nested()) {
            found = step.container == container ? step : found;
        }
        return found;
    }

    /**
     * Returns the innermost object that this thread is creating for a container that cannot reach the given level, or
     * null. Such an object could keep an object of that level after the narrower container has closed.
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

    /** Returns this thread's counter for {@link CreationTimer}. */
    AtomicLong accountedNanos() {
        AtomicLong counter = accountedNanos.get();
        if (counter == null) {
            counter = new AtomicLong();
            accountedNanos.set(counter);
        }
        return counter;
    }

    // The container of a lazy scope that a thread is bound to

    @Nullable
    LazyScopeBinding lazyScopeBinding() {
        return bindsLazyScopes ? lazyScopeBinding.get() : null;
    }

    void bindLazyScope(@Nullable LazyScopeBinding binding) {
        if (binding == null) {
            lazyScopeBinding.remove();
        } else {
            bindsLazyScopes = true;
            lazyScopeBinding.set(binding);
        }
    }

    // The containers that a thread has entered

    /**
     * Turns on the recording in {@link #enter}. Recording is off at first, so that an application which never asks for
     * the entered container does not pay for it.
     */
    void trackEntering() {
        if (!tracksEntering) {
            tracksEntering = true;
        }
    }

    /** Works like {@link #trackEntering}, and also makes {@link #enter} record what {@link #currentRequest} needs. */
    void trackRequests() {
        tracksRequests = true;
        trackEntering();
    }

    synchronized void followRequests(Supplier<@Nullable Container> added) {
        Supplier<@Nullable Container> earlier = frameworkRequests;
        frameworkRequests = earlier == null
                ? added
                : () -> {
                    Container request = added.get();
                    return request != null ? request : earlier.get();
                };
    }

    private @Nullable ScopeContainer requestOfFramework() {
        Supplier<@Nullable Container> known = frameworkRequests;
        Container request = known == null ? null : known.get();
        return request != null && request.container() instanceof ScopeContainer real && real.threads() == this
                ? real
                : null;
    }

    /**
     * Returns the request that a framework has begun to serve on this thread since the given frame was entered, or null
     * if there is none.
     */
    private @Nullable ScopeContainer requestBegunAfter(@Nullable Frame frame) {
        ScopeContainer request = requestOfFramework();
        if (request == null || frame == null) {
            return request;
        }
        ScopeContainer entered = frame.container;
        return request == frame.frameworkRequest() || (entered != null && entered.request() == request)
                ? null
                : request;
    }

    Container.Entered enter(ScopeContainer container) {
        if (!tracksEntering) {
            return Untracked.INSTANCE;
        }
        return tracksRequests || requestOfFramework() != null
                ? pushDetailed(container, false)
                : push(new Frame(container));
    }

    /** Enters the container of a unit of work, whether or not entering is tracked. */
    Container.Entered enterUnit(ScopeContainer container) {
        return pushDetailed(container, false);
    }

    /** Hides the containers that this thread has entered, because a callback does not run on behalf of any of them. */
    Container.Entered enterCallbacks(ScopeContainer closing) {
        return pushDetailed(closing, true);
    }

    private Frame pushDetailed(ScopeContainer container, boolean forCallbacks) {
        Instance innermost = null;
        for (Instance step = outermost(); step != null; step = step.nested()) {
            innermost = step;
        }
        return push(new DetailedFrame(container, forCallbacks, innermost, requestOfFramework()));
    }

    private Frame push(Frame frame) {
        lastEntered.set(frame);
        return frame;
    }

    /** Returns the container that this thread has entered last and has not left, or null. */
    @Nullable
    ScopeContainer entered() {
        return enteredFrom(openFrame());
    }

    private @Nullable ScopeContainer enteredFrom(@Nullable Frame frame) {
        ScopeContainer begun = requestBegunAfter(frame);
        return begun != null || frame == null || frame.isForCallbacks() ? begun : frame.container;
    }

    boolean worksForRequestOrCallback() {
        Frame frame = openFrame();
        ScopeContainer container = enteredFrom(frame);
        return container != null ? container.config.isRequestOrNarrower : frame != null && frame.isForCallbacks();
    }

    /** Implements the result of {@link io.github.scopedi.spi.Containers#currentRequest}. */
    @Nullable
    ScopeContainer currentRequest() {
        Frame frame = openFrame();
        ScopeContainer container = enteredFrom(frame);
        // The creations that began before the frame do not count, so a singleton's constructor can run a unit of work.
        Instance around = frame == null ? null : ifRunning(frame.creation());
        for (Instance step = around == null ? outermost() : around.nested(); step != null; step = step.nested()) {
            if (!step.container.config.isRequestOrNarrower) {
                return null;
            }
            container = step.container;
        }
        ScopeContainer request = container == null ? null : container.request();
        return request == null || request.closingThread() == Thread.currentThread() ? null : request;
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

    /**
     * The record of one call of {@code enter()}. The frames of a thread form a stack, but may be closed in any order.
     */
    private class Frame implements Container.Entered {
        private final @Nullable Frame earlier = openFrame();

        /**
         * Null once the frame is closed. The field is volatile, because another thread may close the frame by mistake.
         */
        private volatile @Nullable ScopeContainer container;

        Frame(ScopeContainer container) {
            this.container = container;
        }

        boolean isForCallbacks() {
            return false;
        }

        /** Returns the innermost object that the thread was creating when it entered, if that was recorded. */
        @Nullable
        Instance creation() {
            return null;
        }

        /** Returns the request that a framework was serving on the thread when the thread entered. */
        @Nullable
        ScopeContainer frameworkRequest() {
            return null;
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

    /**
     * A frame with the fields that only transactions, callbacks and frameworks need. The fields are in a subclass, so
     * that the frames of other requests stay small.
     */
    private final class DetailedFrame extends Frame {
        private final boolean forCallbacks;
        private @Nullable Instance creation;
        private @Nullable ScopeContainer frameworkRequest;

        DetailedFrame(
                ScopeContainer container,
                boolean forCallbacks,
                @Nullable Instance creation,
                @Nullable ScopeContainer frameworkRequest) {
            super(container);
            this.forCallbacks = forCallbacks;
            this.creation = creation;
            this.frameworkRequest = frameworkRequest;
        }

        @Override
        @Nullable
        ScopeContainer frameworkRequest() {
            return frameworkRequest;
        }

        @Override
        boolean isForCallbacks() {
            return forCallbacks;
        }

        @Override
        @Nullable
        Instance creation() {
            return creation;
        }

        @Override
        public void close() {
            creation = null;
            frameworkRequest = null;
            super.close();
        }
    }
}
