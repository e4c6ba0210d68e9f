package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import org.jspecify.annotations.Nullable;

/**
 * For providers of narrower objects: the containers of one {@code build()} that each thread has entered, and the objects
 * that it is making. A thread that is in neither has nothing here, so a pool's threads keep no class loader alive.
 */
final class Entries {
    private enum Unused implements Container.Entered {
        NOWHERE;

        @Override
        public void close() {}
    }

    @SuppressWarnings("ThreadLocalUsage") // two applications must not see each other's
    private final ThreadLocal<@Nullable Stay> latest = new ThreadLocal<>();

    private volatile boolean inUse;

    /** Says that some plan allows narrower providers, or has a finder that may ask. Until then, entering does nothing. */
    void use() {
        inUse = true;
    }

    Container.Entered enter(Resolving container) {
        return inUse ? push(container, null, container.reach()) : Unused.NOWHERE;
    }

    /** Notes that this thread has begun to make an object for a container of this level. */
    void noteBuild(Instance build, int level) {
        push(null, build, level);
    }

    private Stay push(@Nullable Resolving container, @Nullable Instance build, int level) {
        Stay stay = new Stay(container, build, level, goingOn());
        latest.set(stay);
        return stay;
    }

    /** Forgets this thread's latest stays, as far as they have ended. */
    void dropEnded() {
        Stay stay = goingOn();
        if (stay == null) {
            latest.remove();
        } else {
            latest.set(stay);
        }
    }

    private @Nullable Stay goingOn() {
        Stay stay = latest.get();
        while (stay != null && stay.container == null && !stay.isBuilding()) {
            stay = stay.earlier;
        }
        return stay;
    }

    /** Returns the container that this thread has entered last, or null. */
    @Nullable
    Resolving entered() {
        for (Stay stay = latest.get(); stay != null; stay = stay.earlier) {
            Resolving container = stay.container;
            if (container != null) {
                return container;
            }
        }
        return null;
    }

    /** Returns the innermost object that this thread is making for a container that does not reach this level, or null. */
    @Nullable
    Instance buildShortOf(int level) {
        for (Stay stay = latest.get(); stay != null; stay = stay.earlier) {
            if (stay.isBuilding()
                    && !requireNonNull(stay.build).producer.plan.blueprint.order.reaches(stay.level, level)) {
                return stay.build;
            }
        }
        return null;
    }

    /** A thread's stay in a container, or in a build. */
    private final class Stay implements Container.Entered {
        private final @Nullable Instance build;
        private final int level;
        private final @Nullable Stay earlier;

        /** Null once it is closed, which another thread may do by mistake. */
        private volatile @Nullable Resolving container;

        Stay(@Nullable Resolving container, @Nullable Instance build, int level, @Nullable Stay earlier) {
            this.container = container;
            this.build = build;
            this.level = level;
            this.earlier = earlier;
        }

        private boolean isBuilding() {
            return build != null && build.isBuilding();
        }

        @Override
        public void close() {
            container = null;
            dropEnded();
        }
    }
}
