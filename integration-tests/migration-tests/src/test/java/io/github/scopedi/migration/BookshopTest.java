package io.github.scopedi.migration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Guice;
import com.google.inject.servlet.GuiceFilter;
import io.github.scopedi.Container;
import io.github.scopedi.servlet.DIFilter;
import jakarta.servlet.DispatcherType;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The same classes pass the same tests under Guice and under this library. */
@ParameterizedClass
@EnumSource(BookshopTest.Library.class)
class BookshopTest {
    enum Library {
        GUICE,
        SCOPED_DI
    }

    private final Warned warned = new Warned();
    private final Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));

    @Parameter
    Library library;

    @BeforeEach
    void start() throws Exception {
        ServletContextHandler context = new ServletContextHandler();
        if (library == Library.GUICE) {
            context.addFilter(
                    Guice.createInjector(new GuiceBookshop()).getInstance(GuiceFilter.class),
                    "/*",
                    EnumSet.of(DispatcherType.REQUEST));
        } else {
            Container app = warned.builder().install(new Bookshop()).build();
            new DIFilter(app).register(context.getServletContext());
        }
        server.setHandler(context);
        server.start();
    }

    @AfterEach
    void stop() throws Exception {
        server.stop();
        assertThat(warned.lines).isEmpty();
    }

    private String get(String path) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) server.getURI().resolve(path).toURL().openConnection();
        if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
            return String.valueOf(connection.getResponseCode());
        }
        try (InputStream body = connection.getInputStream()) {
            return new String(body.readAllBytes(), UTF_8);
        }
    }

    @Test
    void aBasketLastsForOneRequestAndItsForward() throws IOException {
        assertThat(get("/buy?customer=ann&title=Emma&title=Kim"))
                .isEqualTo("Thank you, ann: [2 x Emma (for ann) 800, 2 x Kim (for ann) 600]");
        assertThat(get("/receipt?customer=ann")).isEqualTo("Thank you, ann: []");
        assertThat(get("/nothing")).isEqualTo("404");
    }

    @Test
    void aQualifierChoosesThePrices() throws IOException {
        assertThat(get("/buy?customer=bob&member&title=Emma")).isEqualTo("Thank you, bob: [2 x Emma (for bob) 400]");
    }

    @Test
    void aSingletonThatNothingBindsIsOneObject() throws IOException {
        assertThat(List.of(get("/sell"), get("/sell"), get("/sell"))).containsExactly("1", "2", "3");
    }

    @Test
    void oneTillServesManyCustomersAtOnce() throws Exception {
        ExecutorService clients = Executors.newFixedThreadPool(16);
        try {
            List<Future<String>> receipts = new ArrayList<>();
            for (int i = 0; i < 400; i++) {
                String path = "/buy?title=Kim&customer=" + i;
                receipts.add(clients.submit(() -> get(path)));
            }
            for (int i = 0; i < receipts.size(); i++) {
                assertThat(receipts.get(i).get(1, TimeUnit.MINUTES))
                        .isEqualTo("Thank you, %1$d: [2 x Kim (for %1$d) 600]".formatted(i));
            }
        } finally {
            clients.shutdownNow();
        }
    }
}
