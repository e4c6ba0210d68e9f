package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.monitor.Monitor;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.spi.Containers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;

/** The inspector in Chromium, on a desktop and on phones. The manual's screenshots are written to {@code target/screenshots}. */
@Tag("system")
@ParameterizedClass(name = "{0} pixels wide")
@ValueSource(ints = {1280, 390, 320})
class InspectorBrowserTest {
    private static final String ROWS = "#containers + table tbody tr";

    /** Lists the texts that stick out of their cell or the window. The drawing scrolls within its own frame. */
    private static final String OVERFLOWING = """
            return [...document.querySelectorAll('bdi, small, input, button')].filter(text => {
                const box = text.getBoundingClientRect();
                const cell = text.closest('th, td, main').getBoundingClientRect();
                return text.checkVisibility() && (box.left < cell.left - 1 || box.right > cell.right + 1
                    || box.top < cell.top - 1 || box.bottom > cell.bottom + 1);
            }).map(text => text.outerHTML)""";

    private static Chromium browser;

    private final CompletableFuture<Boolean> proceed = new CompletableFuture<>();
    private final List<CompletableFuture<?>> stuck = new ArrayList<>();
    private Server server;
    private Site site;

    @Parameter
    int width;

    @BeforeAll
    static void openBrowser() {
        browser = new Chromium();
    }

    @AfterAll
    static void closeBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @BeforeEach
    void start() throws Exception {
        server = Engine.available().findFirst().orElseThrow().start();
        browser.resize(width, 900);
    }

    @AfterEach
    void stop() throws IOException {
        proceed.complete(true);
        try {
            stuck.forEach(work -> awaited(work));
        } finally {
            server.close();
        }
    }

    @Test
    void showsWhoHoldsTheConnections() throws Exception {
        site = Inspected.deploy(server, Inspected.shop().install(new Monitor()).build());
        site.application().verify();
        stickRequest("/do/orders");
        stickRequest("/do/reports/yearly");
        stickUnit("send overdue invoices", "scheduler-1", "connection");
        open("");

        assertThat(browser.texts(ROWS + " th"))
                .containsExactly(
                        "GET /app/do/orders/1", "GET /app/do/reports/yearly/2", "send overdue invoices", "GET /app/di");
        assertThat(browser.texts(ROWS + " li bdi")).containsExactly("connection", "connection", "connection");
        assertThat(browser.texts("thead"))
                .as("a phone shows cards without a header row")
                .allMatch(header -> header.isEmpty() == isPhone());
        assertEasyToRead();
        screenshot("containers");
    }

    @Test
    void leadsFromTheGraphToWhatNeedsADefinition() throws Exception {
        site = Inspected.deploy(server, Inspected.shop().build());
        site.application().verify();
        open("");
        assertEasyToRead();
        browser.resize(width, 1300);
        screenshot("graph");
        browser.resize(width, 900);

        browser.find("svg a[href='#d14']").sendKeys(Keys.ENTER);
        eventually(() -> assertThat(browser.texts("tr:target th")).containsExactly("connection"));
        screenshot("definitions");
        browser.find("tr:target summary").click();

        assertThat(browser.texts("tr:target [data-heading=Needs] a")).containsExactly("pool");
        assertThat(browser.texts("tr:target [data-heading='Needed by'] a"))
                .hasSize(27)
                .contains("current-user", "wishlist-repository");
        assertEasyToRead();

        browser.find("tr:target [data-heading=Needs] a").click();
        browser.find("tr:target th a").click();
        eventually(() -> assertThat(browser.texts("#chosen")).containsExactly("pool"));
        assertEasyToRead();
        screenshot("neighbourhood");
    }

    @Test
    void findsADefinitionInAGraphPastTheBound() throws Exception {
        site = Inspected.deploy(server, GraphShape.CHAIN_THAT_SHARES_ONE_OBJECT.build(2000));
        open("");
        assertEasyToRead();
        screenshot("past-the-bound");

        browser.find("input").sendKeys("part-150", Keys.ENTER);
        eventually(() -> assertThat(browser.texts("#matches + table tbody th")).hasSize(11));
        assertEasyToRead();
        browser.find("tbody a").click();

        eventually(
                () -> assertThat(browser.texts("#needed-by + table tbody th")).containsExactly("part-151"));
        browser.find("nav a").click();
        eventually(() -> assertThat(browser.texts("#chosen")).containsExactly("part-0"));
    }

