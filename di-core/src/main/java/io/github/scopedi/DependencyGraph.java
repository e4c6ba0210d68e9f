package io.github.scopedi;

import java.util.List;
import java.util.Optional;

/** A snapshot of who depends on what. It holds names and types, and no object. Not for users to implement. */
public interface DependencyGraph {
    /** Returns the definitions, in the order added. */
    List<Def<?>> nodes();

    /**
     * Returns what a definition uses directly, providers included.
     *
     * @throws DIException {@code NOT_FOUND} if it is not in this graph
     */
    List<Def<?>> dependenciesOf(Def<?> node);

    /**
     * Returns the scope in force for a definition; empty if it is unshared and goes with its asker.
     *
     * @throws DIException {@code NOT_FOUND} if it is not in this graph
     */
    Optional<Scope> scopeOf(Def<?> node);

    /** Returns the graph as a text tree, in which each definition is unfolded once. */
    @Override
    String toString();

    /** Returns the graph in Graphviz's DOT language. */
    String toDot();

    /** Returns the graph as a Mermaid flowchart. */
    String toMermaid();
}
