/**
 * Gives each request a Hibernate session in the transaction of {@code di-jdbc}. Start at
 * {@link io.github.scopedi.hibernate.HibernateModule}.
 */
@SuppressWarnings("requires-automatic") // Hibernate's jar has a module name, but no descriptor.
module io.github.scopedi.hibernate {
    requires transitive io.github.scopedi;
    requires io.github.scopedi.jdbc;
    requires jakarta.persistence;
    requires java.naming;
    requires java.sql;
    requires org.hibernate.orm.core;
    requires static org.jspecify;

    exports io.github.scopedi.hibernate;
}
