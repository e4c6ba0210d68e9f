package io.github.scopedi.internal.diagnostics;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Def;
import io.github.scopedi.DependencyGraph;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The nodes of a plan at one moment, with their declared and observed dependencies. The graph can be printed as a text
 * tree, in the DOT language, or for Mermaid.
 */
public final class GraphSnapshot implements DependencyGraph {
    /**
     * At this depth, the text tree starts again at the left margin. Otherwise the lines of a long chain would be mostly
     * spaces.
     */
    private static final int DEEPEST_INDENT = 30;

    private final Plan plan;
    private final Map<Node, List<Node>> edges = new LinkedHashMap<>();

    private final Map<Def<?>, Node> byDefinition = new HashMap<>();

    public GraphSnapshot(Plan plan, Function<Node, ObservedDependencies> observed) {
        this.plan = plan;
        List<Node> nodes = plan.nodes();
        Set<Node> known = new HashSet<>(nodes);
        for (Node node : nodes) {
            byDefinition.put(node.definition(), node);
            edges.put(
                    node,
                    Stream.concat(
                                    node.declared().stream().flatMap(GraphSnapshot::throughProduct),
                                    observed.apply(node).fetched().stream())
                            .filter(known::contains)
                            .distinct()
                            .toList());
        }
    }

    /** The dependencies of an assisted factory's products are shown as dependencies of the factory. */
    private static Stream<Node> throughProduct(Node used) {
        return used.origin instanceof Origin.Product ? used.declared().stream() : Stream.of(used);
    }

    public static List<Def<?>> definitions(Collection<Node> nodes) {
        return nodes.stream().<Def<?>>map(Node::definition).toList();
    }

    @Override
    public List<Def<?>> nodes() {
        return definitions(edges.keySet());
    }

    @Override
    public List<Def<?>> dependenciesOf(Def<?> node) {
        return definitions(usedBy(nodeOf(node)));
    }

    @Override
    public Optional<Scope> scopeOf(Def<?> node) {
        return scopeOf(nodeOf(node));
    }

    private Node nodeOf(Def<?> definition) {
        Node own = byDefinition.get(definition);
        if (own != null) {
            return own;
        }
        if (plan.find(definition, null) instanceof Node node && edges.containsKey(node)) {
            return node;
        }
        throw LookupErrors.unknownHandle(definition.toString()).at(definition.toString());
    }

    private List<Node> usedBy(Node node) {
        return requireNonNull(edges.get(node));
    }

    private Optional<Scope> scopeOf(Node node) {
        int level = node.effectiveLevel();
        return level == Node.FLOATING ? Optional.empty() : Optional.of(plan.blueprint.scopes.get(level));
    }

    private String label(Node node) {
        String scope = scopeOf(node).map(found -> Names.escape(found.name())).orElse("");
        boolean unshared = !node.canonical().shared && !(node.canonical().origin instanceof Origin.Value);
        return node + " [" + scope + (!unshared ? "" : scope.isEmpty() ? "unshared" : ", unshared") + "]";
    }

    @Override
    public String toString() {
        Set<Node> used = new HashSet<>();
        edges.values().forEach(used::addAll);
        StringBuilder text = new StringBuilder();
        Set<Node> shown = new HashSet<>();
        Deque<Node> roots = new ArrayDeque<>();
        edges.keySet().stream().filter(node -> !used.contains(node)).forEach(roots::add);
        roots.addAll(edges.keySet()); // a node on a cycle may be reachable from no other root
        while (!roots.isEmpty()) {
            Node root = roots.remove();
            if (!shown.contains(root)) {
                unfold(root, "", 0, text, shown, roots);
            }
        }
        return text.toString();
    }

    private void unfold(Node node, String indent, int depth, StringBuilder text, Set<Node> shown, Deque<Node> roots) {
        List<Node> used = usedBy(node);
        text.append(label(node));
        if (!used.isEmpty() && (depth == DEEPEST_INDENT || shown.contains(node))) {
            text.append(shown.contains(node) ? " (see above)\n" : " (see below)\n");
            roots.addFirst(node);
            return;
        }
        text.append('\n');
        shown.add(node);
        for (int i = 0; i < used.size(); i++) {
            boolean last = i == used.size() - 1;
            text.append(indent).append(last ? "\\- " : "+- ");
            unfold(used.get(i), indent + (last ? "   " : "|  "), depth + 1, text, shown, roots);
        }
    }

    @Override
    public String toDot() {
        UnaryOperator<String> box = label ->
                " [label=\"" + label.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;") + "\"]";
        return "digraph dependencies {\n  node [shape=box]\n" + lines(box, " -> ") + "}\n";
    }

    @Override
    public String toMermaid() {
        return "flowchart TD\n" + lines(label -> "[\"" + mermaidText(label) + "\"]", " --> ");
    }

    private static String mermaidText(String label) {
        StringBuilder text = new StringBuilder();
        // Mermaid uses these two pairs of characters internally to mark its entities, and misreads the pairs even if
        // they are escaped. So an invisible word joiner is put between the two characters.
        label.replaceAll("(?<=\uFB02)(?=\u00B0)|(?<=\u00B6)(?=\u00DF)", "\u2060")
                .codePoints()
                .forEach(c -> {
                    boolean plain = Character.isLetterOrDigit(c) || " ()[],.-".indexOf(c) >= 0;
                    text.append(plain ? Character.toString(c) : entity(c));
                });
        // Even within quotes, Mermaid reads "direction " as the start of a statement, "](" as a Markdown link, and
        // "www." as a web address.
        return Pattern.compile("(?i)(?<=direction) |(?<=])\\(|(?<=www)\\.")
                .matcher(text)
                .replaceAll(found -> entity(found.group().charAt(0)));
    }

    private static String entity(int codePoint) {
        return "#" + codePoint + ";";
    }

    private String lines(UnaryOperator<String> box, String arrow) {
        Map<Node, String> ids = new HashMap<>();
        StringBuilder text = new StringBuilder();
        for (Node node : edges.keySet()) {
            ids.put(node, "n" + ids.size());
            text.append("  ")
                    .append(ids.get(node))
                    .append(box.apply(label(node)))
                    .append('\n');
        }
        edges.forEach((node, used) -> used.forEach(other -> text.append("  ")
                .append(ids.get(node))
                .append(arrow)
                .append(ids.get(other))
                .append('\n')));
        return text.toString();
    }
}
