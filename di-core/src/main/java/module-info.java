/** The Scoped DI container. Start at {@link io.github.scopedi.Container}. */
module io.github.scopedi {
    requires transitive jakarta.inject;
    requires static java.compiler;
    requires static org.jspecify;

    exports io.github.scopedi;
    exports io.github.scopedi.registry;
}
