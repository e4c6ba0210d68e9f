package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.site.Site;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A constraint that PostgreSQL checks only at the commit. */
@Tag("system")
@ParameterizedClass(name = "{0}")
@MethodSource("registeredInCode")
class PostgresCommitTest extends OnOwnServer {
    private static EmbeddedPostgres postgres;

    public static final class Database implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(Def.of(
                            Connection.class,
                            deps -> postgres.getPostgresDatabase().getConnection())
                    .in(Scope.REQUEST)
                    .onInit(opened -> opened.setAutoCommit(false))
                    .onSuccess(Connection::commit));
        }
    }

    static Stream<Arguments> registeredInCode() {
        return TransportTest.registeredInCode();
    }

    @BeforeAll
    static void startDatabase() throws IOException {
        postgres = EmbeddedPostgres.builder()
                .setPGStartupWait(Duration.ofSeconds(60))
                .start();
    }

    @AfterAll
    static void stopDatabase() throws IOException {
        postgres.close();
    }

    @Test
    void aDeferredConstraintThatFailsGives500AndStoresNothing() throws Exception {
        try (Connection database = postgres.getPostgresDatabase().getConnection();
                Statement statement = database.createStatement()) {
            statement.execute(
                    "drop table if exists seat; create table seat (number int unique deferrable initially deferred)");
            Site site = setup().module(Database.class).deployOn(server);
            String book = site.route((request, response) -> {
                try (PreparedStatement insert =
                        DI.get(request, Connection.class).prepareStatement("insert into seat values (?)")) {
                    for (String number : request.getParameterValues("seat")) {
                        insert.setInt(1, Integer.parseInt(number));
                        insert.executeUpdate();
                    }
                }
                response.setStatus(201);
                response.getWriter().append("booked").close();
            });

            assertThat(site.client().post(book + "?seat=1").statusCode()).isEqualTo(201);
            assertThat(seats(statement)).isEqualTo("1");
            HttpResponse<String> reply = site.client().post(book + "?seat=2&seat=1");
            assertThat(reply.statusCode() + " " + reply.body()).isEqualTo("500 sorry");
            site.awaitIdle();
            assertThat(seats(statement)).isEqualTo("1");
        }
    }

    private static String seats(Statement statement) throws SQLException {
        try (ResultSet result = statement.executeQuery("select string_agg(number::text, ',') from seat")) {
            assertThat(result.next()).isTrue();
            return result.getString(1);
        }
    }
}
