package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Browser;
import io.github.scopedi.servlet.site.Cart;
import io.github.scopedi.servlet.site.Crowd;
import io.github.scopedi.servlet.site.Setup;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionIdListener;
import jakarta.servlet.http.HttpSessionListener;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.util.Throwables;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Users who log in and out, change their ids, time out, and have several requests going at once. */
@Tag("system")
@ParameterizedClass(name = "{0}")
@MethodSource("shortWebXml")
class SessionMixTest extends WithSessions {
    private static final long SEED = Long.getLong("mix.seed", 15);
    private static final int USERS = 40;
    private static final int STEPS = 20;
    private static final List<String> DEEDS =
            List.of("use", "use", "use", "async", "login", "relogin", "logout", "brief");

    private final Queue<Throwable> faults = new ConcurrentLinkedQueue<>();

    /** Makes all sessions short, and knows those that are alive under a changed id. */
    private static final class Lives implements HttpSessionListener, HttpSessionIdListener {
        final Set<HttpSession> renamed = ConcurrentHashMap.newKeySet();

        @Override
        public void sessionCreated(HttpSessionEvent event) {
            event.getSession().setMaxInactiveInterval(2);
        }

        @Override
        public void sessionIdChanged(HttpSessionEvent event, String oldId) {
            renamed.add(event.getSession());
        }

        @Override
        public void sessionDestroyed(HttpSessionEvent event) {
            renamed.remove(event.getSession());
        }
    }

    private void handle(HttpServletRequest request) {
        String user = request.getParameter("user");
        Container container = DI.container(request);
        Cart cart = container.get(Cart.class);
        cart.useAs(user);
        container.manage(() -> check(() -> cart.useAs(user)));
        try {
            switch (request.getParameter("deed")) {
                case "login" -> request.changeSessionId();
                case "logout", "relogin" ->
                    Optional.ofNullable(request.getSession(false)).ifPresent(HttpSession::invalidate);
                case "brief" ->
                    Optional.ofNullable(request.getSession(false))
                            .ifPresent(session -> session.setMaxInactiveInterval(1));
                default -> {}
            }
        } catch (RuntimeException endedMeanwhile) {
            // The engine's own answer when another request of the user has been quicker.
        }
        if (request.getParameter("deed").equals("async")) {
            AsyncContext async = request.startAsync();
            async.start(() -> {
                check(() -> container.get(Cart.class).useAs(user));
                async.complete();
            });
        } else if (!request.getParameter("deed").equals("logout")) {
            container.get(Cart.class).useAs(user);
        }
    }

    private void check(Runnable use) {
        try {
            use.run();
        } catch (RuntimeException e) {
            faults.add(e);
        }
    }

    /** Jetty may have no session to give a request that a change of id has overtaken: see {@link EngineFactsTest}. */
    private boolean isJettysRefusal(Throwable fault) {
        return engine.isJetty()
                && fault instanceof DIException
                && fault.getCause() instanceof IllegalStateException cause
                && "Create session failed".equals(cause.getMessage());
    }

    @Test
    void allThatWasMadeIsClosedOnceAfterItsLastUseAndSeenByOneUser() throws Exception {
        runMix(setup());
    }

    @Test
    void everyOpenedContainerIsClosedOnceAndTheMonitorAndTheGaugesReturnToZero() throws Exception {
        runMix(setup().module(Monitored.class));

        Monitored monitored = site.application().get(Monitored.class);
        monitored.assertBalanced(setup().at("/metrics").deployOn(server));
        assertThat(monitored.countOpened(Scope.SESSION)).isGreaterThanOrEqualTo(USERS * 2);
    }

    private void runMix(Setup setup) throws Exception {
        Lives lives = new Lives();
        deploy(setup.then(context -> context.addListener(lives)));
        String path = site.route((request, response) -> check(() -> handle(request)));
        AtomicInteger sent = new AtomicInteger();

        Crowd.of(8, USERS, user -> {
            Random random = new Random(SEED * USERS + user);
            Browser browser = new Browser(site.client());
            for (int step = 0; step < STEPS; step++) {
                List<CompletableFuture<String>> atOnce = random.ints(1 + random.nextInt(4), 0, DEEDS.size())
                        .mapToObj(deed -> browser.send(path + "?user=" + user + "&deed=" + DEEDS.get(deed)))
                        .toList();
                // Undertow itself may trip over a session that has just ended, before or after the handler.
                atOnce.forEach(answer -> assertThat(awaited(answer)).matches("|500 .*UT000010.*"));
                sent.addAndGet(atOnce.size());
                if (step == STEPS / 2) {
                    server.expireSessions();
                }
            }
        });

        if (engine.isJetty()) { // It never times out some sessions whose id has changed under another request, with or
            // without the filter.
            for (HttpSession session : lives.renamed) {
                try {
                    session.invalidate();
                } catch (IllegalStateException timedOut) { // So this is none of those.
                }
            }
        }
        eventually(() -> {
            server.expireSessions();
            assertThat(site.application().openSubContainers())
                    .as("left after all have timed out")
                    .isZero();
        });
        assertThat(faults)
                .filteredOn(fault -> !isJettysRefusal(fault))
                .map(Throwables::getStackTrace)
                .isEmpty();
        assertThat(closings()).containsOnly(1).hasSizeBetween(USERS * 2, sent.get());
        assertThat(Logs.messagesOfLibrary()).isEmpty();
    }
}
