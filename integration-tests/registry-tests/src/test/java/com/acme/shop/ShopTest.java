package com.acme.shop;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;

import com.acme.shop.orders.OrderBook;
import com.acme.shop.web.Routes;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shop on Jetty, wired by the registry that this module's build has generated. */
class ShopTest {
    private static final Path ROUTES = Path.of("src/main/resources/routes.txt");
    private static final int CLIENTS = 8;
    private static final int ROUNDS = 25;

    private final Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    private final ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
    private Container app;

    @TempDir
    Path folder;

    @AfterEach
    void stop() throws Exception {
        clients.shutdownNow();
        server.stop();
        if (app != null) {
            try (Container stopped = app) {
                assertThat(stopped.openSubContainers()).isZero();
            }
        }
    }

    @Test
    void routesNameTheirControllerBySimpleOrFullName() throws Exception {
        start(Shop.wiring(), ROUTES);

        shop().header("X-Correlation-Id", "abc")
                .post("/orders")
                .then()
                .statusCode(200)
                .body(equalTo("order 1 placed by abc"));
        shop().get("/orders/count").then().statusCode(200).body(equalTo("1"));
        shop().get("/orders").then().statusCode(404);
    }

    @Test
    void aRequestWithoutAUsableHeaderHasOneNewIdAtEveryLevel() throws Exception {
        start(Shop.wiring(), ROUTES);

        String first = shop().post("/orders").asString();
        String second = shop().header("X-Correlation-Id", "<b>").post("/orders").asString();

        Map<Integer, String> signatures = app.get(OrderBook.class).signatures();
        assertThat(first).isEqualTo("order 1 placed by " + signatures.get(1));
        assertThat(second).isEqualTo("order 2 placed by " + signatures.get(2));
        assertThat(signatures.values()).doesNotHaveDuplicates().allMatch(id -> id.matches("[0-9a-f-]{36}"));
    }

    @Test
    void theCorrelationIdReachesThreeLevelsDownWithoutMixing() throws Exception {
        // No request signs its order until as many as there are clients have made their objects.
        CyclicBarrier together = new CyclicBarrier(CLIENTS);
        OrderBook book = new OrderBook() {
            @Override
            public int nextNumber() {
                try {
                    together.await(30, TimeUnit.SECONDS);
                } catch (Exception e) {
                    throw new IllegalStateException(e);
                }
                return super.nextNumber();
            }
        };
        start(Shop.wiring().add(Def.value(OrderBook.class, book)), ROUTES);

        List<Future<String>> answers = new ArrayList<>();
        for (int i = 0; i < CLIENTS * ROUNDS; i++) {
            String id = "id-" + i;
            answers.add(clients.submit(
                    () -> shop().header("X-Correlation-Id", id).post("/orders").asString()));
        }

        for (int i = 0; i < answers.size(); i++) {
            String answer = answers.get(i).get(60, TimeUnit.SECONDS);
            assertThat(answer).matches("order \\d+ placed by id-" + i);
            assertThat(book.signatures()).containsEntry(Integer.valueOf(answer.split(" ", -1)[1]), "id-" + i);
        }
        assertThat(book.signatures()).hasSize(CLIENTS * ROUNDS);
    }

    @ParameterizedTest
    @CsvSource({
        "OrderControler count, Did you mean",
        "java.lang.Runtime gc, NOT_FOUND",
        "OrderController getClass, NOT_FOUND"
    })
    void aRouteReachesOnlyRegisteredTypesAndTheirOwnMethods(String target, String error) throws Exception {
        start(Shop.wiring(), Files.writeString(folder.resolve("routes.txt"), "GET /wrong " + target));

        shop().get("/wrong").then().statusCode(500).body(containsString(error));
    }

    @Test
    void aMalformedRouteIsRefusedWithItsLine() throws IOException {
        Path file = Files.writeString(folder.resolve("routes.txt"), "GET /orders OrderController");

        assertThatIOException()
                .isThrownBy(() -> Routes.read(file))
                .withMessageContaining("GET /orders OrderController");
    }

    private void start(ContainerBuilder wiring, Path routes) throws Exception {
        app = wiring.build();
        server.setHandler(Shop.handler(app, Routes.read(routes)));
        server.start();
    }

    private RequestSpecification shop() {
        return given().baseUri(server.getURI().toString());
    }
}
