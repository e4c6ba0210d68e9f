package io.github.scopedi.servlet.internal.inspector;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.DependencyGraph;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.monitor.Monitor;
import io.github.scopedi.spi.Tags;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Renders the inspector's page for a container. A node is the index of a definition in the list of shown definitions.
 */
public final class InspectorPage {
    private static final Pattern QUALIFICATION = Pattern.compile("(?:[\\p{L}\\p{N}_]++[.$])++(?=\\p{L})");
    private static final int WIDEST_LABEL = 28;

    private static final String HEAD =
            """
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Scoped DI inspector</title>
            <style>
            """ + Stylesheet.CSS + "</style></head><body><main>\n<h1>Scoped DI inspector</h1>\n";

    private final Container application;
    private final DependencyGraph graph;
    private final List<Def<?>> definitions;
    private final List<Scope> scopes;
    private final int[][] needs;
    private final Markup page = new Markup();

    private InspectorPage(Container application) {
        this.application = application;
        this.graph = application.graph();
        this.definitions = graph.nodes().stream()
                .filter(node -> !node.tags().contains(Tags.INFRASTRUCTURE))
                .toList();
        this.scopes = application.scopes();
        IdentityHashMap<Def<?>, Integer> places = new IdentityHashMap<>();
        for (int node = 0; node < definitions.size(); node++) {
            places.put(definitions.get(node), node);
        }
        this.needs = definitions.stream()
                .map(definition -> graph.dependenciesOf(definition).stream()
                        .map(places::get)
                        .filter(Objects::nonNull)
                        .mapToInt(Integer::intValue)
                        .distinct()
                        .toArray())
                .toArray(int[][]::new);
    }

    public static String render(Container application) {
        return new InspectorPage(application).render();
    }

    private String render() {
        page.add(HEAD)
                .add("<p>Definitions: <b id=\"definitions\">?</b>. ", definitions.size())
                .add("Open containers: <b id=\"open\">?</b>, ", application.openSubContainers())
                .add("counting this request's own.</p>\n");
        Monitor monitor = installedMonitor();
        if (monitor != null) {
            new MonitorTables(page, application).write(monitor.openContainers(), monitor.slowestCreations());
        }
        page.add("<h2>Dependency graph</h2>\n<p>");
        for (int scope = 0; scope <= scopes.size(); scope++) {
            if (!membersOf(scope).isEmpty()) {
                page.add("<span class=\"chip ?\">?</span> ", colour(scope), scopeName(scope));
            }
        }
        page.add(
                        "An arrow points to what a definition needs; the arrows of a factory appear once the factory has run. ")
                .add("Dashed boxes are unshared. Point at a box to trace its arrows.</p>\n");
        drawGraph();
        for (int scope = 0; scope <= scopes.size(); scope++) {
            listScope(scope);
        }
        return page.add("</main></body></html>\n").toString();
    }

    /** An installed monitor is a value. A lookup by type could run a factory or a decorator, and so create objects. */
    private @Nullable Monitor installedMonitor() {
        for (Def<?> definition : application.definitions()) {
            if (ServletSupport.valueOf(definition) instanceof Monitor monitor) {
                return monitor;
            }
        }
        return null;
    }

