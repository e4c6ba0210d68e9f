package io.github.scopedi.jdbc.internal;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.DependencyGraph;
import io.github.scopedi.spi.Resolution;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import javax.sql.DataSource;

/** Finds the classes whose constructors or members get the unnamed {@code DataSource}. */
final class DataSourceUsers {
    private DataSourceUsers() {}

    /**
     * Returns the names of the classes. Objects that come from a factory are left out, because a migration tool or an
     * {@code EntityManagerFactory} is meant to use the pool directly.
     */
    static List<String> wiredClasses(Container application) {
        DependencyGraph graph = application.graph();
        Def<?> pool =
                Resolution.of(application, ModuleOptions.UNNAMED_DATA_SOURCE).definition();
        Predicate<Def<?>> isPool = node -> isDataSource(node)
                && application.defines(node)
                && Objects.equals(Resolution.of(application, node).definition(), pool);
        return graph.nodes().stream()
                .filter(node -> !isDataSource(node) && application.defines(node))
                .filter(node -> graph.dependenciesOf(node).stream().anyMatch(isPool))
                .map(node -> Resolution.of(application, node))
                .filter(Resolution::isConstructedByContainer)
                .map(resolution -> resolution.objectClass().getName())
                .distinct()
                .toList();
    }

    private static boolean isDataSource(Def<?> node) {
        return node.types().stream()
                .anyMatch(type -> type instanceof Class<?> raw && DataSource.class.isAssignableFrom(raw));
    }
}
