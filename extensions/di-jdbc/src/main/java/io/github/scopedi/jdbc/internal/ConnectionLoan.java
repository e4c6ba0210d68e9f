package io.github.scopedi.jdbc.internal;

import io.github.scopedi.Container;
import io.github.scopedi.jdbc.internal.SqlText.Trait;
import io.github.scopedi.spi.Containers;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Borrows the connection of a request when it is first needed, and knows what still depends on that connection. A
 * request may borrow and return several connections, one after the other. The caller holds the {@link RequestLock}.
 */
final class ConnectionLoan {
    /** A statement or a result of metadata, which needs the borrowed connection for as long as it is open. */
    interface Resource {
        ConnectionHandle handle();

        /** Closes the driver's object, and never throws. */
        void closeQuietly();
    }

    private final Container container;
    private final ModuleOptions options;
    private final ConnectionSource source;
    private final RequestLock lock;

    /** The open resources, oldest first. */
    private final List<Resource> open = new ArrayList<>(2);

    /**
     * The pool is fetched only once, so that the request keeps its pool even if the pool's tenant is deleted meanwhile.
     */
    private @Nullable DataSource pool;

    private @Nullable BorrowedConnection borrowed;

    /**
     * False from a commit until the next transaction. Only in that time may the connection return to the pool before
     * the request ends.
     */
    private boolean inUse;

    /** Whether the connection stays borrowed until the request ends. */
    private boolean kept;

    private boolean hasSessionState;
    private boolean hasLostSessionState;

    /**
     * The connection whose session remembers the request's last generated key. That connection may be back in the pool.
     */
    private @Nullable BorrowedConnection lastGenerator;

    ConnectionLoan(Container container, ModuleOptions options, ConnectionSource source, RequestLock lock) {
        this.container = container;
        this.options = options;
        this.source = source;
        this.lock = lock;
    }

    @Nullable
    BorrowedConnection current() {
        return borrowed;
    }

    @Nullable
    Dialect dialect() {
        return borrowed == null ? null : borrowed.dialect;
    }

    /** Returns the borrowed connection, after borrowing one if necessary. */
    BorrowedConnection borrow() throws SQLException {
        if (borrowed != null) {
            return borrowed;
        }
        Connection connection;
        lock.setWaitingForPool(true);
        try {
            pool = pool != null ? pool : ConnectionSource.fetch(source.pool());
            connection = pool.getConnection();
        } finally {
            lock.setWaitingForPool(false);
        }
        if (lock.hasEnded()) {
            connection.close();
            throw Messages.ended();
        }
        BorrowedConnection fresh;
        try {
            fresh = new BorrowedConnection(connection);
        } catch (SQLException | RuntimeException | Error e) {
            BorrowedConnection.discard(connection, e);
            throw e;
        }
        borrowed = fresh;
        inUse = true;
        Containers.holding(container, options.connectionName());
        if (!fresh.pooledAutoCommit && options.hasJoiningDataSource()) {
            warnOnce(Messages.AUTO_COMMIT_OFF);
        }
        return fresh;
    }

    /** Logs the warning, unless an earlier request of the application has logged it. */
    void warnOnce(String warning) {
        if (source.loggedWarnings().add(warning)) {
            Containers.warn(container, warning);
        }
    }

    void startUsing() {
        inUse = true;
    }

    void stopUsing() {
        inUse = false;
    }

    /** Keeps the connection until the request ends, because the application has an object that needs the connection. */
    void keep() {
        kept = true;
    }

    /**
     * Notes what SQL has left in the session. No other connection would have that state, so the request keeps its
     * connection.
     */
    void afterStatement(BorrowedConnection used, SqlText sql) {
        if (sql.has(Trait.KEEPS_CONNECTION)) {
            kept = true;
            hasSessionState = true;
            used.sessionChangedBy(sql);
        }
        if (sql.has(Trait.GENERATES_VALUE)) {
            lastGenerator = used;
        }
    }

    /**
     * Throws if the SQL asks for a value, such as the last generated key, that stayed behind on an earlier connection.
     */
    void requireGeneratedValueFor(SqlText sql) throws SQLException {
        if (sql.has(Trait.READS_GENERATED_VALUE) && lastGenerator != null && !lastGenerator.equals(borrowed)) {
            throw Messages.generatedValueLost();
        }
    }

    /**
     * Returns whether the request had to return a connection whose session state, such as a setting, it still needed.
     */
    boolean hasLostSessionState() {
        return hasLostSessionState;
    }

    /** Returns whether the request has a borrowed connection that it does not need at present. */
    boolean isIdle() {
        return borrowed != null && !inUse && !kept && open.isEmpty();
    }

    void opened(Resource resource) {
        open.add(resource);
    }

    void closed(Resource resource) {
        int index = open.lastIndexOf(resource);
        if (index >= 0) {
            open.remove(index);
        }
    }

    void closeResourcesOf(ConnectionHandle handle) {
        for (int i = open.size() - 1; i >= 0; i--) {
            if (open.get(i).handle().equals(handle)) {
                open.remove(i).closeQuietly();
            }
        }
    }

    /**
     * Returns the connection to the pool. A failure is only logged, because it does not change the outcome of any
     * transaction.
     */
    void giveBack() {
        BorrowedConnection returning = borrowed;
        if (returning == null) {
            return;
        }
        borrowed = null;
        kept = false;
        hasLostSessionState = hasSessionState;
        while (!open.isEmpty()) {
            open.remove(open.size() - 1).closeQuietly();
        }
        try {
            returning.giveBack(hasSessionState && container.failure().isPresent());
        } catch (SQLException | RuntimeException e) {
            Containers.warn(container, Messages.discardedConnection(e));
        } finally {
            Containers.released(container, options.connectionName());
        }
    }
}
