package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Binder;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIListener;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Browser;
import io.github.scopedi.servlet.site.Cart;
import io.github.scopedi.servlet.site.Handler;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionAttributeListener;
import jakarta.servlet.http.HttpSessionBindingEvent;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionListener;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** A session's listeners get the objects of that session, whichever thread calls them. */
@ParameterizedClass(name = "{0}")
@MethodSource("shortWebXml")
class SessionListenerTest extends WithSessions {
    /** What the listener does, by event. Each result or failure goes to {@link #HEARD}. */
    private static final Map<String, Function<HttpSession, String>> REACTIONS = new ConcurrentHashMap<>();

    private static final List<String> HEARD = new CopyOnWriteArrayList<>();

    private final AtomicReference<HttpSession> annsSession = new AtomicReference<>();
    private final Handler start = (request, response) -> annsSession.set(request.getSession());
    private Listener listener;

    @RequestScoped
    record Checkout(Cart cart) {
        @Inject
        Checkout {}
    }

    @Singleton
    record Listener(Provider<Cart> cart, Provider<Checkout> checkout, Provider<HttpServletRequest> request)
            implements HttpSessionListener, HttpSessionAttributeListener {
        @Inject
        Listener {}

        private static void react(String kind, HttpSessionEvent event) {
            Function<HttpSession, String> reaction = REACTIONS.get(kind);
            try {
                if (reaction != null) {
                    HEARD.add(reaction.apply(event.getSession()));
                }
            } catch (DIException e) {
                HEARD.add(e.kind().name());
            }
        }

        @Override
        public void sessionCreated(HttpSessionEvent event) {
            react("created", event);
        }

        @Override
        public void sessionDestroyed(HttpSessionEvent event) {
            react("destroyed", event);
        }

        @Override
        public void attributeAdded(HttpSessionBindingEvent event) {
            react("added " + event.getName(), event);
        }

        @Override
        public void attributeRemoved(HttpSessionBindingEvent event) {
            react("removed", event);
        }
    }

    public static final class Listening implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.install(DI.web().listen(Listener.class)).add(Def.wired(Checkout.class));
        }
    }

    @BeforeEach
    void deployListener() throws Exception {
        REACTIONS.clear();
        HEARD.clear();
        deploy(setup().module(Listening.class)
                .xml("<listener><listener-class>" + DIListener.class.getName() + "</listener-class></listener>"));
        listener = site.application().get(Listener.class);
    }

    /** Uses the cart as an injected listener does, and as a listener does that the server has created. */
    private String useBothWays(HttpSession session) {
        return listener.cart().get().use() + ", "
                + DI.session(session).get(Cart.class).use();
    }

    private Browser administratorWithCart() {
        Browser administrator = new Browser(site.client());
        assertThat(as(administrator, USE)).isEqualTo("cart 2");
        return administrator;
    }

    @Test
    void aListenerGetsAnnsOpenObjectAndTheAdministratorsRequestWhenTheAdministratorEndsHerSession() {
        as(ann, start);
        as(ann, USE);
        Browser administrator = administratorWithCart();
        REACTIONS.put("added note", this::useBothWays);
        REACTIONS.put(
                "destroyed",
                session ->
                        useBothWays(session) + " by " + listener.request().get().getAttribute("who") + " with "
                                + listener.checkout().get().cart().use());

        String afterwards = as(administrator, (request, response) -> {
            request.setAttribute("who", "the administrator");
            annsSession.get().setAttribute("note", "bye");
            annsSession.get().invalidate();
            response.getWriter().write(listener.cart().get().use());
        });

        assertThat(HEARD).containsExactly("cart 1, cart 1", "cart 1, cart 1 by the administrator with cart 2");
        assertThat(afterwards).isEqualTo("cart 2");
        awaitClosings(1, 0);
        assertThatThrownBy(() -> DI.session(annsSession.get())).hasMessageStartingWith("CLOSED");
        assertThat(Logs.messagesOfLibrary()).isEmpty();
    }

    @Test
    @Tag("system")
    void aListenerGetsTheOpenObjectAtATimeOut() {
        REACTIONS.put("destroyed", this::useBothWays);

        as(ann, BRIEF);

        awaitClosings(1);
        assertThat(HEARD).containsExactly("cart 1, cart 1");
    }

    @Test
    void whatSessionCreatedSetsIsInTheOneSessionWhoeverStartsThatSession() {
        REACTIONS.put(
                "created", session -> listener.checkout().get().cart().useAs("ann") + ", " + useBothWays(session));
        Browser bob = new Browser(site.client());

        as(ann, start);
        assertThat(as(ann, USE)).isEqualTo("cart 1");
        assertThat(as(bob, USE)).isEqualTo("cart 2");
        assertThat(as(bob, USE)).isEqualTo("cart 2");

        assertThat(HEARD).containsExactly("cart 1, cart 1, cart 1", "cart 2, cart 2, cart 2");
        assertThat(List.of(ann.cookiesSet(), bob.cookiesSet())).containsExactly(1, 1);
        awaitSessions(2);
    }

    @Test
    void aSessionGetsAContainerOnlyWhenAListenerAsksAndThatContainerClosesWithTheSession() {
        as(ann, start);
        awaitSessions(0);
        REACTIONS.put("destroyed", this::useBothWays);

        as(ann, LOG_OUT);

        assertThat(HEARD).containsExactly("cart 1, cart 1");
        awaitClosings(1);
        awaitSessions(0);
    }

    @Test
    void whileTheAttributesOfAnEndedSessionAreRemovedAListenerGetsNoOtherObject() {
        as(ann, start);
        as(ann, USE);
        as(ann, (request, response) -> request.changeSessionId());
        Browser administrator = administratorWithCart();
        REACTIONS.put("removed", this::useBothWays);

        as(administrator, (request, response) -> annsSession.get().invalidate());

        assertThat(HEARD).containsExactly("CLOSED");
        awaitClosings(1, 0);
    }

    @Test
    void aListenerGetsTheOpenObjectWhenAStoppingServerEndsTheSession() throws Exception {
        as(ann, USE);
        REACTIONS.put("destroyed", this::useBothWays);

        site.undeploy();

        // Jetty ends no session when it stops, and Tomcat 9 stores its sessions for the next start.
        boolean endsSessions = !engine.isJetty() && engine != Engine.TOMCAT_9;
        assertThat(HEARD).isEqualTo(endsSessions ? List.of("cart 1, cart 1") : List.of());
        eventually(() -> assertThat(closings()).containsExactly(1));
    }
}
