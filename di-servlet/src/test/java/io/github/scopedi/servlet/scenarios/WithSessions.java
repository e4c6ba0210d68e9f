package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.site.Browser;
import io.github.scopedi.servlet.site.Cart;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** Gives each test a server, and the handlers that most tests of sessions need. */
abstract class WithSessions extends OnOwnServer {
    static final Handler USE =
            (request, response) -> response.getWriter().write(cartOf(request).use());
    static final Handler LOG_OUT = (request, response) -> request.getSession().invalidate();

    /** Uses the cart, in a session that times out after a second. */
    static final Handler BRIEF = (request, response) -> {
        USE.handle(request, response);
        request.getSession().setMaxInactiveInterval(1);
    };

    Site site;
    Browser ann;
    private Cart.All all;

    static Stream<Arguments> shortWebXml() {
        return Engine.available().map(engine -> Arguments.of(engine, Registration.SHORT_WEB_XML));
    }

    static Cart cartOf(ServletRequest request) {
        return DI.get(request, Cart.class);
    }

    void deploy(Setup setup) throws Exception {
        site = setup.module(Cart.Module.class).deployOn(server).warmedUp();
        site.errorPage((request, response) -> {
            Object thrown = request.getAttribute(RequestDispatcher.ERROR_EXCEPTION);
            response.getWriter()
                    .print(
                            thrown instanceof ServletException wrapper && wrapper.getCause() != null
                                    ? wrapper.getCause()
                                    : thrown);
        });
        all = site.application().get(Cart.All.class);
        ann = ann == null ? new Browser(site.client()) : ann.at(site.client());
    }

    String as(Browser user, Handler handler) {
        return user.get(site.route(handler));
    }

    List<Cart> carts() {
        return List.copyOf(all.carts());
    }

    /** Returns how often each cart has been closed, in the order in which they were made. */
    List<Integer> closings() {
        return carts().stream().map(Cart::closings).toList();
    }

    /** Waits until that is so, while the engine looks for time-outs. */
    void awaitClosings(Integer... expected) {
        eventually(() -> {
            server.expireSessions();
            assertThat(closings()).containsExactly(expected);
        });
    }

    /** Waits until no request is open, and these many sessions' containers are. */
    void awaitSessions(int count) {
        eventually(() -> assertThat(site.application().openSubContainers()).isEqualTo(count));
    }

    /** A request that waits between two handlers. */
    final class Paused {
        private final CompletableFuture<Void> reached = new CompletableFuture<>();
        private final CompletableFuture<Void> resumed = new CompletableFuture<>();
        private final CompletableFuture<String> answer;

        Paused(Browser user, Handler before, Handler after) {
            answer = user.send(site.route((request, response) -> {
                before.handle(request, response);
                reached.complete(null);
                awaited(resumed);
                after.handle(request, response);
            }));
            awaited(reached);
        }

        String finish() {
            resumed.complete(null);
            return awaited(answer);
        }
    }
}
