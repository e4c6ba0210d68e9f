package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.scenarios.Inspected.inspect;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Site;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * How the inspector's page grows with the graph. The server's work is measured as the bytes that the request's thread
 * allocates. The page is the same on every server, so one server is enough.
 */
class InspectorGrowthTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private Server server;
    private @Nullable Site deployed;

    @BeforeEach
    void start() throws Exception {
        server = Engine.available().findFirst().orElseThrow().start();
    }

    @AfterEach
    void stop() throws Exception {
        server.close();
    }

    /** The large graph has four times the definitions and dependencies, so a quadratic cost for each would be fourfold. */
    @ParameterizedTest
    @EnumSource
    void theWholeGraphCostsTheSameForEachDefinitionAndDependency(GraphShape shape) throws Exception {
        boolean dense = shape == GraphShape.TWO_DENSE_LAYERS;
        Cost small = measure(shape, dense ? 62 : 250);
        int size = dense ? 124 : 1000;
        Cost large = measure(shape, size);
        Document page = Jsoup.parse(large.html);

        assertThat(page.select("svg text")).hasSize(size);
        assertThat(page.select("svg .edge")).hasSize(shape.dependencies(size));
        assertThat(page.select("[data-heading='Needed by'] a")).hasSize(shape.dependencies(size));
        assertThat(large.sizeForEach()).isLessThan(1.25 * small.sizeForEach()).isLessThan(1000);
        assertThat(large.allocatedForEach()).isLessThan(1.5 * small.allocatedForEach());
    }

    @ParameterizedTest
    @EnumSource
    void pastTheBoundThePageStopsGrowingAndTheWorkStaysLinear(GraphShape shape) throws Exception {
        boolean dense = shape == GraphShape.TWO_DENSE_LAYERS;
        Cost small = measure(shape, dense ? 200 : 1250);
        Cost large = measure(shape, dense ? 400 : 5000);

        assertThat(Jsoup.parse(large.html).select("svg text")).hasSizeBetween(1, 51);
        assertThat(large.html.length()).isLessThan(40_000);
        assertThat(large.allocatedForEach()).isLessThan(1.5 * small.allocatedForEach());
    }

    @Test
    void theBoundIsAThousandDefinitionsAndFourThousandDependencies() throws Exception {
        assertThat(inspect(deploy(GraphShape.UNCONNECTED.build(1001)), "")
                        .expectFirst(".notice")
                        .text())
                .startsWith("This graph has 1,001 definitions and 0 dependencies.")
                .contains("up to 1,000 definitions and 4,000 dependencies");
        assertThat(inspect(deploy(withDependencies(4000)), "").select("svg .edge"))
                .hasSize(4000);
        assertThat(inspect(deploy(withDependencies(4001)), "")
                        .expectFirst(".notice")
                        .text())
                .contains("4,001 dependencies");
    }

    @Test
    void everyNeighbourOfAHubAndEveryDefinitionCanBeReached() throws Exception {
        Site site = deploy(GraphShape.CHAIN_THAT_SHARES_ONE_OBJECT.build(1010));
        List<String> names = IntStream.range(0, 1010).mapToObj(GraphShape::name).toList();
        Document overview = inspect(site, "");

        assertThat(overview.expectFirst("#chosen").text()).isEqualTo("part-0");
        assertThat(overview.expectFirst("#partial").text()).contains("needs 0 and is needed by 1,009");
        assertThat(overview.expectFirst("nav span").text()).isEqualTo("1 to 25 of 1,009");
        assertThat(namesOnAllPages(site, overview)).isEqualTo(names.subList(1, 1010));
        assertThat(namesOnAllPages(site, follow(site, overview.expectFirst(".notice a"))))
                .isEqualTo(names);

        Document chosen = follow(site, inspect(site, "?find=part-700").expectFirst("tbody a"));
        assertThat(chosen.select("#needs + table tbody th").eachText()).containsExactlyInAnyOrder("part-699", "part-0");
        assertThat(chosen.select("#needed-by + table tbody th").eachText()).containsExactly("part-701");
    }

    @Test
    void aLongListIsPagedAndAShortListShowsItsOnlyPage() throws Exception {
        Site site = deploy(GraphShape.CHAIN_THAT_SHARES_ONE_OBJECT.build(61));
        Document last = inspect(site, "?definition=0&page=3");

        assertThat(last.expectFirst("nav span").text()).isEqualTo("51 to 60 of 60");
        assertThat(follow(site, last.expectFirst("[rel=prev]"))
                        .expectFirst("nav span")
                        .text())
                .isEqualTo("26 to 50 of 60");
        assertThat(inspect(site, "?definition=9&page=3")
                        .select("#needs + table tbody th")
                        .eachText())
                .containsExactlyInAnyOrder("part-8", "part-0");
    }

    private static List<String> namesOnAllPages(Site site, Document first) {
        List<String> names = new ArrayList<>();
        for (Document page = first; page != null; ) {
            names.addAll(page.select("tbody th").eachText());
            Element next = page.selectFirst("[rel=next]");
            page = next == null ? null : follow(site, next);
        }
        return names;
    }

    private static Document follow(Site site, Element link) {
        return inspect(site, link.attr("href"));
    }

    /** Returns a container in which each user needs up to a hundred parts. */
    private static Container withDependencies(int count) {
        ContainerBuilder builder = Container.builder();
        IntStream.range(0, 100).forEach(part -> builder.add(Inspected.part(GraphShape.name(part), Scope.APP)));
        for (int left = count; left > 0; left -= 100) {
            String[] needs = IntStream.range(0, Math.min(left, 100))
                    .mapToObj(GraphShape::name)
                    .toArray(String[]::new);
            builder.add(Inspected.part("user-" + left, Scope.APP, needs).eager());
        }
        return builder.build();
    }

    private record Cost(String html, long allocated, int elements) {
        double sizeForEach() {
            return (double) html.length() / elements;
        }

        double allocatedForEach() {
            return (double) allocated / elements;
        }
    }

    private Cost measure(GraphShape shape, int size) throws Exception {
        Site site = deploy(shape.build(size));
        site.client().get("/di"); // The first request also loads classes.
        site.awaitReturn();
        CompletableFuture<Long> allocated = new CompletableFuture<>();
        site.inFront((request, response, chain) -> {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            chain.doFilter(request, response);
            allocated.complete(THREADS.getCurrentThreadAllocatedBytes() - before);
        });
        String html = site.client().get("/di").body();
        return new Cost(html, awaited(allocated), size + shape.dependencies(size));
    }

    private Site deploy(Container application) throws Exception {
        if (deployed != null) {
            deployed.undeploy();
        }
        deployed = Inspected.deploy(server, application);
        return deployed;
    }
}
