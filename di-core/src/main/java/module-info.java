/** The Scoped DI container. Start at {@link io.github.scopedi.Container}. */
module io.github.scopedi {
    requires transitive jakarta.inject;
    requires static org.jspecify;

    exports io.github.scopedi;
}
