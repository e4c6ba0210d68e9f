package io.github.scopedi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.DIModule;
import io.github.scopedi.Resolver;
import io.github.scopedi.servlet.engines.Engine;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Gives each test an empty table and the class's service, and checks afterwards that it has let go of everything. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class OnPostgres {
    Postgres postgres;
    Theatre theatre;

    @RegisterExtension
    final BeforeAllCallback database = context -> postgres = Postgres.of(context);

    abstract DIModule recipe();

    Engine engine() {
        return Engine.JETTY_EE10;
    }

    @BeforeAll
    void open() throws Exception {
        theatre = new Theatre(postgres, engine(), recipe());
    }

    @BeforeEach
    void emptyTheTables() {
        postgres.execute("truncate seat, orders, stock, account, audit, note");
    }

    @AfterEach
    void nothingStaysBorrowed() {
        assertThat(theatre.borrowedWhenIdle()).isZero();
        assertThat(theatre.closeErrors()).isEmpty();
    }

    @AfterAll
    void close() throws IOException {
        theatre.close();
    }

    /** Checks the status, and the table both as the answer arrives and after the closers have run. */
    void assertOutcome(Theatre service, Theatre.Work work, int status, Integer... seats) throws IOException {
        assertThat(service.statusOf(work)).isEqualTo(status);
        assertThat(postgres.seats()).containsExactly(seats);
        service.awaitIdle();
        assertThat(postgres.seats()).containsExactly(seats);
    }

    static String insert(int seat, int hall) {
        return "insert into seat values (%d, %d)".formatted(seat, hall);
    }

    static void executeByJdbc(Resolver request, String sql) throws SQLException {
        try (Statement statement = request.get(Connection.class).createStatement()) {
            statement.execute(sql);
        }
    }

    /** Catches the failure of a statement, after which PostgreSQL accepts nothing but the end of the transaction. */
    static void abortByJdbc(Resolver request) {
        assertThatThrownBy(() -> executeByJdbc(request, "select 1 / 0")).isInstanceOf(SQLException.class);
    }
}
