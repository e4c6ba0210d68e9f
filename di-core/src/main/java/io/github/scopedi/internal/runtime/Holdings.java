package io.github.scopedi.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The containers of lazy scopes that one request holds. A hold stands among such a container's sub-containers in the request's place,
 * so that deleting waits for the request and closing closes it, just as for a sub-container.
 *
 * <p><b>Threads.</b> The monitor orders taking a hold against letting go of all. It is never held around the application's code.
 */
final class Holdings implements Store.Found {
    private volatile List<Hold> holds = List.of();
    private volatile boolean standsAlone;
    private boolean ended;

    static final class Hold extends Occupant {
        final Lifespan held;
        private final Store store;
        private final Lifespan request;

        /** Whether it was opened for this request alone, and closes with it. */
        private final boolean own;

        private volatile boolean released;

        private Hold(Lifespan request, Lifespan held, Store store, boolean own) {
            super(false);
            this.request = request;
            this.held = held;
            this.store = store;
            this.own = own;
        }

        @Override
        @Nullable
        Failures closeNow(@Nullable Throwable cause, @Nullable Failures earlier) {
            return request.closeNow(cause, earlier);
        }

        @Override
        void shutDown(List<Occupant> busy) {
            request.shutDown(busy);
        }

        @Override
        boolean isOpen() {
            return request.isOpen();
        }

        @Override
        boolean servesRequests() {
            return true;
        }

        @Override
        public boolean hasEnded() {
            return released;
        }

        @Override
        public @Nullable Thread closingThread() {
            return null;
        }

        @Override
        public List<Lifespan> below() {
            return List.of(request);
        }
    }

    /** Has the request open lazy scopes of its own rather than find them. */
    void standAlone() {
        standsAlone = true;
    }

    boolean standsAlone() {
        return standsAlone;
    }

    /** Returns the request's hold on a container; null if that has begun to close, or the request has ended. */
    synchronized @Nullable Hold take(Lifespan request, Lifespan found, boolean own) {
        for (Hold known : holds) {
            if (known.held == found) {
                return known;
            }
        }
        Store store = found.store();
        Hold hold = ended || store == null ? null : new Hold(request, found, store, own);
        if (hold == null || !found.subs().add(found, hold)) {
            return null;
        }
        List<Hold> more = new ArrayList<>(holds.size() + 1);
        more.addAll(holds);
        more.add(hold);
        holds = more;
        return hold;
    }

    @Override
    public List<Store> stores() {
        List<Hold> all = holds;
        return all.isEmpty() ? List.of() : all.stream().map(hold -> hold.store).toList();
    }

    @Override
    public boolean has(Object container) {
        return holds.stream().anyMatch(hold -> hold.held == container);
    }

    /** All holds go before any container closes, as a closer of one may close another. */
    @Override
    public @Nullable Failures letGo(@Nullable Throwable cause, @Nullable Failures earlier) {
        List<Hold> all;
        synchronized (this) {
            ended = true;
            all = holds;
        }
        for (Hold hold : all) {
            hold.held.subs().remove(hold);
            hold.released = true;
        }
        Failures failures = earlier;
        for (Hold hold : all) {
            failures = hold.own ? hold.held.closeNow(cause, failures) : failures;
            failures =
                    hold.held.subs().isAwaited() ? hold.held.afterSubContainer(hold.held.subs(), failures) : failures;
        }
        return failures;
    }
}
