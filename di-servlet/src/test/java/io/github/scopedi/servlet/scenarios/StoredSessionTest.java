package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.servlet.site.Browser;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Sessions in the engines' own stores, which copy them, and may end them with no word or on a copy. */
@ParameterizedClass(name = "{0}")
@MethodSource("shortWebXml")
class StoredSessionTest extends WithSessions {
    @BeforeEach
    void store() throws Exception {
        server.storeSessions();
        deploy(setup().xml("<distributable/>"));
    }

    /** Has Tomcat swap the session out. Jetty has stored it already, and Undertow does so only as it stops. */
    private void idle(int sessions) throws Exception {
        awaitSessions(sessions);
        server.expireSessions();
    }

    @Test
    void beingStoredAndLoadedClosesNothingAndLoggingOutOnACopyDoes() throws Exception {
        for (int round = 0; round < 3; round++) {
            assertThat(as(ann, USE)).isEqualTo("cart 1");
            idle(1);
        }
        assertThat(closings()).containsExactly(0);

        as(ann, LOG_OUT);

        awaitClosings(1);
    }

    @Test
    void aSessionThatTimesOutInTheStoreClosesThemAndEndsTheTimersThread() throws Exception {
        as(ann, BRIEF);

        awaitClosings(1);

        awaitSessions(0);
        eventually(() -> assertThat(Thread.getAllStackTraces().keySet())
                .extracting(Thread::getName)
                .doesNotContain("scoped-di-sessions"));
    }

    @Test
    void loadingStopsTheTimerEvenForARequestThatUsesNoObject() throws Exception {
        as(ann, (request, response) -> {
            USE.handle(request, response);
            request.getSession().setMaxInactiveInterval(3);
        });
        idle(1);
        as(ann, (request, response) -> request.getSession().setMaxInactiveInterval(600));

        // This one's time is up after the first one's would have been.
        as(new Browser(site.client()), (request, response) -> {
            USE.handle(request, response);
            request.getSession().setMaxInactiveInterval(3);
        });

        awaitClosings(0, 1);
        assertThat(as(ann, USE)).isEqualTo("cart 1");
    }

    @Test
    void theOtherAttributesSurviveARestartAndTheObjectsAreNew() throws Exception {
        as(ann, (request, response) -> {
            USE.handle(request, response);
            request.getSession().setAttribute("name", "ann");
        });
        awaitSessions(1);

        site.undeploy();
        assertThat(closings()).containsExactly(1);
        deploy(setup().xml("<distributable/>"));

        assertThat(as(
                        ann,
                        (request, response) -> response.getWriter()
                                .write(request.getSession().getAttribute("name") + " "
                                        + cartOf(request).use())))
                .isEqualTo("ann cart 1");
        as(ann, LOG_OUT);
        awaitClosings(1);
    }
}
