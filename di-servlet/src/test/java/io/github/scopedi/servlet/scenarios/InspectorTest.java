package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.Tag;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.DIInspectorServlet;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.ProbeModule;
import io.github.scopedi.servlet.site.Site;
import jakarta.inject.Provider;
import java.awt.Rectangle;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The inspector's page, as a browser gets it. */
@ParameterizedClass(name = "{0}")
@MethodSource("noRegistration")
class InspectorTest extends OnOwnServer {
    private Site site;

    @Test
    void listsDefinitionsByScopeWithWhatTheyNeed() throws Exception {
        Container application = Container.builder()
                .install(new ProbeModule())
                .add(Def.of(new Key<List<Map.Entry<String, Probe>>>() {}, deps -> List.of())
                        .in(Scope.SUB_REQUEST))
                .add(Def.of(deps -> "anonymous").unshared())
                .build();
        deploy(application);
        site.call((request, response) -> use(request, "servlet"));
        Document page = inspect();

        assertThat(page.select("h2 .chip").eachText()).containsExactly("app", "request", "sub-request", "no scope");
        assertThat(page.select("tbody th").eachText())
                .containsExactly("Ledger", "probe", "List<Entry<String, Probe>>", "(no name or type)");
        Element needed = page.expectFirst("tr:has(th:containsOwn(probe)) a");
        assertThat(page.expectFirst(needed.attr("href") + " th").text()).isEqualTo("Ledger");
        assertThat(page.select("svg a").eachAttr("class")).containsExactly("s0", "s1", "s2", "none unshared");
        assertThat(page.select("svg .edge")).hasSize(1);
    }

    @Test
    void countsOpenContainers() throws Exception {
        deploy(Container.builder().install(new ProbeModule()).build());
        Site.Parked parked = site.park();

        assertThat(inspect().expectFirst("#open").text()).isEqualTo("2");
        parked.async().complete();
    }

    @Test
    void makesNoObjectAndShowsNoValue() throws Exception {
        AtomicInteger made = new AtomicInteger();
        deploy(Container.builder()
                .add(Def.value("hunter2")
                        .named("password")
                        .tagged(new Tag("note", Map.of("hint", "hunter2"), "hunter2")))
                .add(Def.of(Integer.class, deps -> made.incrementAndGet()).named("counter"))
                .build());

        assertThat(inspect().html()).contains("password", "counter").doesNotContain("hunter2");
        assertThat(made).hasValue(0);
    }

    @Test
    void answersOnlyGetAndHead() throws Exception {
        deploy(Container.builder().build());

        assertThat(awaited(site.client().send("HEAD", "/di")).statusCode()).isEqualTo(200);
        assertThat(List.of("POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE"))
                .allSatisfy(method -> assertThat(
                                awaited(site.client().send(method, "/di")).statusCode())
                        .isEqualTo(405));
        assertThat(site.client().post("/di").headers().firstValue("Allow")).contains("GET, HEAD");
    }

    @Test
    void namesStayTextAndNothingIsLoaded() throws Exception {
        String name = "\"'><script>x()</script>&lt;? \uD83D\uDE00\u540D";
        Scope scope = new Scope("<img src=x>");
        Def<String> odd = Def.value("value").named(name);
        Container application = Container.builder(Scope.APP, scope)
                .add(odd, Def.of(deps -> deps.get(odd)).named("user").in(scope).eager())
                .build();
        deploy(application);
        HttpResponse<String> reply = site.client().get("/di");
        Document page = Jsoup.parse(reply.body());

        assertThat(page.select("tbody th").eachText()).containsExactly(name, "user");
        assertThat(page.select("td a").eachText()).containsExactly(name);
        assertThat(page.select("svg title").eachText()).containsExactly(name + " (app)", "user (<img src=x>)");
        assertThat(page.select("script, img, link, [src]")).isEmpty();
        assertThat(page.select("[href]").eachAttr("href")).allMatch(href -> href.startsWith("#"));
        assertThat(reply.body()).doesNotContain("http:", "https:", "@import");
        assertThat(reply.headers().firstValue("Content-Security-Policy").orElseThrow())
                .startsWith("default-src 'none'");
    }

    @Test
    void drawsAnEmptyContainer() throws Exception {
        deploy(Container.builder().build());

        assertThat(inspect().expectFirst("#definitions").text()).isEqualTo("0");
    }

