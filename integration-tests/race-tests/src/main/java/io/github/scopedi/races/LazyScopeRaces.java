package io.github.scopedi.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races of requests against the end of a session. */
public final class LazyScopeRaces {
    private static final Def<User> USER = Def.supplied(User.class);
    private static final Def<User> OWNER =
            Def.supplied(User.class).named("owner").in(Scope.SESSION);
    private static final Def<Cart> CART =
            Def.of(Cart.class, deps -> new Cart(deps.get(OWNER))).in(Scope.SESSION);

    /** Closing it notes whether the cart that it uses was still open. */
    private static final Def<AutoCloseable> ORDER = Def.<AutoCloseable>of(deps -> {
                Cart cart = deps.get(CART);
                return () -> cart.user.story.add(cart.closed ? "order after its cart" : "order");
            })
            .in(Scope.REQUEST);

    private static final Container APP = Container.builder()
            .add(USER, OWNER, CART, ORDER)
            .lazyScope(Scope.SESSION, deps -> deps.get(USER).session())
            .build();

    private LazyScopeRaces() {}

    /** Has a session, and starts another if that has ended. */
    static final class User {
        final Queue<String> story = new ConcurrentLinkedQueue<>();
        private final AtomicInteger carts = new AtomicInteger();
        private final AtomicReference<@Nullable Container> session = new AtomicReference<>();

        Container session() {
            Container known = session.get();
            if (known == null) {
                known = APP.open(Scope.SESSION, opened -> opened.supply(OWNER, this));
                session.set(known);
            }
            return known;
        }

        Container request() {
            return APP.subContainer().supply(USER, this);
        }

        void logOut(Consumer<Container> ending) {
            Container known = session.getAndSet(null);
            if (known != null) {
                ending.accept(known);
            }
        }

        @Override
        public String toString() {
            return "made " + carts + ": " + String.join(" ", story);
        }
    }

    /** Its field is plain on purpose: only the container orders its closing after the order's. */
    static final class Cart implements AutoCloseable {
        final User user;
        boolean closed;

        Cart(User user) {
            this.user = user;
            user.carts.incrementAndGet();
        }

        @Override
        public void close() {
            closed = true;
            user.story.add("cart");
        }
    }

    /** The results: what the get gave, and what was made and closed by the end. */
    @JCStressTest
    @State
    @Outcome(id = "ok, made 1: order cart", expect = ACCEPTABLE, desc = "The request held the old session.")
    @Outcome(id = "ok, made 2: (cart order|order cart) cart", expect = ACCEPTABLE, desc = "It found a new one.")
    public static class FindAgainstDelete {
        private final User user = new User();
        private final Container request = user.request();

        public FindAgainstDelete() {
            user.session().get(CART);
        }

        @Actor
        public void find(LL_Result result) {
            result.r1 = Subject.outcome(() -> request.get(ORDER));
        }

        @Actor
        public void delete() {
            user.logOut(Container::delete);
        }

        @Arbiter
        public void end(LL_Result result) {
            request.close();
            user.logOut(Container::delete);
            result.r2 = user.toString();
        }
    }

    /** The results: what had happened once both had returned, and whether the session had closed. */
    @JCStressTest
    @State
    @Outcome(
            id = "made 1: order cart, true",
            expect = ACCEPTABLE,
            desc = "One of the two closed it, after the request.")
    public static class LastRequestAgainstLogout {
        private final User user = new User();
        private final Container request = user.request();
        private final Container session = user.session();

        public LastRequestAgainstLogout() {
            request.get(ORDER);
        }

        @Actor
        public void end() {
            request.close();
        }

        @Actor
        public void logOut() {
            user.logOut(Container::delete);
        }

        @Arbiter
        public void look(LL_Result result) {
            result.r1 = user.toString();
            result.r2 = session.isClosed();
        }
    }

    /** The results: what had happened as close returned, and at the end. */
    @JCStressTest
    @State
    @Outcome(
            id = "made 1: order cart, made 1: order cart",
            expect = ACCEPTABLE,
            desc = "The closing closed the request or waited for it.")
    public static class LastRequestAgainstClose {
        private final User user = new User();
        private final Container request = user.request();

        public LastRequestAgainstClose() {
            request.get(ORDER);
        }

        @Actor
        public void end() {
            request.close();
        }

        @Actor
        public void close(LL_Result result) {
            user.logOut(Container::close);
            result.r1 = user.toString();
        }

        @Arbiter
        public void look(LL_Result result) {
            result.r2 = user.toString();
        }
    }

    /** The results: what the get gave, and how many holds were left on the session. */
    @JCStressTest
    @State
    @Outcome(id = "(ok|CLOSED), 0", expect = ACCEPTABLE, desc = "A hold that was taken was let go.")
    public static class FindAgainstEndOfRequest {
        private final User user = new User();
        private final Container request = user.request();
        private final Container session = user.session();

        @Actor
        public void find(LL_Result result) {
            result.r1 = Subject.outcome(() -> request.get(CART));
        }

        @Actor
        public void end() {
            request.close();
        }

        @Arbiter
        public void look(LL_Result result) {
            result.r2 = session.openSubContainers();
            session.close();
        }
    }
}
