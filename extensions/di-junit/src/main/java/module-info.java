/** Gives each JUnit test its own containers. Start at {@link io.github.scopedi.junit.DITest}. */
module io.github.scopedi.junit {
    requires transitive io.github.scopedi;
    requires transitive org.junit.jupiter.api;
    requires static org.jspecify;

    exports io.github.scopedi.junit;

    // JUnit constructs the extension by reflection.
    opens io.github.scopedi.junit.internal to
            org.junit.platform.commons;
}
