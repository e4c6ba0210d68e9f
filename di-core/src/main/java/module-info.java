/** The Scoped DI container. Start at {@link io.github.scopedi.Container}. */
@SuppressWarnings("module") // the ones named below are compiled after this one
module io.github.scopedi {
    requires transitive jakarta.inject;
    requires static java.compiler;
    requires static org.jspecify;

    exports io.github.scopedi;
    exports io.github.scopedi.registry;
    exports io.github.scopedi.internal.runtime to
            io.github.scopedi.servlet,
            io.github.scopedi.jaxrs,
            io.github.scopedi.junit;
    exports io.github.scopedi.internal.types to
            io.github.scopedi.jaxrs;
    exports io.github.scopedi.internal.wiring to
            io.github.scopedi.jaxrs,
            io.github.scopedi.junit;
}