    @Test
    void noArrowPassesThroughABox() throws Exception {
        site = Inspected.deploy(server, GraphShape.CHAIN_WITH_LONG_SHORTCUTS.build(30));
        open("");

        assertThat(browser.run("""
                const boxes = [...document.querySelectorAll('rect')].map(rect => rect.getBBox());
                const height = document.querySelector('svg').height.baseVal.value;
                return [...document.querySelectorAll('.edge')].filter(edge => {
                    for (let at = 0; at < edge.getTotalLength(); at += 20) {
                        const {x, y} = edge.getPointAtLength(at);
                        if (y < 0 || y >= height || boxes.some(box =>
                                x > box.x + 1 && x < box.x + box.width - 1 && y > box.y && y < box.y + box.height)) {
                            return true;
                        }
                    }
                    return false;
                }).length""")).isEqualTo(0L);
        screenshot("long-arrows");
    }

    @Test
    void staysShortWithTenThousandOpenContainers() throws Exception {
        site = Inspected.deploy(
                server, Container.builder().install(new Monitor()).build());
        List<Container> open = IntStream.range(0, 10_000)
                .mapToObj(i -> site.application().subContainer())
                .toList();
        open("");
        open.forEach(Container::close);

        assertThat(browser.run("return document.querySelectorAll(arguments[0]).length", ROWS))
                .isEqualTo(100L);
        assertThat(browser.texts("#unlisted")).containsExactly("Not listed: 9,901 more (request: 9,901).");
        assertEasyToRead();
    }

    @Test
    void hostileTextNeitherBreaksTheLayoutNorReordersItsNeighbours() throws Exception {
        List<String> texts = List.of(
                "\u05E9\u05DC\u05D5\u05DD",
                "\u2069\u202Eevil",
                "<img src=x onerror=alert(1)></table>",
                "Z" + "\u0301\u0316".repeat(5000),
                "W".repeat(100_000),
                "\uFDFD".repeat(300),
                "line\n".repeat(1000));
        Scope scope = new Scope(texts.get(0));
        ContainerBuilder builder = Container.builder(Scope.APP, scope).install(new Monitor());
        texts.forEach(text -> builder.add(Def.of(deps -> "value").named(text).eager()));
        builder.add(
                Inspected.part("user", Scope.APP, texts.toArray(String[]::new)).eager());
        site = Inspected.deploy(server, builder.build());
        texts.forEach(text -> stickUnit(text, text, text, text));
        stickRequest("/do/%3Cimg%20src=x%3E'" + "W".repeat(3000));
        open("");

        assertThat(browser.texts(ROWS)).hasSize(texts.size() + 2);
        assertThat(browser.texts("img")).isEmpty();
        assertEasyToRead();
        assertThat(browser.run("""
                const [name, count] = document.querySelector(arguments[0] + ' li').children;
                return name.getBoundingClientRect().right <= count.getClientRects()[0].left""", ROWS))
                .as("the count of a right-to-left name follows that name")
                .isEqualTo(true);
        browser.resize(width, 2400);
        screenshot("hostile");

        open("?definition=" + (texts.size() + 1));
        assertThat(browser.texts("#needs + table tbody th")).hasSameSizeAs(texts);
        assertEasyToRead();
    }

    /** Starts a request that holds a connection until the test ends. */
    private void stickRequest(String prefix) {
        CompletableFuture<Boolean> holding = new CompletableFuture<>();
        String route = site.route((request, response) -> {
            Containers.holding(DI.container(request), "connection");
            holding.complete(true);
            proceed.join();
        });
        stuck.add(site.client().send("GET", prefix + route.substring(route.lastIndexOf('/'))));
        awaited(holding);
    }

    private void stickUnit(String label, String thread, String... held) {
        CompletableFuture<Boolean> holding = new CompletableFuture<>();
        stuck.add(site.application()
                .unitOfWork()
                .named(label)
                .submit(task -> new Thread(task, thread).start(), unit -> {
                    List.of(held).forEach(name -> Containers.holding(unit, name));
                    holding.complete(true);
                    return proceed.join();
                }));
        awaited(holding);
    }

    private boolean isPhone() {
        return width < 500;
    }

    private void open(String query) {
        browser.open(site.client().uri("/di" + query));
    }

    private void assertEasyToRead() {
        assertThat(browser.run("return document.documentElement.scrollWidth"))
                .as("the width of the page")
                .isEqualTo((long) width);
        assertThat(browser.run(OVERFLOWING)).isEqualTo(List.of());
        assertThat(browser.run("""
                return [...document.querySelectorAll('tbody th')].filter(name => name.offsetWidth < 150).length""")).as("names in cramped cells").isEqualTo(0L);
    }

    private void screenshot(String name) throws IOException {
        browser.screenshot("inspector-" + name + "-" + width + ".png");
    }
}
