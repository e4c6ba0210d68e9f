package io.github.scopedi.example;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.jdbc.JdbcModule;
import java.io.IOException;
import java.sql.SQLException;
import org.flywaydb.core.Flyway;

/** Defines one pool for the application, and one transaction for each request or unit of work. */
record DatabaseModule(Options options) implements DIModule {
    @Override
    public void configure(Binder binder) {
        Def<HikariDataSource> pool = Def.of(HikariDataSource.class, deps -> createPool())
                .named("pool")
                .onInit(this::migrate)
                .eager();
        binder.add(pool).install(JdbcModule.of(pool).named("connection"));
    }

    private HikariDataSource createPool() throws IOException, SQLException {
        HikariConfig config = new HikariConfig();
        config.setPoolName("pool");
        config.setJdbcUrl(options.jdbcUrl);
        config.setUsername(options.jdbcUser);
        config.setPassword(options.jdbcPassword);
        config.setMaximumPoolSize(options.poolSize);
        config.setConnectionTimeout(2_000);
        config.setValidationTimeout(1_000);
        config.setTransactionIsolation("TRANSACTION_READ_COMMITTED");
        config.setConnectionInitSql(options.dialect().sessionSettings);
        options.dialect().driverProperties.forEach(config::addDataSourceProperty);
        return options.dialect() == Dialect.H2 ? DurableH2Pool.open(config) : new HikariDataSource(config);
    }

    /** Flyway opens connections of its own, because it needs several at once and the pool may have just one. */
    private void migrate(HikariDataSource pool) {
        Flyway.configure()
                .dataSource(pool.getJdbcUrl(), pool.getUsername(), pool.getPassword())
                .locations("classpath:db/" + options.dialect().scheme)
                .failOnMissingLocations(true)
                .load()
                .migrate();
    }
}
