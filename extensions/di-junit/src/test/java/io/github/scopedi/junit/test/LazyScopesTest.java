package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.SessionScoped;
import io.github.scopedi.junit.DITest;
import io.github.scopedi.junit.Replaces;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;

/** Each test has a session of its own, although the lazy scope's finder always throws. */
@DITest(LazyScopesTest.Sessions.class)
class LazyScopesTest {
    private static final List<String> EVENTS = new CopyOnWriteArrayList<>();

    static final class Sessions implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.lazyScope(Scope.SESSION, deps -> {
                        throw new IllegalStateException("there is no request");
                    })
                    .add(Def.wired(Cart.class), Def.supplied(String.class).in(Scope.SESSION));
        }
    }

    @SessionScoped
    record Cart(String user) implements AutoCloseable {
        @Override
        public void close() {
            EVENTS.add("closed");
        }
    }

    @Replaces
    String user = "ann";

    @Inject
    Cart cart;

    @RepeatedTest(2)
    void aSessionObjectIsSharedWithinATestAndClosedAfterIt(Container request, RepetitionInfo round) {
        assertThat(cart).isSameAs(request.get(Cart.class)).isEqualTo(new Cart("ann"));
        assertThat(EVENTS).hasSize(round.getCurrentRepetition() - 1);
    }

    @AfterAll
    static void bothHaveClosed() {
        assertThat(EVENTS).containsExactly("closed", "closed");
    }
}
