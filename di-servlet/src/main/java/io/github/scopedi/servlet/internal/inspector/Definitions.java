package io.github.scopedi.servlet.internal.inspector;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.DependencyGraph;
import io.github.scopedi.Scope;
import io.github.scopedi.spi.Tags;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The definitions that the page can show, with their dependencies in both directions. */
final class Definitions {
    private static final Pattern QUALIFICATION = Pattern.compile("(?:[\\p{L}\\p{N}_]++[.$])++(?=\\p{L})");

    /** One definition. Its number is its index among the definitions, and identifies it in links. */
    static final class Node {
        final int number;
        final String name;
        final List<String> types;
        final boolean shared;

        /** The index of the scope among the application's scopes, or -1 if the definition has no scope. */
        final int scope;

        final String scopeName;
        final List<Node> needs = new ArrayList<>();
        final List<Node> neededBy = new ArrayList<>();

        private Node(int number, Def<?> definition, int scope, String scopeName) {
            this.number = number;
            this.types = definition.types().stream().map(Type::getTypeName).toList();
            this.name = definition.name().orElseGet(() -> nameFrom(types));
            this.shared = definition.isShared();
            this.scope = scope;
            this.scopeName = scopeName;
        }

        private static String nameFrom(List<String> types) {
            return types.isEmpty()
                    ? "(no name or type)"
                    : QUALIFICATION.matcher(types.get(0)).replaceAll("");
        }

        String colour() {
            return Stylesheet.colour(scope);
        }
    }

    private final List<Node> nodes = new ArrayList<>();
    private int dependencies;

    Definitions(Container application) {
        DependencyGraph graph = application.graph();
        List<Scope> scopes = application.scopes();
        List<Def<?>> shown = graph.nodes().stream()
                .filter(definition -> !definition.tags().contains(Tags.INFRASTRUCTURE))
                .toList();
        IdentityHashMap<Def<?>, Node> byDefinition = new IdentityHashMap<>();
        for (Def<?> definition : shown) {
            int scope = graph.scopeOf(definition).map(scopes::indexOf).orElse(-1);
            Node node = new Node(
                    nodes.size(),
                    definition,
                    scope,
                    scope < 0 ? "no scope" : scopes.get(scope).name());
            nodes.add(node);
            byDefinition.put(definition, node);
        }
        for (Node node : nodes) {
            for (Def<?> dependency : graph.dependenciesOf(shown.get(node.number))) {
                Node needed = byDefinition.get(dependency);
                if (needed != null) {
                    node.needs.add(needed);
                    needed.neededBy.add(node);
                    dependencies++;
                }
            }
        }
    }

    List<Node> nodes() {
        return nodes;
    }

    int dependencies() {
        return dependencies;
    }

    /** Returns the first of the definitions with the most neighbours. There must be a definition. */
    Node mostConnected() {
        return nodes.stream()
                .max(Comparator.<Node>comparingInt(node -> node.needs.size() + node.neededBy.size())
                        .thenComparingInt(node -> -node.number))
                .orElseThrow();
    }

    /**
     * Returns the definitions whose name or type contains a text, ignoring case. The definitions whose whole name is
     * that text come first.
     */
    List<Node> find(String text) {
        String wanted = text.toLowerCase(Locale.ROOT);
        return nodes.stream()
                .filter(node ->
                        contains(node.name, wanted) || node.types.stream().anyMatch(type -> contains(type, wanted)))
                .sorted(Comparator.comparing(node -> !node.name.equalsIgnoreCase(text)))
                .toList();
    }

    private static boolean contains(String text, String lowerCase) {
        return text.toLowerCase(Locale.ROOT).contains(lowerCase);
    }
}
