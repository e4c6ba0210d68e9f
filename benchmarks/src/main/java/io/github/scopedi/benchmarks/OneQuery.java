package io.github.scopedi.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Objects;
import javax.sql.DataSource;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.transaction.support.TransactionTemplate;

/** A batch of requests on Jetty, each of which runs one query on H2 in a transaction. Only the transaction's code differs. */
final class OneQuery implements Workload {
    /** The contenders: JDBC by hand; the same behind {@code DIFilter}; {@code di-jdbc}; and Spring's {@code TransactionTemplate}. */
    static final List<String> NAMES = List.of("hand", "filter", "module", "spring");

    private static final int PRICE = 42;

    private interface Lookup {
        int price(HttpServletRequest request) throws SQLException;
    }

    private final byte[] requests = WholeRequest.requests("/", "", WholeRequest.BATCH);
    private final HikariDataSource pool = new HikariDataSource();
    private final Host host;
    private ByteBuffer responses = ByteBuffer.allocate(0);

    OneQuery(String contender) throws Exception {
        pool.setJdbcUrl("jdbc:h2:mem:" + contender);
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("create table item (id int primary key, price int) as select 1, " + PRICE);
        }
        host = Host.jettyInMemory(
                (classes, context) -> context.addServlet("price", new PriceServlet(setUp(contender, context)))
                        .addMapping("/*"),
                false);
        batch();
    }

    private Lookup setUp(String contender, ServletContext context) {
        ContainerBuilder application = Container.builder().add(Def.value(DataSource.class, pool));
        return switch (contender) {
            case "hand" -> request -> byHand();
            case "filter" -> {
                new DIFilter(application.build()).register(context);
                yield request -> byHand();
            }
            case "module" -> {
                new DIFilter(application.install(JdbcModule.create()).build()).register(context);
                yield request -> query(DI.get(request, Connection.class));
            }
            case "spring" -> {
                TransactionTemplate template = new TransactionTemplate(new DataSourceTransactionManager(pool));
                yield request -> Objects.requireNonNull(template.execute(status -> inSpringsTransaction()));
            }
            default -> throw new IllegalArgumentException("no contender is named " + contender + ", only " + NAMES);
        };
    }

    private int byHand() throws SQLException {
        try (Connection connection = pool.getConnection()) {
            connection.setAutoCommit(false);
            int price = query(connection);
            connection.commit();
            return price;
        }
    }

    /** Uses no {@code JdbcTemplate}, whose cost is not that of the transaction. */
    private int inSpringsTransaction() {
        Connection connection = DataSourceUtils.getConnection(pool);
        try {
            return query(connection);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        } finally {
            DataSourceUtils.releaseConnection(connection, pool);
        }
    }

    private static int query(Connection connection) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("select price from item where id = ?")) {
            statement.setInt(1, 1);
            try (ResultSet row = statement.executeQuery()) {
                return row.next() ? row.getInt(1) : 0;
            }
        }
    }

    @Override
    public Turn prepare() {
        String text = StandardCharsets.ISO_8859_1.decode(responses).toString();
        int borrowed = pool.getHikariPoolMXBean().getActiveConnections();
        if (text.split("HTTP/1.1 200 ", -1).length - 1 != WholeRequest.BATCH
                || text.split("\r\n\r\n" + (char) PRICE, -1).length - 1 != WholeRequest.BATCH
                || borrowed != 0) {
            throw new IllegalStateException(borrowed + " connections are borrowed, and the responses were " + text);
        }
        return this::batch;
    }

    private int batch() throws Exception {
        responses = host.exchange(requests);
        return WholeRequest.BATCH;
    }

    @SuppressWarnings("serial")
    private static final class PriceServlet extends HttpServlet {
        private final Lookup lookup;

        PriceServlet(Lookup lookup) {
            this.lookup = lookup;
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            try {
                int price = lookup.price(request);
                response.getOutputStream().write(price);
            } catch (SQLException e) {
                throw new IOException(e);
            }
        }
    }
}
