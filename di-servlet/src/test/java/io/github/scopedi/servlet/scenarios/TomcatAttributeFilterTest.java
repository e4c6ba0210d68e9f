package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.TomcatServer;
import io.github.scopedi.servlet.site.Browser;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Registration;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.Collections;
import java.util.stream.Stream;
import org.apache.catalina.session.PersistentManager;
import org.apache.catalina.valves.PersistentValve;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Tomcat stores only the attributes that its {@code sessionAttributeNameFilter} accepts, and the token is not among them. */
@ParameterizedClass(name = "{0}, {2}", allowZeroInvocations = true)
@MethodSource("waysToStore")
class TomcatAttributeFilterTest extends WithSessions {
    enum Storing {
        SWAP_OUT,
        BACK_UP,
        AFTER_EACH_REQUEST
    }

    @Parameter(2)
    Storing storing;

    static Stream<Arguments> waysToStore() {
        return Engine.available()
                .filter(Engine::isTomcat)
                .flatMap(engine -> Stream.of(Storing.values())
                        .map(storing -> Arguments.of(engine, Registration.SHORT_WEB_XML, storing)));
    }

    @BeforeEach
    void storeWithFilter() throws Exception {
        server.storeSessions();
        ((TomcatServer) server).configureContexts(context -> {
            PersistentManager manager = (PersistentManager) context.getManager();
            manager.setSessionAttributeNameFilter("user");
            manager.setMaxIdleSwap(storing == Storing.SWAP_OUT ? 0 : -1);
            manager.setMaxIdleBackup(storing == Storing.BACK_UP ? 0 : -1);
            if (storing == Storing.AFTER_EACH_REQUEST) {
                context.getPipeline().addValve(new PersistentValve());
            }
        });
        deploy(setup());
    }

    /** Sends a request, and then has Tomcat store the session. */
    private String stored(Handler handler) throws Exception {
        String body = as(ann, handler);
        awaitNoRequest();
        server.expireSessions();
        return body;
    }

    private void awaitNoRequest() {
        eventually(() ->
                assertThat(site.application().openSubContainers()).isEqualTo(Collections.frequency(closings(), 0)));
    }

    @Test
    void theObjectsStayOpenUntilALogoutThatUsesNoneOfThem() throws Exception {
        for (int round = 0; round < 3; round++) {
            assertThat(stored(USE)).isEqualTo("cart 1");
        }
        assertThat(closings()).containsExactly(0);

        as(ann, LOG_OUT);

        awaitClosings(1);
    }

    @Test
    void theObjectsSurviveAChangeOfIdInAnEarlierFilterOrInTheServlet() throws Exception {
        stored(USE);
        stored((request, response) -> request.changeSessionId());
        assertThat(stored(USE)).isEqualTo("cart 1");

        site.inFront((request, response, chain) -> {
            ((HttpServletRequest) request).changeSessionId();
            chain.doFilter(request, response);
        });

        assertThat(stored(USE)).isEqualTo("cart 1");
    }

    @Test
    void aLogoutThatRemovesAllAttributesStillClosesTheObjects() throws Exception {
        stored(USE);

        stored((request, response) -> {
            HttpSession session = request.getSession();
            Collections.list(session.getAttributeNames()).forEach(session::removeAttribute);
        });

        assertThat(stored(USE)).isEqualTo("cart 2");
        assertThat(closings()).containsExactly(1, 0);
    }

    @Test
    @Tag("system")
    void requestsThatUseNoObjectKeepTheObjectsOpenWhileAnIdleSessionTimesOut() throws Exception {
        Handler useForFourSeconds = (request, response) -> {
            USE.handle(request, response);
            request.getSession().setMaxInactiveInterval(4);
        };
        stored(useForFourSeconds);
        as(new Browser(site.client()), useForFourSeconds);

        eventually(() -> {
            stored((request, response) -> request.getSession());
            assertThat(closings().get(1)).isOne();
        });

        assertThat(as(ann, USE)).isEqualTo("cart 1");
    }
}
