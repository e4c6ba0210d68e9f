/** Gives each servlet request a container. Start at {@link io.github.scopedi.servlet.DIFilter}. */
@SuppressWarnings("module") // the one named below is compiled after this one
module io.github.scopedi.servlet {
    requires transitive io.github.scopedi;
    requires transitive jakarta.servlet;
    requires static org.jspecify;

    exports io.github.scopedi.servlet;
    exports io.github.scopedi.servlet.internal.engine to
            io.github.scopedi.jaxrs;
    exports io.github.scopedi.servlet.internal.errors to
            io.github.scopedi.jaxrs;
    exports io.github.scopedi.servlet.internal.request to
            io.github.scopedi.jaxrs;
    exports io.github.scopedi.servlet.internal.setup to
            io.github.scopedi.jaxrs;
}
