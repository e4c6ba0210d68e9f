/** Gives each request and each unit of work one transaction. Start at {@link io.github.scopedi.jdbc.JdbcModule}. */
module io.github.scopedi.jdbc {
    requires transitive io.github.scopedi;
    requires transitive java.sql;
    requires static org.jspecify;

    exports io.github.scopedi.jdbc;
    exports io.github.scopedi.jdbc.spi;
}
