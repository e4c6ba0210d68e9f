package io.github.scopedi.jdbc.internal;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import jakarta.inject.Provider;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.logging.Logger;
import javax.sql.DataSource;

/**
 * The {@code DataSource} that joins the current request's transaction. A thread that works for a request gets a handle
 * on that transaction, and any other thread gets a plain connection from the pool.
 */
final class JoiningDataSource implements DataSource {
    private final Provider<? extends DataSource> pool;
    private final Supplier<Optional<Container>> currentRequest;
    private final Def<ConnectionParticipant> participant;

    JoiningDataSource(
            Provider<? extends DataSource> pool,
            Supplier<Optional<Container>> currentRequest,
            Def<ConnectionParticipant> participant) {
        this.pool = pool;
        this.currentRequest = currentRequest;
        this.participant = participant;
    }

    @Override
    public Connection getConnection() throws SQLException {
        Optional<Container> request = currentRequest.get();
        if (request.isEmpty()) {
            return pool().getConnection();
        }
        try {
            return request.get().get(participant).openJoiningHandle(currentRequest);
        } catch (DIException e) {
            if (e.kind() != DIException.Kind.CLOSED) {
                throw e;
            }
            throw (SQLException) Messages.ended().initCause(e);
        }
    }

    @Override
    public Connection getConnection(String user, String password) throws SQLException {
        if (currentRequest.get().isPresent()) {
            throw Messages.otherUser();
        }
        return pool().getConnection(user, password);
    }

    private DataSource pool() throws SQLException {
        return ConnectionSource.fetch(pool);
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        if (type.isInstance(this)) {
            return type.cast(this);
        }
        DataSource real = pool();
        return type.isInstance(real) ? type.cast(real) : real.unwrap(type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) throws SQLException {
        return type.isInstance(this) || type.isInstance(pool()) || pool().isWrapperFor(type);
    }

    @Override
    public PrintWriter getLogWriter() throws SQLException {
        return pool().getLogWriter();
    }

    @Override
    public void setLogWriter(PrintWriter writer) throws SQLException {
        pool().setLogWriter(writer);
    }

    @Override
    public int getLoginTimeout() throws SQLException {
        return pool().getLoginTimeout();
    }

    @Override
    public void setLoginTimeout(int seconds) throws SQLException {
        pool().setLoginTimeout(seconds);
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        return pool.get().getParentLogger();
    }

    @Override
    public String toString() {
        return "the DataSource that joins the transaction of the current request";
    }
}
