/** Gives each servlet request a container. Start at {@link io.github.scopedi.servlet.DIFilter}. */
module io.github.scopedi.servlet {
    requires transitive io.github.scopedi;
    requires transitive jakarta.servlet;
    requires java.naming;
    requires static jakarta.el;
    requires static jakarta.servlet.jsp;
    requires static java.desktop;
    requires static org.jspecify;

    exports io.github.scopedi.servlet;
    exports io.github.scopedi.servlet.spi;

    // Tomcat does not use ServiceLoader. It calls the initializer's constructor by reflection.
    opens io.github.scopedi.servlet.internal.setup;

    provides jakarta.servlet.ServletContainerInitializer with
            io.github.scopedi.servlet.internal.setup.EndOfChainInitializer;
}
