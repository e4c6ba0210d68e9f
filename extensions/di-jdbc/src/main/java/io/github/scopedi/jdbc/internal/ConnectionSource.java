package io.github.scopedi.jdbc.internal;

import io.github.scopedi.DIException;
import jakarta.inject.Provider;
import java.sql.SQLException;
import java.util.Set;
import javax.sql.DataSource;

/**
 * The pool of one request. The pool is fetched only when a connection is needed, so that a request without statements
 * neither starts the pool nor has to find the tenant that a pool may belong to.
 *
 * @param loggedWarnings the warnings that have been logged for this application, and are not logged again
 */
record ConnectionSource(Provider<? extends DataSource> pool, Set<String> loggedWarnings) {
    /**
     * Returns the pool. If the container cannot provide the pool, throws an {@code SQLException}, as JDBC callers
     * expect.
     */
    static DataSource fetch(Provider<? extends DataSource> pool) throws SQLException {
        try {
            return pool.get();
        } catch (DIException e) {
            throw Messages.poolUnavailable(e);
        }
    }
}
