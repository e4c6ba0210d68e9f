package io.github.scopedi.example;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import java.sql.Connection;
import java.sql.SQLException;
import org.flywaydb.core.Flyway;

/** One pool for the application, and one of its connections for each request that asks. */
final class DatabaseModule implements DIModule {
    /** The database may have committed before the failure, so a change must not look safe to repeat. */
    @SuppressWarnings("serial")
    static final class CommitInDoubt extends SQLException {
        CommitInDoubt(SQLException cause) {
            super(cause);
        }
    }

    private final HikariConfig config = new HikariConfig();
    private final Dialect dialect;

    DatabaseModule(Options options) {
        dialect = Dialect.of(options.jdbcUrl).orElseThrow();
        config.setPoolName("pool");
        config.setJdbcUrl(options.jdbcUrl);
        config.setUsername(options.jdbcUser);
        config.setPassword(options.jdbcPassword);
        config.setMaximumPoolSize(options.poolSize);
        config.setConnectionTimeout(2_000);
        config.setValidationTimeout(1_000);
        config.setTransactionIsolation("TRANSACTION_READ_COMMITTED");
        config.setAutoCommit(false); // Closing a connection now rolls back whatever was not committed.
        config.setConnectionInitSql(dialect.sessionSettings);
        config.setIsolateInternalQueries(true); // Commits those settings, which PostgreSQL would roll back.
        dialect.driverProperties(options.jdbcUrl).forEach(config::addDataSourceProperty);
        config.setExceptionOverride(new LostConnections());
    }

    @Override
    public void configure(Binder binder) {
        Def<HikariDataSource> pool = Def.of(HikariDataSource.class, deps -> new HikariDataSource(config))
                .named("pool")
                .onInit(this::migrate)
                .eager();
        Def<Connection> conn = Def.of(Connection.class, deps -> deps.get(pool).getConnection())
                .named("connection")
                .in(Scope.REQUEST)
                .onSuccess(this::commitAndReturn);
        binder.add(pool, conn, Def.value(Dialect.class, dialect));
    }

    /** Runs before the first byte of a successful answer, so a client that reads slowly holds no connection. */
    private void commitAndReturn(Connection connection) throws SQLException {
        try (connection) {
            connection.commit();
            dialect.flush(connection);
        } catch (SQLException e) {
            throw Dialect.isLockTimeout(e) ? e : new CommitInDoubt(e);
        }
    }

    /** Flyway opens connections of its own: it needs several at once, and the pool may have just one. */
    private void migrate(HikariDataSource pool) {
        Flyway.configure()
                .dataSource(pool.getJdbcUrl(), pool.getUsername(), pool.getPassword())
                .locations(dialect.migrations())
                .failOnMissingLocations(true)
                .load()
                .migrate();
    }
}
