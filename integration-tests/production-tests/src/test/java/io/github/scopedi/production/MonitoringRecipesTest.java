package io.github.scopedi.production;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.spi.ILoggingEvent;
import com.acme.monitoring.LongPolls;
import com.acme.monitoring.MonitoringModule;
import com.acme.monitoring.StartLog;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.monitor.Monitor;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.servlet.AsyncContext;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the manual says to look at when the start is slow, the stop hangs, or a request is meant to stay open. */
class MonitoringRecipesTest {
    private static final Duration AT_ONCE = Duration.ofNanos(1);

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private Shop shop;
    private Monitor monitor;

    @BeforeEach
    void start() throws Exception {
        Def<String> pool = Def.of(String.class, deps -> "pool").named("pool").closeWith(unused -> {});
        Def<String> orders = Def.of(String.class, deps -> deps.get(pool) + " of orders")
                .named("orders")
                .closeWith(unused -> {})
                .eager();
        shop = new Shop(
                Engine.JETTY_EE10,
                binder -> binder.install(new MonitoringModule(registry)).add(pool, orders));
        monitor = shop.app.get(Monitor.class);
    }

    @AfterEach
    void stop() throws IOException {
        shop.close();
    }

    private static void awaitWarning(String... parts) {
        eventually(() -> assertThat(Logs.messagesOfLibrary())
                .anySatisfy(message -> assertThat(message).contains(parts)));
    }

    @Test
    void theSlowestObjectsOfTheStartAreLogged() {
        StartLog.logSlowest(shop.app);

        assertThat(shop.lines)
                .extracting(line -> line.getFormattedMessage().replaceAll("PT[\\d.]+S", "a while"))
                .containsExactlyInAnyOrder("pool took a while", "orders took a while");
    }

    @Test
    void aCloserThatHoldsUpTheStopIsInTheWarningAndTheApplicationsObjectsAreLoggedAfterwards() {
        CompletableFuture<Void> reached = new CompletableFuture<>();
        CompletableFuture<Void> released = new CompletableFuture<>();
        Container request = shop.app.subContainer();
        request.manage(() -> hangInCloser(reached, released));
        CompletableFuture<Void> stopping = CompletableFuture.runAsync(shop.app::close);
        awaited(reached);

        monitor.warnAfter(AT_ONCE);

        awaitWarning("It holds MonitoringRecipesTest", "MonitoringRecipesTest.hangInCloser(");
        assertThat(shop.lines).isEmpty();
        released.complete(null);
        awaited(stopping);
        assertThat(shop.lines)
                .extracting(ILoggingEvent::getFormattedMessage)
                .containsExactly("Closed orders", "Closed pool");
    }

    private static void hangInCloser(CompletableFuture<Void> reached, CompletableFuture<Void> released) {
        reached.complete(null);
        awaited(released);
    }

    @Test
    void aLongPollGetsNoWarningButIsListedAndCounted() {
        CompletableFuture<AsyncContext> poll = new CompletableFuture<>();
        CompletableFuture<HttpResponse<String>> reply =
                shop.site.send((request, response) -> poll.complete(LongPolls.begin(request)));
        awaited(poll);
        assertThat(monitor.openContainers()).hasSize(1);
        String scraped = shop.site
                .call((request, response) -> registry.scrape(response.getOutputStream()))
                .body();
        assertThat(scraped).contains("di_containers_open{application=\"shop\",scope=\"request\"} 2.0");
        eventually(() -> assertThat(monitor.openContainers()).hasSize(1));

        monitor.warnAfter(AT_ONCE);
        // Older requests are warned of first, so the poll has had its turn by then.
        shop.app.unitOfWork().named("later").run(unit -> awaitWarning("\"later\""));

        assertThat(Logs.messagesOfLibrary()).hasSize(1);
        awaited(poll).complete();
        assertThat(awaited(reply).statusCode()).isEqualTo(200);
    }
}
