package io.github.scopedi.dropwizard;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.dropwizard.Journal;
import com.acme.dropwizard.ShopApplication;
import com.acme.dropwizard.ShopConfiguration;
import io.dropwizard.testing.DropwizardTestSupport;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.eclipse.jetty.util.component.LifeCycle;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's recipe for Dropwizard. */
class DropwizardTest {
    private static final String CONFIGURATION = """
            server:
              applicationConnectors: [{type: http, port: 0, bindHost: 127.0.0.1}]
              adminConnectors: [{type: http, port: 0, bindHost: 127.0.0.1}]
              requestLog: {appenders: []}
            logging: {level: 'OFF'}
            database: {driverClass: org.h2.Driver, url: '%s', user: sa, password: ''}
            """;

    private final String url = "jdbc:h2:mem:" + UUID.randomUUID();
    private final HttpClient client = HttpClient.newHttpClient();
    private Connection observer;
    private DropwizardTestSupport<ShopConfiguration> dropwizard;

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        Journal.EVENTS.clear();
        observer = DriverManager.getConnection(url, "sa", "");
        try (Statement statement = observer.createStatement()) {
            statement.execute("create table orders (id int generated always as identity, item varchar(50))");
        }
        Path file = Files.writeString(folder.resolve("shop.yml"), CONFIGURATION.formatted(url));
        dropwizard = new DropwizardTestSupport<>(ShopApplication.class, file.toString());
        dropwizard.before();
    }

    @AfterEach
    void stop() throws SQLException {
        dropwizard.after();
        observer.close();
    }

    private CompletableFuture<String> order(String item) {
        URI uri = URI.create("http://127.0.0.1:" + dropwizard.getLocalPort() + "/orders?item=" + item);
        HttpRequest request = HttpRequest.newBuilder(uri)
                .POST(HttpRequest.BodyPublishers.noBody())
                .build();
        return client.sendAsync(request, HttpResponse.BodyHandlers.ofString())
                .thenApply(response -> response.statusCode() + " " + response.body());
    }

    private List<String> stored() throws SQLException {
        List<String> items = new ArrayList<>();
        try (Statement statement = observer.createStatement();
                ResultSet rows = statement.executeQuery("select item from orders order by id")) {
            while (rows.next()) {
                items.add(rows.getString(1));
            }
        }
        return items;
    }

    @Test
    void aResourceHasTheRequestsTransactionAndDropwizardsValidationMappersAndMetrics() throws Exception {
        assertThat(order("book").get(1, MINUTES)).isEqualTo("200 {\"item\":\"book\"}");
        assertThat(order("broken").get(1, MINUTES)).startsWith("500 ").contains("It has been logged");
        assertThat(order("").get(1, MINUTES)).startsWith("400 ").contains("item must not be blank");

        assertThat(stored()).containsExactly("opened", "book");
        assertThat(dropwizard.getEnvironment().metrics().getTimers()).containsKey("orders");
    }

    @Test
    void stoppingFinishesTheRequestsThenStopsTheManagedObjectsAndThenClosesTheContainer() throws Exception {
        CompletableFuture<String> slow = order("slow");
        assertThat(Journal.WAITING.tryAcquire(1, MINUTES)).isTrue();
        dropwizard.getEnvironment().getApplicationContext().getServer().addEventListener(new LifeCycle.Listener() {
            @Override
            public void lifeCycleStopping(LifeCycle server) {
                Journal.GO_ON.release();
            }
        });

        dropwizard.after();

        assertThat(slow.get(1, MINUTES)).startsWith("200 ");
        assertThat(Journal.EVENTS)
                .containsExactly("managed started", "request ended", "managed stopped", "container closed");
        assertThat(stored()).containsExactly("opened", "slow", "closed");
    }
}
