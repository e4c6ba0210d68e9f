package io.github.scopedi.frameworks;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.sockets.ScopedEndpoint;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Ledger;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.ProbeModule;
import io.github.scopedi.servlet.site.Transaction;
import jakarta.inject.Inject;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerContainer;
import jakarta.websocket.server.ServerEndpointConfig;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("websocket")
@ParameterizedClass(name = "{0}")
@MethodSource("io.github.scopedi.servlet.engines.Engine#available")
class WebSocketTest {
    /** An endpoint that cannot be made, after its probe has been. */
    static final class Unmade extends Endpoint {
        @Inject
        Unmade(Probe probe) {
            probe.usedBy("constructor");
            throw new IllegalStateException("as asked");
        }

        @Override
        public void onOpen(Session session, EndpointConfig config) {}
    }

    private final Container app = Container.builder()
            .install(new ProbeModule(), new Transaction.Module())
            .add(Def.wired(Talk.class), Def.wired(Unmade.class).in(Scope.REQUEST))
            .build();
    private final Ledger ledger = app.get(Ledger.class);
    private final List<Transaction> ofHandshakes = new CopyOnWriteArrayList<>();

    @Parameter
    Engine engine;

    private Server server;
    private boolean stopped;

    @BeforeEach
    void start() throws Exception {
        server = engine.start();
        server.deploy(WebApp.of("/app", "", (classes, context) -> {
            engine.addFileServlet(context);
            new DIFilter(app).register(context);
            Filter login = (request, response, chain) -> {
                ofHandshakes.add(DI.get(request, Transaction.class));
                chain.doFilter(request, response);
            };
            context.addFilter("login", login).addMappingForUrlPatterns(null, false, "/*");
            context.addListener(new ServletContextListener() {
                @Override
                public void contextInitialized(ServletContextEvent event) {
                    try {
                        addEndpoints(event.getServletContext());
                    } catch (DeploymentException e) {
                        throw new IllegalStateException(e);
                    }
                }
            });
        }));
    }

    private void addEndpoints(ServletContext context) throws DeploymentException {
        ServerContainer sockets = (ServerContainer) context.getAttribute(ServerContainer.class.getName());
        sockets.addEndpoint(ScopedEndpoint.at("/talk", app, Talk.class));
        sockets.addEndpoint(ScopedEndpoint.at("/unmade", app, Unmade.class));
        sockets.addEndpoint(ServerEndpointConfig.Builder.create(Endpoint.class, "/naive")
                .configurator(new ServerEndpointConfig.Configurator() {
                    @Override
                    public <T> T getEndpointInstance(Class<T> type) {
                        return type.cast(app.subContainer().get(Talk.class));
                    }
                })
                .build());
    }

    @AfterEach
    void stop() throws IOException {
        if (!stopped) {
            stopped = true;
            server.close();
            app.close();
        }
    }

    private Caller call(String path) {
        return new Caller(server, "/app" + path);
    }

    private List<String> story() {
        assertThat(ledger.probes()).hasSize(1);
        return ledger.probes().get(0).story();
    }

    /** Returns the story once the connection's container has closed by itself, and nothing can add to it. */
    private List<String> wholeStory() throws IOException {
        eventually(() -> assertThat(story()).contains(Probe.CLOSED));
        eventually(() -> assertThat(app.openSubContainers()).isZero());
        stop();
        return story();
    }

    @Test
    void eachConnectionHasItsOwnObjectsForAllItsMessages() {
        Caller first = call("/talk").greeted();
        Caller second = call("/talk").greeted();
        first.say("one");
        second.say("two");
        first.say("three");
        first.hangUp();

        eventually(() -> assertThat(ledger.probes())
                .map(Probe::story)
                .containsExactly(
                        List.of(Talk.OPENED, "one", "three", Talk.ENDED, Probe.CLOSED), List.of(Talk.OPENED, "two")));
    }

    @Test
    void closesOnceAfterANormalClose() throws IOException {
        call("/talk").greeted().hangUp();

        assertThat(wholeStory()).containsExactly(Talk.OPENED, Talk.ENDED, Probe.CLOSED);
    }

    @Test
    void closesOnceWhenTheClientVanishes() throws IOException {
        call("/talk").greeted().vanish();

        assertThat(wholeStory())
                .isEqualTo(
                        engine == Engine.UNDERTOW
                                ? List.of(Talk.OPENED, Talk.ENDED, Probe.CLOSED)
                                : List.of(Talk.OPENED, Talk.ENDED, Probe.FAILED, Probe.CLOSED));
    }

    @Test
    void failsAndHangsUpWhenOnOpenThrows() throws IOException {
        call("/talk?refuse").awaitEnd();

        assertThat(wholeStory()).containsExactly(Talk.OPENED, Probe.FAILED, Probe.CLOSED);
    }

    @Test
    void failsAndHangsUpWhenTheEndpointCannotBeMade() throws IOException {
        call("/unmade").awaitEnd();

        assertThat(wholeStory()).containsExactly("constructor", Probe.FAILED, Probe.CLOSED);
    }

    @Test
    void failsWhenAMessageHandlerThrows() throws IOException {
        Caller caller = call("/talk").greeted();
        caller.say("nonsense");
        if (engine == Engine.UNDERTOW) { // which keeps the connection
            eventually(() -> assertThat(story()).contains("nonsense"));
            caller.hangUp();
        }
        caller.awaitEnd();

        assertThat(wholeStory()).containsExactly(Talk.OPENED, "nonsense", Talk.ENDED, Probe.FAILED, Probe.CLOSED);
    }

    @Test
    void closesOnceWhenOnCloseThrows() throws IOException {
        Caller caller = call("/talk").greeted();
        caller.say("sulk");
        caller.hangUp();

        assertThat(wholeStory()).containsExactly(Talk.OPENED, "sulk", Talk.ENDED, Probe.CLOSED);
    }

    @Test
    void closesOnceWhenTheApplicationClosesFirst() throws IOException {
        Caller caller = call("/talk").greeted();
        app.close();
        caller.hangUp();
        caller.awaitEnd();

        assertThat(wholeStory()).containsExactly(Talk.OPENED, Probe.CLOSED);
    }

    @Test
    void closesOnceWhenTheServerStops() throws IOException {
        call("/talk").greeted();
        stop();

        assertThat(story()).containsOnlyOnce(Probe.CLOSED);
        assertThat(ledger.openProbesAtClose()).containsExactly(0L);
    }

    @Test
    void theObjectsOfTheHandshakeCloseWhileTheConnectionLasts() {
        call("/talk").greeted();

        // Jetty's upgrade filter puts itself ahead of all others.
        assertThat(ofHandshakes).hasSize(engine.isJetty() ? 0 : 1);
        ofHandshakes.forEach(transaction -> transaction.assertStory(Transaction.COMMITTED));
        assertThat(story()).containsExactly(Talk.OPENED);
    }

    @Test
    void aContainerThatAConfiguratorOpensOutlivesItsConnection() {
        Caller caller = call("/naive").greeted();
        caller.hangUp();
        caller.awaitEnd();

        eventually(() -> assertThat(story()).containsExactly(Talk.OPENED, Talk.ENDED));
        eventually(() -> assertThat(app.openSubContainers()).isOne());
    }
}
