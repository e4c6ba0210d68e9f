package io.github.scopedi.hibernate.test;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Client;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.hibernate.Session;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The session in web requests that go on working after their response has begun. */
@Tag("system")
@ParameterizedClass
@MethodSource("io.github.scopedi.servlet.engines.Engine#available")
class WebTest extends TheatreTest {
    @Parameter
    Engine engine;

    private Client client;
    private volatile BiConsumer<Container, Theatre.Hall> lateWork;

    @BeforeEach
    void startServer() throws Exception {
        givenHalls(1);
        failRequest();
        closeLater(log::take); // The filter logs each response that it breaks.
        Server server = closeLater(engine.start());
        server.deploy(WebApp.of("/theatre", "", (classes, context) -> {
            new DIFilter(app).register(context);
            context.addServlet("hall", new HallServlet()).addMapping("/hall");
        }));
        client = new Client(server, "/theatre");
    }

    @Test
    void lazyLoadingWorksAndAChangeIsStoredBeforeTheLastByte() {
        lateWork = (container, hall) -> hall.capacity += hall.seats.size();

        assertThat(client.post("/hall").body()).isEqualTo("first, last");
        assertThat(storedCapacity()).isEqualTo(101);
        assertThat(client.post("/hall?withLength").body()).isEqualTo("first, last");
        assertThat(storedCapacity()).isEqualTo(102);
        assertThat(log.take()).isEmpty();
    }

    @Test
    void aFlushThatFailsBreaksTheResponse() {
        lateWork = (container, hall) -> {
            database.execute("update hall set version = version + 1");
            hall.capacity = 7;
        };

        assertBroken("/hall");
        assertBroken("/hall?withLength");
    }

    @Test
    void aFailureThatDiscardsAChangeWhichWasNeverFlushedBreaksTheResponse() {
        lateWork = (container, hall) -> {
            hall.capacity = 7;
            container.fail(new ArithmeticException());
        };

        assertBroken("/hall");
        assertBroken("/hall?withLength");
    }

    @Test
    void aFailureDuringAWorkersCallBreaksTheResponse() {
        CompletableFuture<Void> inTheCall = new CompletableFuture<>();
        CompletableFuture<Void> goOn = new CompletableFuture<>();
        CompletableFuture<Session> ofRequest = new CompletableFuture<>();
        Theatre.Hall added = new Theatre.Hall(2);
        added.beforePersist = () -> {
            inTheCall.complete(null);
            goOn.orTimeout(60, SECONDS).join();
        };
        CompletableFuture<Void> worker =
                ofRequest.thenAcceptAsync(own -> own.persist(added), task -> new Thread(task).start());
        lateWork = (container, hall) -> {
            ofRequest.complete(container.get(Session.class));
            inTheCall.orTimeout(60, SECONDS).join();
            container.fail(new ArithmeticException());
        };

        assertBroken("/hall?withLength");

        goOn.complete(null);
        worker.exceptionally(refused -> null).join(); // The request may or may not have ended by now.
        assertThat(storedHalls()).containsExactly(1);
    }

    private void assertBroken(String path) {
        assertThatThrownBy(() -> client.post(path)).hasRootCauseInstanceOf(IOException.class);
        assertThat(storedCapacity()).isEqualTo(100);
    }

    /** Loads a hall and begins the response, which commits the request. Only then does the test's own work run. */
    @SuppressWarnings("serial")
    private final class HallServlet extends HttpServlet {
        @Override
        protected void doPost(HttpServletRequest http, HttpServletResponse response) throws IOException {
            Container container = DI.container(http);
            Theatre.Hall hall = container.get(Session.class).find(Theatre.Hall.class, 1);
            if (http.getParameter("withLength") != null) {
                response.setContentLength("first, last".length());
            }
            response.getOutputStream().print("first, ");
            response.flushBuffer();
            lateWork.accept(container, hall);
            response.getOutputStream().print("last");
        }
    }
}
