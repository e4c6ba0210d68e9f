package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.scenarios.Inspected.inspect;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.monitor.Creation;
import io.github.scopedi.monitor.Monitor;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.site.ProbeModule;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.spi.Containers;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The open containers and the slowest creations on the inspector's page. */
@ParameterizedClass(name = "{0}")
@MethodSource("noRegistration")
class InspectorMonitorTest extends OnOwnServer {
    private static final String ROWS = "#containers + table tbody tr";
    private static final String DURATION = "(< 1 ms|\\d+ ms|\\d+\\.\\d s)";
    private static final Scope TENANT = new Scope("tenant");

    private final Monitor monitor = new Monitor();
    private final ContainerBuilder builder = Container.builder().install(new ProbeModule(), monitor);

    @Test
    void listsAStuckRequestWithItsAgeItsThreadAndWhatItHolds() throws Exception {
        Site site = Inspected.deploy(server, builder.build());
        CompletableFuture<String> thread = new CompletableFuture<>();
        CompletableFuture<Boolean> proceed = new CompletableFuture<>();
        String path = site.route((request, response) -> {
            DI.container(request).get(ProbeModule.PROBE);
            thread.complete(Thread.currentThread().getName());
            awaited(proceed);
        });
        CompletableFuture<HttpResponse<String>> reply = site.client().send("POST", path + ";key=secret?token=secret");
        awaited(thread);
        Document page = inspect(site, "");
        proceed.complete(true);

        assertThat(page.select(ROWS + " th").eachText()).containsExactly("POST /app" + path, "GET /app/di");
        assertThat(page.expectFirst("#open").text()).isEqualTo("2");
        List<String> cells = page.expectFirst(ROWS).select("td").eachText();
        assertThat(cells.get(0)).isEqualTo("request");
        assertThat(cells.get(1)).matches(DURATION);
        assertThat(cells.get(2)).isEqualTo(awaited(thread));
        assertThat(cells.get(3)).matches("probe for " + DURATION);
        assertThat(page.html()).doesNotContain("secret", ".java", "InspectorMonitorTest");
        assertThat(page.select("#unlisted")).isEmpty();

        awaited(reply);
        site.awaitIdle();
        assertThat(inspect(site, "").select(ROWS + " th").eachText()).containsExactly("GET /app/di");
    }

    @Test
    void showsNoLabelWithoutAnInstalledMonitorAndCreatesNone() throws Exception {
        AtomicInteger created = new AtomicInteger();
        Site site = Inspected.deploy(
                server,
                Container.builder()
                        .install(new ProbeModule())
                        .add(Def.of(Monitor.class, deps -> {
                            created.incrementAndGet();
                            return new Monitor();
                        }))
                        .build());
        Site.Parked parked = site.park();

        assertThat(inspect(site, "").html()).doesNotContain("/app/", "Slowest creations");
        assertThat(created).hasValue(0);
        parked.async().complete();
    }

    @Test
    void findsTheMonitorWithoutRunningItsDecorator() throws Exception {
        AtomicInteger decorated = new AtomicInteger();
        builder.decorate(Monitor.class, (original, deps) -> {
            decorated.incrementAndGet();
            return monitor;
        });
        Site site = Inspected.deploy(server, builder.build());

        assertThat(inspect(site, "").select(ROWS)).hasSize(1);
        assertThat(decorated).hasValue(0);
    }

    @Test
    void listsRequestsFirstAndAmongThemThoseThatHoldSomething() throws Exception {
        builder.lazyScope(TENANT, deps -> deps.container().open(TENANT, tenant -> {}));
        Site site = Inspected.deploy(server, builder.build());
        Container application = site.application();
        try (Container tenant = application.open(TENANT, opened -> {})) {
            Containers.holding(tenant, "cache");
            application.unitOfWork().named("idle").run(idle -> {
                idle.subContainer();
                application.unitOfWork().named("older").run(older -> {
                    application.unitOfWork().named("newer").run(newer -> {
                        newer.get(ProbeModule.PROBE);
                        older.get(ProbeModule.PROBE);

                        assertThat(inspect(site, "").select(ROWS))
                                .extracting(row -> row.select("th, .chip").text())
                                .containsExactly(
                                        "older request",
                                        "newer request",
                                        "idle request",
                                        "GET /app/di request",
                                        "idle sub-request",
                                        "no label tenant");
                    });
                });
            });
        }
    }

