package io.github.scopedi.hibernate.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
import org.hibernate.Session;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The session in real web requests. */
@Tag("system")
class WebTest extends TheatreTest {
    @ParameterizedTest
    @MethodSource("io.github.scopedi.servlet.engines.Engine#available")
    void aCompleteResponseMeansThatAChangeMadeWhileTheBodyWasWrittenIsStored(Engine engine) throws Exception {
        givenHalls(1);
        failRequest();
        Server server = closeLater(engine.start());
        server.deploy(WebApp.of("/theatre", "", (classes, context) -> {
            new DIFilter(app).register(context);
            context.addServlet("resize", new ResizeServlet()).addMapping("/resize");
        }));
        Client client = new Client(server, "/theatre");

        assertThat(client.post("/resize?capacity=7").body()).isEqualTo("seats: 1");
        assertThat(storedCapacity()).isEqualTo(7);

        assertThat(client.post("/resize?capacity=8&length=8").body()).isEqualTo("seats: 1");
        assertThat(storedCapacity()).isEqualTo(8);
        assertThat(log.take()).isEmpty();

        assertThatThrownBy(() -> client.post("/resize?capacity=9&stale")).hasRootCauseInstanceOf(IOException.class);
        assertThatThrownBy(() -> client.post("/resize?capacity=9&stale&length=8"))
                .hasRootCauseInstanceOf(IOException.class);
        assertThat(storedCapacity()).isEqualTo(8);
        server.undeploy("/theatre");
        log.take();
    }

    /** Sends the headers, which commits the request. Only then does the servlet load the seats and change the hall. */
    @SuppressWarnings("serial")
    private final class ResizeServlet extends HttpServlet {
        @Override
        protected void doPost(HttpServletRequest http, HttpServletResponse response) throws IOException {
            Theatre.Hall hall = DI.container(http).get(Session.class).find(Theatre.Hall.class, 1);
            if (http.getParameter("length") != null) {
                response.setContentLength(Integer.parseInt(http.getParameter("length")));
            }
            response.getOutputStream().print("seats: ");
            response.flushBuffer();
            if (http.getParameter("stale") != null) {
                database.execute("update hall set version = version + 1");
            }
            hall.capacity = Integer.parseInt(http.getParameter("capacity"));
            response.getOutputStream().print(hall.seats.size());
        }
    }
}
