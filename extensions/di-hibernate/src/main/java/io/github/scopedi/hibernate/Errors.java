package io.github.scopedi.hibernate;

import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import jakarta.persistence.RollbackException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The errors and warnings of this module. */
final class Errors {
    private static final String HOW_TO_UNDO =
            " To undo the work without failing the request, call setRollbackOnly() on the request's Container.";

    static final String CHANGED_AFTER_END =
            "An entity was changed after the last commit of its request or unit of work, so the change was not stored."
                    + " Change entities before the request ends, or load and change them in a UnitOfWork. If nothing"
                    + " was changed, an attribute's type lacks equals(), so that Hibernate always sees a change.";

    private Errors() {}

    static DIException noFactory() {
        return new DIException(
                Kind.NOT_FOUND,
                "HibernateModule needs an EntityManagerFactory, but the container defines none. Add an unnamed"
                        + " definition of an EntityManagerFactory or of a SessionFactory.");
    }

    static DIException noConnection() {
        return new DIException(
                Kind.NOT_FOUND,
                "HibernateModule needs the unnamed Connection of di-jdbc, but the container defines none. Install"
                        + " JdbcModule.create() too.");
    }

    static IllegalStateException foreignConnection(SQLException cause) {
        return new IllegalStateException(
                "HibernateModule needs the Connection of di-jdbc, but the container's unnamed Connection is not from"
                        + " di-jdbc. Define the Connection with JdbcModule, and have any decorator forward unwrap()."
                        + " To use another database in a test, override the DataSource instead.",
                cause);
    }

    static IllegalStateException notHibernate(RuntimeException cause) {
        return new IllegalStateException(
                "HibernateModule needs an EntityManagerFactory that Hibernate has created. Make Hibernate the provider"
                        + " of the persistence unit.",
                cause);
    }

    static IllegalStateException jta() {
        return new IllegalStateException(
                "The EntityManagerFactory is configured for JTA, which HibernateModule does not support. Give the"
                        + " persistence unit the transaction type RESOURCE_LOCAL and a non-JTA data source.");
    }

    static IllegalStateException tenantConnections() {
        return new IllegalStateException(
                "The EntityManagerFactory has a MultiTenantConnectionProvider or a TenantSchemaMapper, which"
                        + " Hibernate would not apply to the request's Connection. Remove that setting. Then use"
                        + " @TenantId, or give each tenant its own DataSource, or choose the schema in"
                        + " JdbcModule.onBegin.");
    }

    static IllegalStateException naturalIdCache(String entity) {
        return new IllegalStateException(
                entity + " has @NaturalIdCache, which HibernateModule does not support, because"
                        + " Hibernate would put uncommitted natural ids in that cache. Remove the annotation. The"
                        + " entity can keep @NaturalId and @Cache.");
    }

    static IllegalStateException ended() {
        return new IllegalStateException(
                "The Hibernate session was used after its request or unit of work had ended. Run"
                        + " later work in a UnitOfWork, which has a session of its own.");
    }

    static IllegalStateException discarded() {
        return new IllegalStateException("The request has already ended, and the changes in its Hibernate session were"
                + " discarded. Run later work in a UnitOfWork, which has a session of its own.");
    }

    static IllegalStateException closedByApplication() {
        return new IllegalStateException("Hibernate's own session or its factory was closed before the commit, so the"
                + " session's changes cannot be stored. Let the container close the session and the factory.");
    }

    static RollbackException rollbackRequested(String method) {
        return new RollbackException(
                method + "() was called on the transaction of the Hibernate session." + HOW_TO_UNDO);
    }

    static RollbackException doomed(@Nullable Throwable cause) {
        return new RollbackException(
                "The transaction of the Hibernate session is marked for rollback, so nothing can be committed."
                        + " Hibernate sets that mark after most of its exceptions, even if the application catches"
                        + " them."
                        + HOW_TO_UNDO,
                cause);
    }

    static SQLException commitByApplication() {
        return new SQLException(
                "Only the container may commit the request's transaction, so this commit() was refused and"
                        + " the request cannot succeed. Remove the call, or run the work in a UnitOfWork.");
    }
}
