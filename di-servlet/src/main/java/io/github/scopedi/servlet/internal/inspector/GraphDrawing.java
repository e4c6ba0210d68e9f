package io.github.scopedi.servlet.internal.inspector;

import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.servlet.internal.inspector.Definitions.Node;
import java.text.Bidi;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Draws definitions and their dependencies as SVG. */
final class GraphDrawing {
    private static final int WIDEST_LABEL = 28;

    private final List<Node> nodes;

    /** For each index of {@link #nodes}, the indexes to which an arrow leads. */
    private final int[][] arrows;

    /** The definition whose neighbourhood is drawn, or null if the whole graph is. */
    private final @Nullable Node chosen;

    private GraphDrawing(Stream<Node> shown, Function<Node, List<Node>> needs, @Nullable Node chosen) {
        Map<Node, Integer> indexes = new LinkedHashMap<>();
        shown.forEachOrdered(node -> indexes.putIfAbsent(node, indexes.size()));
        this.nodes = List.copyOf(indexes.keySet());
        this.arrows = nodes.stream()
                .map(node -> needs.apply(node).stream().mapToInt(indexes::get).toArray())
                .toArray(int[][]::new);
        this.chosen = chosen;
    }

    static GraphDrawing ofAll(List<Node> nodes) {
        return new GraphDrawing(nodes.stream(), node -> node.needs, null);
    }

    /** Draws one definition between some of its neighbours, without the arrows among those neighbours. */
    static GraphDrawing around(Node chosen, List<Node> needs, List<Node> neededBy) {
        return new GraphDrawing(
                Stream.of(List.of(chosen), needs, neededBy).flatMap(List::stream),
                node -> node == chosen ? needs : neededBy.contains(node) ? List.of(chosen) : List.of(),
                chosen);
    }

    void write(Markup page) {
        List<String> labels = nodes.stream().map(node -> shortened(node.name)).toList();
        GraphLayout layout = new GraphLayout(
                arrows, labels.stream().mapToInt(GraphDrawing::boxWidth).toArray());
        page.add("<div class=\"graph?\" tabindex=\"0\">", chosen == null ? "" : " neighbours")
                .add("<svg width=\"?\" height=\"?\" aria-label=\"Dependency graph\">", layout.width(), layout.height())
                .add("<marker id=\"arrow\" markerWidth=\"7\" markerHeight=\"6\" refX=\"7\" refY=\"3\" orient=\"auto\">")
                .add("<path d=\"M0 0L7 3L0 6z\"/></marker>\n");
        StringBuilder[] touching = new StringBuilder[arrows.length];
        Arrays.setAll(touching, index -> new StringBuilder());
        for (int index = 0; index < arrows.length; index++) {
            for (int needed : arrows[index]) {
                String path = layout.path(index, needed);
                page.add("<path class=\"edge\" d=\"?\"/>\n", path);
                touching[index].append(path);
                touching[needed].append(path);
            }
        }
        for (int index = 0; index < arrows.length; index++) {
            Node node = nodes.get(index);
            int x = layout.left(index);
            int y = layout.middle(index) - GraphLayout.BOX_HEIGHT / 2;
            int width = layout.boxWidth(index);
            page.add("<a href=\"?\" ", chosen == null ? "#d" + node.number : Query.linkTo(node))
                    .add(
                            "class=\"???\">",
                            node.colour(),
                            node.shared ? "" : " unshared",
                            node == chosen ? " chosen" : "")
                    .add("<title>? (?)</title>", forTooltip(node.name), forTooltip(node.scopeName))
                    .add("<path class=\"lit\" d=\"?\"/>", touching[index])
                    .add(
                            "<rect x=\"?\" y=\"?\" width=\"?\" height=\"?\" rx=\"5\"/>",
                            x,
                            y,
                            width,
                            GraphLayout.BOX_HEIGHT)
                    // The inner svg element clips a label whose glyphs are larger than the box.
                    .add("<svg x=\"?\" y=\"?\" width=\"?\" height=\"?\">", x, y, width, GraphLayout.BOX_HEIGHT)
                    .add("<text x=\"8\" y=\"15\">?</text></svg></a>\n", labels.get(index));
        }
        page.add("</svg></div>\n");
    }

    /** A tooltip cannot contain a {@code bdi} element, so Unicode's own characters isolate right-to-left text. */
    private static String forTooltip(String name) {
        String text = Names.visible(name);
        return Bidi.requiresBidi(text.toCharArray(), 0, text.length()) ? "\u2068" + text + "\u2069" : text;
    }

    private static String shortened(String name) {
        String label = Names.visible(name);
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