    @Test
    void drawsACycleThroughAProvider() throws Exception {
        deploy(Container.builder()
                .add(Def.wired(Hen.class).in(Scope.APP), Def.wired(Egg.class).in(Scope.APP))
                .build());
        site.application().get(Hen.class).eggs().get();

        assertThat(inspect().select("svg .edge").size())
                .isEqualTo(site.application().graph().nodes().stream()
                        .mapToInt(node ->
                                site.application().graph().dependenciesOf(node).size())
                        .sum())
                .isPositive();
        assertThat(inspect().select("svg text").eachText()).containsExactly("Hen", "Egg");
    }

    @Test
    void drawsAHundredDefinitionsInLayersWithoutOverlap() throws Exception {
        deploy(shop());
        site.application().verify();
        Document page = inspect();
        Files.writeString(
                Path.of("target", "inspector.html"), site.client().get("/di").body());

        Element svg = page.expectFirst("svg");
        Rectangle canvas = new Rectangle(number(svg, "width"), number(svg, "height"));
        Map<String, Rectangle> boxes = new HashMap<>();
        for (Element node : svg.select("a")) {
            Element rect = node.expectFirst("rect");
            Rectangle box =
                    new Rectangle(number(rect, "x"), number(rect, "y"), number(rect, "width"), number(rect, "height"));
            assertThat(canvas.contains(box)).isTrue();
            assertThat(boxes.values()).noneMatch(box::intersects);
            boxes.put(node.attr("href"), box);
        }
        assertThat(boxes).hasSize(100);
        assertThat(canvas.width).isLessThan(1600);
        assertThat(canvas.height).isLessThan(1200);
        assertThat(page.select("td a"))
                .hasSizeGreaterThan(150)
                .allSatisfy(needed -> assertThat(boxes.get(needed.attr("href")).getMinX())
                        .isGreaterThan(
                                boxes.get("#" + needed.closest("tr").id()).getMaxX()));
    }

    /** An application of the usual shape: settings, pools and clients, then repositories, services and controllers. */
    private static Container shop() {
        ContainerBuilder builder = Container.builder();
        Stream.of("jdbc-url", "pool-size", "mail-host", "payment-key", "cache-size", "region", "banner", "theme")
                .forEach(name -> builder.add(Def.value("setting").named(name)));
        builder.add(
                part("pool", Scope.APP, "jdbc-url", "pool-size"),
                part("mailer", Scope.APP, "mail-host"),
                part("payment-client", Scope.APP, "payment-key", "region"),
                part("cache", Scope.APP, "cache-size"),
                part("clock", Scope.APP),
                part("json", Scope.APP),
                part("connection", Scope.REQUEST, "pool"),
                part("current-user", Scope.REQUEST, "connection"));
        List<String> topics =
                List.of(("account address basket catalog coupon customer delivery invoice media newsletter order"
                                + " payment price product rating refund report return review search shipment stock supplier tax"
                                + " voucher wishlist")
                        .split(" ", -1));
        List<String> tools = List.of("mailer", "payment-client", "cache", "clock");
        for (int i = 0; i < topics.size(); i++) {
            String topic = topics.get(i);
            String related = topics.get((i * 7 + 3) % topics.size());
            builder.add(
                    part(topic + "-repository", Scope.REQUEST, "connection"),
                    part(
                            topic + "-service",
                            Scope.REQUEST,
                            topic + "-repository",
                            related + "-repository",
                            tools.get(i % 4)),
                    part(topic + "-controller", Scope.REQUEST, topic + "-service", "json", "current-user"));
            if (i % 5 == 0) {
                builder.add(part(topic + "-export", Scope.SUB_REQUEST, topic + "-service", "pool"));
            }
        }
        return builder.build();
    }

    private static Def<Object> part(String name, Scope scope, String... needs) {
        return Def.<Object>of(deps -> Stream.of(needs).map(deps::get).toList())
                .named(name)
                .in(scope);
    }

    private void deploy(Container application) throws Exception {
        site = setup().then(new DIFilter(application)::register)
                .then(context -> context.addServlet("inspector", DIInspectorServlet.class)
                        .addMapping("/di"))
                .deployOn(server);
        site.errorPage((request, response) -> {});
    }

    private Document inspect() {
        HttpResponse<String> reply = site.client().get("/di");
        assertThat(reply.statusCode()).isEqualTo(200);
        return Jsoup.parse(reply.body());
    }

    private static int number(Element element, String attribute) {
        return Integer.parseInt(element.attr(attribute));
    }

    public record Hen(Provider<Egg> eggs) {}

    public record Egg(Hen hen) {}
}