    private void drawGraph() {
        List<String> labels = new ArrayList<>();
        for (int node = 0; node < definitions.size(); node++) {
            labels.add(shortened(label(node)));
        }
        GraphLayout layout = new GraphLayout(
                needs, labels.stream().mapToInt(InspectorPage::boxWidth).toArray());
        page.add("<div class=\"graph\" tabindex=\"0\">")
                .add("<svg width=\"?\" height=\"?\" aria-label=\"Dependency graph\">", layout.width(), layout.height())
                .add("<marker id=\"arrow\" markerWidth=\"7\" markerHeight=\"6\" refX=\"7\" refY=\"3\" orient=\"auto\">")
                .add("<path d=\"M0 0L7 3L0 6z\"/></marker>\n");
        StringBuilder[] touching = new StringBuilder[needs.length];
        Arrays.setAll(touching, node -> new StringBuilder());
        for (int node = 0; node < needs.length; node++) {
            for (int needed : needs[node]) {
                String path = layout.path(node, needed);
                page.add("<path class=\"edge\" d=\"?\"/>\n", path);
                touching[node].append(path);
                touching[needed].append(path);
            }
        }
        for (int node = 0; node < needs.length; node++) {
            int scope = scopeOf(node);
            int x = layout.left(node);
            int y = layout.middle(node);
            page.add("<a href=\"#d?\" class=\"??\">", node, colour(scope), isShared(node) ? "" : " unshared")
                    .add("<title>? (?)</title>", label(node), scopeName(scope))
                    .add("<path class=\"lit\" d=\"?\"/>", touching[node])
                    .add("<rect x=\"?\" y=\"?\" ", x, y - GraphLayout.BOX_HEIGHT / 2)
                    .add("width=\"?\" height=\"?\" rx=\"5\"/>", layout.boxWidth(node), GraphLayout.BOX_HEIGHT)
                    .add("<text x=\"?\" y=\"?\">?</text></a>\n", x + 8, y + 4, labels.get(node));
        }
        page.add("</svg></div>\n");
    }

    private void listScope(int scope) {
        List<Integer> members = membersOf(scope);
        if (members.isEmpty()) {
            return;
        }
        page.add("<h2><span class=\"chip ?\">?</span> ?</h2>\n", colour(scope), scopeName(scope), members.size())
                .add("<table><thead><tr><th>Definition</th><th>Types</th><th>Sharing</th><th>Needs</th></tr></thead>")
                .add("<tbody>\n");
        for (int node : members) {
            String types = definitions.get(node).types().stream()
                    .map(Type::getTypeName)
                    .collect(Collectors.joining(", "));
            page.add("<tr id=\"d?\"><th scope=\"row\">?</th><td>?</td>", node, label(node), types)
                    .add("<td>?</td><td>", isShared(node) ? "shared" : "unshared");
            String separator = "";
            for (int needed : needs[node]) {
                page.add("?<a href=\"#d?\">?</a>", separator, needed, label(needed));
                separator = ", ";
            }
            page.add("</td></tr>\n");
        }
        page.add("</tbody></table>\n");
    }

    private List<Integer> membersOf(int scope) {
        return IntStream.range(0, needs.length)
                .filter(node -> scopeOf(node) == scope)
                .boxed()
                .toList();
    }

    /**
     * Returns the index of a definition's scope, widest first, or the number of scopes if the definition has no scope.
     */
    private int scopeOf(int node) {
        return graph.scopeOf(definitions.get(node))
                .map(scopes::indexOf)
                .filter(place -> place >= 0)
                .orElse(scopes.size());
    }

    private boolean isShared(int node) {
        return definitions.get(node).isShared();
    }

    private String scopeName(int scope) {
        return scope < scopes.size() ? scopes.get(scope).name() : "no scope";
    }

    private String colour(int scope) {
        return Stylesheet.colour(scope < scopes.size() ? scope : -1);
    }

    private String label(int node) {
        Def<?> definition = definitions.get(node);
        List<Type> types = definition.types();
        return definition
                .name()
                .orElseGet(() -> types.isEmpty()
                        ? "(no name or type)"
                        : QUALIFICATION.matcher(types.get(0).getTypeName()).replaceAll(""));
    }

    private static String shortened(String label) {
        return label.codePointCount(0, label.length()) <= WIDEST_LABEL
                ? label
                : label.substring(0, label.offsetByCodePoints(0, WIDEST_LABEL - 1)) + '…';
    }

    /**
     * Returns the width of a label's box in pixels. In the graph's fixed-width font, East Asian characters are twice as
     * wide.
     */
    private static int boxWidth(String label) {
        return 16 + label.codePoints().map(c -> c < 0x2E80 ? 1 : 2).sum() * 22 / 3;
    }
}
