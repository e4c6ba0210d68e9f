package io.github.scopedi.jdbc.databases;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.function.IntSupplier;
import javax.sql.DataSource;
import org.apache.tomcat.dbcp.dbcp2.BasicDataSource;
import org.apache.tomcat.dbcp.dbcp2.ConnectionFactory;
import org.apache.tomcat.dbcp.dbcp2.DataSourceConnectionFactory;

/** A real pool with a {@link DriverSpy} below it. The pool connects only when a connection is borrowed. */
public final class Pool implements AutoCloseable {
    /** The pools differ in what they reset: HikariCP resets most setters, and DBCP resets only auto-commit. */
    public enum Kind {
        HIKARI,
        DBCP
    }

    /**
     * How a pool is configured. Everything else has the pool's own default.
     *
     * @param isolation a constant of {@code Connection}, where {@code TRANSACTION_NONE} stands for the driver's level
     * @param patience how long a borrower waits for a connection
     */
    public record Settings(int size, boolean autoCommit, int isolation, Duration patience) {
        public static final Settings DEFAULT =
                new Settings(4, true, Connection.TRANSACTION_NONE, Duration.ofSeconds(30));

        public Settings withSize(int size) {
            return new Settings(size, autoCommit, isolation, patience);
        }

        public Settings withoutAutoCommit() {
            return new Settings(size, false, isolation, patience);
        }

        public Settings withIsolation(int isolation) {
            return new Settings(size, autoCommit, isolation, patience);
        }

        public Settings withPatience(Duration patience) {
            return new Settings(size, autoCommit, isolation, patience);
        }
    }

    private final DriverSpy driver;
    private final DataSource dataSource;
    private final IntSupplier borrowed;

    public Pool(Kind kind, String url, Settings settings) {
        driver = new DriverSpy(url);
        if (kind == Kind.HIKARI) {
            HikariDataSource hikari = hikari(driver.dataSource(), settings);
            dataSource = hikari;
            borrowed = () -> hikari.isRunning() ? hikari.getHikariPoolMXBean().getActiveConnections() : 0;
        } else {
            BasicDataSource dbcp = dbcp(driver.dataSource(), settings);
            dataSource = dbcp;
            borrowed = dbcp::getNumActive;
        }
    }

    /** Returns the pool's own {@code DataSource}, as an application would define it. */
    public DataSource dataSource() {
        return dataSource;
    }

    /** Returns the spy that sees what the pool passes on to the driver. */
    public DriverSpy driver() {
        return driver;
    }

    /** Returns how many connections are borrowed now. */
    public int borrowed() {
        return borrowed.getAsInt();
    }

    @Override
    public void close() throws SQLException {
        if (dataSource instanceof HikariDataSource hikari) {
            hikari.close();
        } else {
            ((BasicDataSource) dataSource).close();
        }
    }

    private static HikariDataSource hikari(DataSource driver, Settings settings) {
        HikariDataSource pool = new HikariDataSource();
        pool.setDataSource(driver);
        pool.setMaximumPoolSize(settings.size());
        pool.setAutoCommit(settings.autoCommit());
        if (settings.isolation() != Connection.TRANSACTION_NONE) {
            pool.setTransactionIsolation(String.valueOf(settings.isolation()));
        }
        pool.setConnectionTimeout(settings.patience().toMillis());
        // With a minimum of zero HikariCP discards its first connection, and with a minimum above one it connects in
        // the background.
        pool.setMinimumIdle(1);
        return pool;
    }

    private static BasicDataSource dbcp(DataSource driver, Settings settings) {
        BasicDataSource pool = new BasicDataSource() {
            @Override
            protected ConnectionFactory createConnectionFactory() {
                return new DataSourceConnectionFactory(driver);
            }
        };
        pool.setMaxTotal(settings.size());
        pool.setMaxWait(settings.patience());
        pool.setDefaultAutoCommit(settings.autoCommit());
        if (settings.isolation() != Connection.TRANSACTION_NONE) {
            pool.setDefaultTransactionIsolation(settings.isolation());
        }
        return pool;
    }
}
