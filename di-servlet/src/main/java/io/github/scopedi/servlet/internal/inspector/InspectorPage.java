package io.github.scopedi.servlet.internal.inspector;

import static io.github.scopedi.servlet.internal.inspector.Markup.number;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.monitor.Monitor;
import io.github.scopedi.monitor.OpenContainer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Renders the inspector's page. The query decides between the overview, one definition's neighbourhood and a search.
 */
public final class InspectorPage {
    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Scoped DI inspector</title>
            <style>
            """ + Stylesheet.CSS + """
            </style></head><body><main>
            <h1>Scoped DI inspector</h1>
            """;

    private final Container application;
    private final Query query;
    private final Definitions definitions;
    private final Markup page = new Markup();

    private InspectorPage(Container application, Query query) {
        this.application = application;
        this.query = query;
        this.definitions = new Definitions(application);
    }

    /** Returns the HTML for a request with this raw query string. */
    public static String render(Container application, @Nullable String queryString) {
        return new InspectorPage(application, new Query(queryString)).render();
    }

    private String render() {
        page.add(HEAD);
        if (query.definition != null) {
            writeChosen(query.definition);
        } else if (query.find != null) {
            writeWayBack();
            new PartialGraph(page, query.page).writeMatches(query.find, definitions.find(query.find));
        } else {
            writeOverview();
        }
        return page.add("</main></body></html>\n").toString();
    }

    private void writeChosen(int chosen) {
        writeWayBack();
        if (chosen >= 0 && chosen < definitions.nodes().size()) {
            new PartialGraph(page, query.page)
                    .writeNeighbourhood(definitions.nodes().get(chosen));
        } else {
            page.add("<p class=\"notice\">No definition has the number in this address. Search for the name"
                    + " instead.</p>\n");
        }
    }

    private void writeOverview() {
        Monitor monitor = installedMonitor();
        if (monitor == null) {
            writeCounts(application.openSubContainers());
        } else {
            List<OpenContainer> open = monitor.openContainers();
            writeCounts(open.size());
            page.add("<nav aria-label=\"Sections\"><a href=\"#containers\">Open containers</a>")
                    .add("<a href=\"#creations\">Slowest creations</a><a href=\"#graph\">Dependency graph</a></nav>\n");
            new MonitorTables(page, application).write(open, monitor.slowestCreations());
        }
        page.add("<h2 id=\"graph\">Dependency graph</h2>\n");
        writeSearchForm();
        if (WholeGraph.canShow(definitions)) {
            new WholeGraph(page).write(definitions.nodes());
        } else {
            page.add(
                            "<p class=\"notice\">This graph has ? definitions ",
                            number(definitions.nodes().size()))
                    .add("and ? dependencies. The page shows a whole graph up to ", number(definitions.dependencies()))
                    .add(
                            "? definitions and ? dependencies, ",
                            number(WholeGraph.MOST_DEFINITIONS),
                            number(WholeGraph.MOST_DEPENDENCIES))
                    .add("so here is the definition with the most neighbours. To see another, select a neighbour,"
                            + " search, ")
                    .add("or <a href=\"?\">list all definitions</a>.</p>\n", Query.linkToSearch(""));
            new PartialGraph(page, 1).writeNeighbourhood(definitions.mostConnected());
        }
    }

    /**
     * Finds the monitor among the value definitions. A lookup by type could run a factory or a decorator, and so create
     * objects.
     */
    private @Nullable Monitor installedMonitor() {
        for (Def<?> definition : application.definitions()) {
            if (ServletSupport.valueOf(definition) instanceof Monitor monitor) {
                return monitor;
            }
        }
        return null;
    }

    private void writeCounts(int openContainers) {
        page.add(
                        "<p>Definitions: <b id=\"definitions\">?</b>. ",
                        definitions.nodes().size())
                .add("Open containers: <b id=\"open\">?</b>, counting this request's own.</p>\n", openContainers);
    }

    private void writeWayBack() {
        page.add("<nav><a href=\"?\">Back to the overview</a></nav>\n", Query.OVERVIEW);
        writeSearchForm();
    }

    private void writeSearchForm() {
        page.add("<form role=\"search\"><input type=\"search\" name=\"find\" placeholder=\"Name or type\" ")
                .add(
                        "aria-label=\"Name or type of a definition\" value=\"?\">",
                        query.find == null ? "" : Names.visible(query.find))
                .add("<button>Find</button></form>\n");
    }
}
