package io.github.scopedi.servlet.site;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** A session object that cannot be serialised, and knows of any use that comes too late. */
public final class Cart implements AutoCloseable {
    /** Adds sessions, a cart for each, and the list of all carts. */
    public static final class Module implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.install(DI.sessionModule())
                    .allowNarrowerProviders()
                    .add(
                            Def.of(All.class, deps -> new All(new AtomicInteger(), new ConcurrentLinkedQueue<>())),
                            Def.of(Cart.class, deps -> new Cart(deps.get(All.class)))
                                    .in(Scope.SESSION));
        }
    }

    public record All(AtomicInteger count, Queue<Cart> carts) {}

    private final int number;
    private final AtomicInteger closings = new AtomicInteger();
    private final AtomicReference<String> owner = new AtomicReference<>();
    private volatile Runnable onClose = () -> {};

    private Cart(All all) {
        this.number = all.count().incrementAndGet();
        all.carts().add(this);
    }

    /** Returns "cart" and its number, or throws if it has closed. */
    public String use() {
        if (closings.get() > 0) {
            throw new IllegalStateException("cart " + number + " is used after closing");
        }
        return "cart " + number;
    }

    /** As {@link #use()}, and throws if another user has had it. */
    public String useAs(String user) {
        String first = owner.compareAndExchange(null, user);
        if (first != null && !first.equals(user)) {
            throw new IllegalStateException(user + " sees the cart of " + first);
        }
        return use();
    }

    public int closings() {
        return closings.get();
    }

    public void onClose(Runnable action) {
        onClose = action;
    }

    @Override
    public void close() {
        closings.incrementAndGet();
        onClose.run();
    }
}
