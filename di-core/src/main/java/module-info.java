/** The Scoped DI container. Start at {@link io.github.scopedi.Container}. */
@SuppressWarnings("module") // di-servlet and di-servlet-javax are compiled after this module
module io.github.scopedi {
    requires transitive jakarta.inject;
    requires static java.compiler;
    requires static org.jspecify;

    exports io.github.scopedi;
    exports io.github.scopedi.monitor;
    exports io.github.scopedi.registry;
    exports io.github.scopedi.spi;
    exports io.github.scopedi.internal.errors to
            io.github.scopedi.servlet,
            io.github.scopedi.servlet.javax;
    exports io.github.scopedi.internal.runtime to
            io.github.scopedi.servlet,
            io.github.scopedi.servlet.javax;
}
