package io.github.scopedi;

import java.util.List;
import java.util.Optional;

/**
 * A snapshot of the dependencies between definitions. The graph holds names and types, and none of the container's
 * objects. Do not implement this interface, because it may gain methods.
 */
public interface DependencyGraph {
    /** Returns the definitions in the order in which they were added. */
    List<Def<?>> nodes();

    /**
     * Returns the direct dependencies of a definition, including those that it gets through a provider.
     *
     * @throws DIException {@code NOT_FOUND} if the definition is not in this graph
     */
    List<Def<?>> dependenciesOf(Def<?> node);

    /**
     * Returns the effective scope of a definition. The result is empty for an unshared definition with no scope, whose
     * objects live as long as the objects that depend on them.
     *
     * @throws DIException {@code NOT_FOUND} if the definition is not in this graph
     */
    Optional<Scope> scopeOf(Def<?> node);

    /** Returns the graph as a text tree, which lists the dependencies of each definition only once. */
    @Override
    String toString();

    /** Returns the graph in Graphviz's DOT language. */
    String toDot();

    /** Returns the graph as a Mermaid flowchart. */
    String toMermaid();
}
