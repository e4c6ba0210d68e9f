package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.micrometer.MetricsModule;
import io.github.scopedi.monitor.Monitor;
import io.github.scopedi.servlet.site.Site;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** Installs a monitor, the meters and a listener that counts, and checks that all three balance after a mix of requests. */
public final class Monitored implements DIModule {
    private final Monitor monitor = new Monitor().warnAfter(Duration.ofHours(1));
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Map<Container, Queue<String>> lives = new ConcurrentHashMap<>();
    private final AtomicInteger entered = new AtomicInteger();
    private final AtomicInteger held = new AtomicInteger();

    @Override
    public void configure(Binder binder) {
        binder.install(monitor, new MetricsModule(registry))
                .listen(new Counting())
                .add(Def.value(Monitored.class, this));
    }

    private final class Counting implements ContainerListener {
        private void note(Container container, String event) {
            if (container.parent().isPresent()) {
                lives.computeIfAbsent(container, unused -> new ConcurrentLinkedQueue<>())
                        .add(event);
            }
        }

        @Override
        public void opened(Container container) {
            note(container, "opened");
        }

        @Override
        public Container.Entered entered(Container container) {
            entered.incrementAndGet();
            return entered::decrementAndGet;
        }

        @Override
        public void holding(Container owner, String name) {
            held.addAndGet(owner.parent().isPresent() ? 1 : 0); // the application is still open
        }

        @Override
        public void released(Container owner, String name) {
            held.addAndGet(owner.parent().isPresent() ? -1 : 0);
        }

        @Override
        public void closed(Container container, Outcome outcome) {
            note(container, "closed");
        }
    }

    /** Takes a second, unmonitored application on the same server, so that a scrape is not itself a counted request. */
    void assertBalanced(Site scraped) {
        String path = scraped.route((request, response) -> registry.scrape(response.getOutputStream()));
        eventually(() -> assertThat(monitor.openContainers()).isEmpty());
        eventually(() -> assertThat(entered).as("threads that have not left").hasValue(0));
        assertThat(held).as("objects that were not released").hasValue(0);
        assertThat(lives.values()).allSatisfy(life -> assertThat(life).containsExactly("opened", "closed"));

        Map<String, Double> series = scraped.client()
                .get(path)
                .body()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .collect(toMap(
                        line -> line.substring(0, line.lastIndexOf(' ')),
                        line -> Double.valueOf(line.substring(line.lastIndexOf(' ') + 1))));
        assertThat(series)
                .containsKeys(
                        "di_containers_open{scope=\"request\"}", "di_containers_oldest_seconds{scope=\"request\"}");
        assertThat(sum(series, "di_containers_.*")).as("the gauges").isZero();
        assertThat(sum(series, "di_container_duration_seconds_count.*")).isEqualTo(lives.size());
        assertThat(sum(series, "di_container_duration_seconds_count.*\"request\".*"))
                .isEqualTo(countOpened(Scope.REQUEST));
        assertThat(series.keySet()).noneMatch(name -> name.contains("/do/"));
    }

    int countOpened(Scope scope) {
        return (int) lives.keySet().stream()
                .map(Container::scope)
                .filter(scope::equals)
                .count();
    }

    private static double sum(Map<String, Double> series, String pattern) {
        return series.keySet().stream()
                .filter(name -> name.matches(pattern))
                .mapToDouble(series::get)
                .sum();
    }
}
