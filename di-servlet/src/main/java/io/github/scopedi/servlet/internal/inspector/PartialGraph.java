package io.github.scopedi.servlet.internal.inspector;

import static io.github.scopedi.servlet.internal.inspector.Markup.number;
import static io.github.scopedi.servlet.internal.inspector.Markup.text;

import io.github.scopedi.servlet.internal.inspector.Definitions.Node;
import java.util.List;

/**
 * Writes a part of the graph, in pages of a limited size: the neighbourhood of one definition, or the results of a
 * search.
 */
final class PartialGraph {
    private static final int PAGE_SIZE = 25;

    private final Markup page;
    private final int pageNumber;

    /** A list that has fewer pages than {@code pageNumber} shows its last page. */
    PartialGraph(Markup page, int pageNumber) {
        this.page = page;
        this.pageNumber = pageNumber;
    }

    void writeNeighbourhood(Node chosen) {
        page.add("<h2 id=\"chosen\">?</h2>\n", text(chosen.name))
                .add("<p><span class=\"chip ?\">?</span> ", chosen.colour(), text(chosen.scopeName))
                .add("? <span class=\"types\">", chosen.shared ? "shared" : "unshared")
                .addTexts(chosen.types)
                .add("</span></p>\n");
        if (Math.max(chosen.needs.size(), chosen.neededBy.size()) > PAGE_SIZE) {
            page.add("<p id=\"partial\">This definition needs ? ", number(chosen.needs.size()))
                    .add("and is needed by ?. ", number(chosen.neededBy.size()))
                    .add("The page shows ? of each at a time.</p>\n", PAGE_SIZE);
        }
        GraphDrawing.around(chosen, shownOf(chosen.needs), shownOf(chosen.neededBy))
                .write(page);
        page.add("<h2 id=\"needs\">Needs</h2>\n");
        writeList(
                chosen.needs,
                Query.linkTo(chosen),
                "needs",
                "No dependency is known. The dependencies of a factory appear once the factory has run.");
        page.add("<h2 id=\"needed-by\">Needed by</h2>\n");
        writeList(chosen.neededBy, Query.linkTo(chosen), "needed-by", "No definition is known to need this one.");
    }

    void writeMatches(String wanted, List<Node> matches) {
        if (wanted.isEmpty()) {
            page.add("<h2 id=\"matches\">All definitions</h2>\n");
        } else {
            page.add("<h2 id=\"matches\">Definitions that match “?”</h2>\n", text(wanted));
        }
        writeList(
                matches,
                Query.linkToSearch(wanted),
                "matches",
                "No definition has this text in its name or its types.");
    }

    private int pageOf(List<Node> all) {
        return Math.min(pageNumber, (all.size() - 1) / PAGE_SIZE + 1);
    }

    private List<Node> shownOf(List<Node> all) {
        int from = (pageOf(all) - 1) * PAGE_SIZE;
        return all.subList(from, Math.min(all.size(), from + PAGE_SIZE));
    }

    private void writeList(List<Node> all, String link, String anchor, String ifEmpty) {
        if (all.isEmpty()) {
            page.add("<p>?</p>\n", ifEmpty);
            return;
        }
        page.add("<table class=\"brief\"><thead><tr><th class=\"long\">Definition</th><th class=\"short\">Scope</th>")
                .add("<th>Types</th></tr></thead><tbody>\n");
        for (Node node : shownOf(all)) {
            page.add("<tr><th scope=\"row\"><a href=\"?\">?</a></th>", Query.linkTo(node), text(node.name))
                    .add("<td><span class=\"chip ?\">?</span></td>", node.colour(), text(node.scopeName))
                    .add("<td class=\"types\">")
                    .addTexts(node.types)
                    .add("</td></tr>\n");
        }
        page.add("</tbody></table>\n");
        if (all.size() > PAGE_SIZE) {
            writePager(pageOf(all), all.size(), link, anchor);
        }
    }

    private void writePager(int current, int total, String link, String anchor) {
        int last = Math.min(total, current * PAGE_SIZE);
        page.add(
                "<nav aria-label=\"Pages\"><span>? to ? of ?</span>",
                number((current - 1L) * PAGE_SIZE + 1),
                number(last),
                number(total));
        if (current > 1) {
            page.add("<a rel=\"prev\" href=\"?#?\">Previous</a>", Query.withPage(link, current - 1), anchor);
        }
        if (last < total) {
            page.add("<a rel=\"next\" href=\"?#?\">Next</a>", Query.withPage(link, current + 1), anchor);
        }
        page.add("</nav>\n");
    }
}
