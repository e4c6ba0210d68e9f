package io.github.scopedi.servlet.internal.inspector;

import static io.github.scopedi.servlet.internal.inspector.Markup.number;
import static io.github.scopedi.servlet.internal.inspector.Markup.text;

import io.github.scopedi.servlet.internal.inspector.Definitions.Node;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Writes the drawing of all definitions, and a table of the definitions for each scope. */
final class WholeGraph {
    static final int MOST_DEFINITIONS = 1000;
    static final int MOST_DEPENDENCIES = 4000;

    /** How many links a list shows at first. The reader has to unfold the rest. */
    private static final int UNFOLDED_LINKS = 8;

    private final Markup page;

    WholeGraph(Markup page) {
        this.page = page;
    }

    static boolean canShow(Definitions definitions) {
        return definitions.nodes().size() <= MOST_DEFINITIONS && definitions.dependencies() <= MOST_DEPENDENCIES;
    }

    void write(List<Node> nodes) {
        Collection<List<Node>> byScope = nodes.stream()
                .collect(Collectors.groupingBy(
                        node -> node.scope < 0 ? Integer.MAX_VALUE : node.scope, TreeMap::new, Collectors.toList()))
                .values();
        page.add("<p>An arrow points to what a definition needs. The arrows of a factory appear once the"
                        + " factory has run. ")
                .add("A dashed box is unshared. Select a box to go to its details.</p>\n<nav aria-label=\"Scopes\">");
        for (List<Node> members : byScope) {
            Node first = members.get(0);
            page.add("<a class=\"chip ?\" href=\"#scope?\">?</a>", first.colour(), first.scope, text(first.scopeName));
        }
        page.add("</nav>\n");
        GraphDrawing.ofAll(nodes).write(page);
        byScope.forEach(this::writeTable);
    }

    private void writeTable(List<Node> members) {
        Node first = members.get(0);
        page.add(
                        "<h2 id=\"scope?\"><span class=\"chip ?\">?</span> ",
                        first.scope,
                        first.colour(),
                        text(first.scopeName))
                .add("? definition?</h2>\n", number(members.size()), members.size() == 1 ? "" : "s")
                .add("<table><thead><tr><th>Definition</th><th class=\"long\">Types</th>"
                        + "<th class=\"short\">Sharing</th>")
                .add("<th>Needs</th><th>Needed by</th></tr></thead><tbody>\n");
        for (Node node : members) {
            page.add(
                            "<tr id=\"d?\"><th scope=\"row\"><a href=\"?\">?</a></th>",
                            node.number,
                            Query.linkTo(node),
                            text(node.name))
                    .add("<td class=\"types\">")
                    .addTexts(node.types)
                    .add(
                            node.shared
                                    ? "</td><td class=\"usual\">shared</td>"
                                    : "</td><td data-heading=\"Sharing\">unshared</td>");
            writeLinks("Needs", node.needs);
            writeLinks("Needed by", node.neededBy);
            page.add("</tr>\n");
        }
        page.add("</tbody></table>\n");
    }

    private void writeLinks(String heading, List<Node> nodes) {
        page.add("<td data-heading=\"?\">", heading);
        int unfolded = Math.min(nodes.size(), UNFOLDED_LINKS);
        if (unfolded > 0) {
            writeList(nodes.subList(0, unfolded));
        }
        if (unfolded < nodes.size()) {
            page.add("<details><summary>? more</summary>", number(nodes.size() - unfolded));
            writeList(nodes.subList(unfolded, nodes.size()));
            page.add("</details>");
        }
        page.add("</td>");
    }

    private void writeList(List<Node> nodes) {
        page.add("<ul class=\"links\">");
        nodes.forEach(node -> page.add("<li><a href=\"#d?\">?</a></li>", node.number, text(node.name)));
        page.add("</ul>");
    }
}