    @Test
    void staysBoundedWithTenThousandOpenContainers() throws Exception {
        Site site = Inspected.deploy(server, builder.build());
        List<Container> idle = IntStream.range(0, 10_000)
                .mapToObj(i -> site.application().subContainer())
                .toList();
        idle.get(0).subContainer();
        Site.Parked newest = site.park();
        String html = site.client().get("/di").body();
        Document page = Jsoup.parse(html);
        newest.async().complete();
        idle.forEach(Container::close);

        assertThat(html.length()).isLessThan(50_000);
        assertThat(page.select(ROWS)).hasSize(100);
        assertThat(page.expectFirst(ROWS).text()).contains("POST /app/do/", "probe");
        assertThat(page.expectFirst("#unlisted").text())
                .isEqualTo("Not listed: 9,903 more (request: 9,902; sub-request: 1).");
    }

    @Test
    void boundsWhatOneContainerHolds() throws Exception {
        Site site = Inspected.deploy(server, builder.build());
        try (Container hoarder = site.application().subContainer()) {
            IntStream.range(0, 2000).forEach(i -> Containers.holding(hoarder, "file"));
            hoarder.get(ProbeModule.PROBE);
            IntStream.range(0, 1500).forEach(i -> Containers.holding(hoarder, "lock " + i));
            List<String> held = inspect(site, "").expectFirst(ROWS).select("li").eachText();

            assertThat(held).hasSize(11).endsWith("and 1,492 more");
            assertThat(held.get(0)).matches("file \\(2,000 objects\\), the oldest for " + DURATION);
            assertThat(held.get(1)).startsWith("probe for ");
        }
    }

    @Test
    void listsTheTenSlowestCreations() throws Exception {
        IntStream.range(0, 30)
                .forEach(i -> builder.add(Def.of(deps -> "hunter2").named("part " + i)));
        Site site = Inspected.deploy(server, builder.build());
        assertThat(inspect(site, "").expectFirst("#creations + p").text()).startsWith("No object");

        site.application().verify();
        Document page = inspect(site, "");

        assertThat(page.select("#creations + table tbody th").eachText())
                .isEqualTo(monitor.slowestCreations().stream()
                        .limit(10)
                        .map(Creation::name)
                        .toList());
        assertThat(page.select("#creations + table td").eachText())
                .hasSize(10)
                .allMatch(took -> took.matches(DURATION));
        assertThat(page.html()).doesNotContain("hunter2");
    }

    @Test
    void labelsThreadsAndNamesStayShortText() throws Exception {
        String markup = "</bdi></table><script>x()</script>&lt;?\"'";
        String hostile = markup + "\u202E\u2069\n\uD83D" + "x".repeat(1_000_000);
        String shown = markup + "\\u202e\\u2069\\u000a\\ud83d" + "x".repeat(196 - markup.length()) + "...";
        Def<AutoCloseable> held = Def.<AutoCloseable>of(deps -> () -> {}).named(hostile);
        Site site = Inspected.deploy(server, builder.add(held).build());
        site.application().get(held);
        CompletableFuture<Document> inspected = site.application()
                .unitOfWork()
                .named(hostile)
                .submit(task -> new Thread(task, hostile).start(), unit -> {
                    Containers.holding(unit, hostile);
                    return inspect(site, "");
                });
        Document page = awaited(inspected);

        assertThat(page.expectFirst(ROWS).select("bdi").eachText()).containsExactly(shown, "request", shown, shown);
        assertThat(page.select("#creations + table bdi").eachText()).containsExactly(shown);
        assertThat(page.select("script")).isEmpty();
    }

    @Test
    void aPathStaysShortText() throws Exception {
        Site site = Inspected.deploy(server, builder.build());
        String start = "/do/'&lt&amp$(x)%3Cscript%3E%E2%80%AE";
        CompletableFuture<Element> label = new CompletableFuture<>();
        String path = site.route(
                (request, response) -> label.complete(inspect(site, "").expectFirst(ROWS + " th")));

        site.client().get(start + "a".repeat(3000) + path);

        assertThat(awaited(label).text())
                .startsWith("GET /app" + start)
                .endsWith("a...")
                .hasSize(200);
        assertThat(awaited(label).select("bdi *")).isEmpty();
    }
}
