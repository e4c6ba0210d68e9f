package io.github.scopedi.example;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.SQLExceptionOverride;
import io.github.scopedi.jdbc.CommitInDoubtException;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.h2.api.ErrorCode;
import org.slf4j.LoggerFactory;

/**
 * A pool whose commits survive a crash of H2. After a crash, H2 does not find a commit that it has written into reused
 * file space. So this pool has H2 only append to the file, and shrink the file when the database closes.
 */
final class DurableH2Pool extends HikariDataSource {
    // With a write delay, a checkpoint can return while H2's background thread is still writing the commit.
    private static final String SYNC = "SET WRITE_DELAY 0; CHECKPOINT SYNC";
    private static final String RISKS = """
            SELECT 'its user is no administrator' FROM information_schema.users
                WHERE user_name = CURRENT_USER AND NOT is_admin
            UNION ALL SELECT 'it was opened without REUSE_SPACE=FALSE' FROM information_schema.settings
                WHERE setting_name = 'REUSE_SPACE' AND CAST(setting_value AS BOOLEAN) AND DATABASE_PATH() IS NOT NULL""";

    private DurableH2Pool(HikariConfig config) {
        super(config);
    }

    static HikariDataSource open(HikariConfig config) throws IOException, SQLException {
        String url = config.getJdbcUrl().toUpperCase(Locale.ROOT);
        Properties settings = config.getDataSourceProperties();
        if (!url.matches("JDBC:H2:((.*/)?MEM:.*|\\.(;.*)?)")) { // A database in memory refuses these settings.
            settings.putAll(Map.of("REUSE_SPACE", "FALSE", "DEFRAG_ALWAYS", "TRUE"));
        }
        if (!url.contains(";AUTO_SERVER=TRUE")) { // That mode requires H2's own shutdown hook.
            settings.put("DB_CLOSE_ON_EXIT", "FALSE"); // The hook would close the database under the last requests.
        }
        settings.keySet().removeIf(name -> url.contains(";" + name + "=")); // H2 refuses a second value.
        config.setExceptionOverride(new LostConnections());
        H2FileRepair.run(config.getJdbcUrl());
        DurableH2Pool pool = new DurableH2Pool(config);
        try (Connection connection = pool.getConnection()) {
            Sql.query(connection, RISKS, row -> row.getString(1))
                    .forEach(risk -> LoggerFactory.getLogger(DurableH2Pool.class)
                            .warn("A crash can lose confirmed changes of this H2 database, because {}.", risk));
        }
        return pool;
    }

    @Override
    public Connection getConnection() throws SQLException {
        Connection pooled = super.getConnection();
        InvocationHandler handler = (proxy, method, arguments) -> {
            try {
                Object result = method.invoke(pooled, arguments);
                if (method.getName().equals("commit")) {
                    sync(pooled);
                }
                return result;
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        };
        return (Connection)
                Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Connection.class}, handler);
    }

    private static void sync(Connection connection) throws SQLException {
        try (var statement = connection.createStatement()) {
            statement.execute(SYNC);
        } catch (SQLException e) {
            if (e.getErrorCode() != ErrorCode.ADMIN_RIGHTS_REQUIRED) { // open() has warned of the missing rights.
                throw new CommitInDoubtException(e);
            }
        }
    }

    /** HikariCP does not know H2's codes for a lost connection, and under load would keep lending such a connection. */
    @SuppressWarnings("SameNameButDifferent")
    private static final class LostConnections implements SQLExceptionOverride {
        @java.lang.Override
        public Override adjudicate(SQLException e) {
            return e instanceof SQLNonTransientConnectionException ? Override.MUST_EVICT : Override.CONTINUE_EVICT;
        }
    }
}
