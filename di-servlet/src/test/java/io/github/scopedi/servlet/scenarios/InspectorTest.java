package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.Tag;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.ProbeModule;
import io.github.scopedi.servlet.site.Site;
import jakarta.inject.Provider;
import java.awt.Rectangle;
import java.io.Serializable;
import java.net.Socket;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.AbstractCollection;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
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
    void listsDefinitionsByScopeWithWhatTheyNeedAndWhatNeedsThem() throws Exception {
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
        Element needed = page.expectFirst("tr:has(th:contains(probe)) [data-heading=Needs] a");
        assertThat(page.expectFirst(needed.attr("href") + " th").text()).isEqualTo("Ledger");
        Element dependent = page.expectFirst(needed.attr("href") + " [data-heading='Needed by'] a");
        assertThat(page.expectFirst(dependent.attr("href") + " th").text()).isEqualTo("probe");
        assertThat(page.select("td a")).containsExactly(dependent, needed);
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
        assertThat(page.select("td a").eachText()).containsExactly("user", name);
        assertThat(page.select("svg title").eachText()).containsExactly(name + " (app)", "user (<img src=x>)");
        assertThat(page.select("script, img, link, [src]")).isEmpty();
        assertThat(page.select("[href]").eachAttr("href")).allMatch(href -> href.matches("#[\\w-]+|\\?definition=\\d"));
        assertThat(reply.body()).doesNotContain("http:", "https:", "@import");
        assertThat(reply.headers().firstValue("Content-Security-Policy").orElseThrow())
                .startsWith("default-src 'none'");
    }

    @Test
    void aNameIsShortenedAndCannotReorderItsTooltip() throws Exception {
        String hebrew = "\u05E9\u05DC\u05D5\u05DD";
        deploy(Container.builder()
                .add(
                        Def.value("value").named("a\u202Eb" + "c".repeat(100_000)),
                        Def.value("value").named(hebrew))
                .build());

        assertThat(inspect().select("svg title").eachText())
                .containsExactly("a\\u202eb" + "c".repeat(197) + "... (app)", "\u2068" + hebrew + "\u2069 (app)");
        assertThat(inspect().html()).doesNotContain("\u202E").hasSizeLessThan(10_000);
    }

    @Test
    void listsTenTypesOfADefinitionAndCountsTheRest() throws Exception {
        Def<TreeSet<String>> definition = Def.value(new Key<TreeSet<String>>() {}, new TreeSet<>())
                .as(new Key<AbstractSet<String>>() {})
                .as(new Key<AbstractCollection<String>>() {})
                .as(new Key<NavigableSet<String>>() {})
                .as(new Key<SortedSet<String>>() {})
                .as(new Key<Set<String>>() {})
                .as(new Key<Collection<String>>() {})
                .as(new Key<Iterable<String>>() {})
                .as(Cloneable.class)
                .as(Serializable.class)
                .as(Object.class);
        deploy(Container.builder().add(definition).build());

        assertThat(inspect().select(".types bdi")).hasSize(10);
        assertThat(inspect().expectFirst(".types").text())
                .startsWith("TreeSet<String>, AbstractSet<String>, ")
                .endsWith("java.io.Serializable and 1 more");
    }

    @Test
    void showsTheNeighbourhoodOfAChosenDefinition() throws Exception {
        deploy(Inspected.shop().build());
        site.application().verify();
        Document page = Inspected.inspect(
                site, inspect().expectFirst("th a:contains(mailer)").attr("href"));

        assertThat(page.expectFirst("#chosen").text()).isEqualTo("mailer");
        assertThat(page.select("#needs + table tbody th").eachText()).containsExactly("mail-host");
        assertThat(page.select("#needed-by + table tbody th").eachText())
                .hasSize(7)
                .contains("account-service");
        assertThat(page.select("svg text")).hasSize(9);
        assertThat(page.select("svg .edge")).hasSize(8);
        assertThat(Inspected.inspect(
                                site,
                                page.expectFirst("svg a:contains(mail-host)").attr("href"))
                        .expectFirst("#chosen")
                        .text())
                .isEqualTo("mail-host");
    }

    @Test
    void findsDefinitionsByNameOrTypeWithTheExactNameFirst() throws Exception {
        deploy(Container.builder()
                .add(
                        Def.value("value").named("pool-size"),
                        Def.value(Integer.class, 1).named("Gr\u00F6\u00DFe & more"))
                .add(Def.value("value").named("pool"))
                .build());

        assertThat(matches("POOL")).containsExactly("pool", "pool-size");
        assertThat(matches("lang.integer")).containsExactly("Gr\u00F6\u00DFe & more");
        assertThat(matches("+%C3%B6%C3%9Fe+%26")).containsExactly("Gr\u00F6\u00DFe & more");
        assertThat(matches("")).hasSize(3);
        assertThat(matches("value")).isEmpty();
    }

    private List<String> matches(String encoded) {
        return Inspected.inspect(site, "?find=" + encoded).select("tbody th").eachText();
    }

    @Test
    void aBadQueryGetsAPageAndStaysText() throws Exception {
        deploy(Inspected.shop().build());

        for (String number : List.of("100", "-1", "", "pool", "99999999999999999999")) {
            assertThat(Inspected.inspect(site, "?definition=" + number)
                            .expectFirst(".notice")
                            .text())
                    .startsWith("No definition has the number");
        }
        for (String number : List.of("0", "-1", "x", "99999999999999999999")) {
            assertThat(matches("&page=" + number)).hasSize(25).startsWith("jdbc-url");
        }
        assertThat(matches("&page=999999999")).hasSize(25).endsWith("wishlist-export");
        assertThat(Inspected.inspect(site, "?unknown=%FF&&page=2").select("svg text"))
                .hasSize(100);
        try (Socket socket = site.client().connect("/di?find=100%", "Connection: close")) {
            // Undertow refuses a malformed escape before any servlet runs.
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .contains(engine == Engine.UNDERTOW ? "400 Bad Request" : "<bdi>100%</bdi>");
        }

        String markup = "\"><script>x()</script>";
        Document page = Inspected.inspect(site, "?find=" + URLEncoder.encode(markup, UTF_8));
        assertThat(page.expectFirst("input").val()).isEqualTo(markup);
        assertThat(page.expectFirst("#matches bdi").text()).isEqualTo(markup);
        assertThat(page.select("script")).isEmpty();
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
        Document neighbourhood = Inspected.inspect(site, "?definition=0");
        assertThat(neighbourhood.select("svg text").eachText()).containsExactly("Hen", "Egg");
        assertThat(neighbourhood.select("svg .edge")).hasSize(2);
    }

    @Test
    void drawsAHundredDefinitionsInLayersWithoutOverlap() throws Exception {
        deploy(Inspected.shop().build());
        site.application().verify();
        Document page = inspect();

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
        assertThat(page.select("[data-heading=Needs] a"))
                .hasSizeGreaterThan(150)
                .allSatisfy(needed -> assertThat(boxes.get(needed.attr("href")).getMinX())
                        .isGreaterThan(
                                boxes.get("#" + needed.closest("tr").id()).getMaxX()));
    }

    private void deploy(Container application) throws Exception {
        site = Inspected.deploy(server, application);
    }

    private Document inspect() {
        return Inspected.inspect(site, "");
    }

    private static int number(Element element, String attribute) {
        return Integer.parseInt(element.attr(attribute));
    }

    public record Hen(Provider<Egg> eggs) {}

    public record Egg(Hen hen) {}
}
