package io.github.scopedi.data;

import io.github.scopedi.servlet.engines.Server;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.logging.LogManager;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.extension.ExtensionContext;

/** One server for all the tests, and a view of it from outside the application's pool. */
final class Postgres implements AutoCloseable {
    static final int HALL = 1;

    /** A hall that does not exist, which a deferred constraint notices only at the commit. */
    static final int NO_HALL = 2;

    private final EmbeddedPostgres server;

    private Postgres() {
        LogManager.getLogManager().reset(); // or its start fills the build's output
        try {
            server = EmbeddedPostgres.builder()
                    .setPGStartupWait(Duration.ofSeconds(60))
                    .setServerConfig("listen_addresses", Server.HOST)
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        execute("""
                create table hall (id int primary key);
                create table seat (number int primary key, hall_id int references hall deferrable initially deferred);
                insert into hall values (%d);

                create table orders (item text unique deferrable initially deferred);
                create table stock (item text primary key, amount int);
                create table account (name text primary key, hash text, failed_logins int default 0);
                create table audit (path text, failed boolean);

                create table note (tenant text default current_setting('app.tenant'), body text);
                alter table note enable row level security;
                create policy own_notes on note using (tenant = current_setting('app.tenant'));
                create role application login;
                grant all on note to application
                """.formatted(HALL));
        execute("create database archive");
    }

    static Postgres of(ExtensionContext context) {
        return context.getRoot()
                .getStore(ExtensionContext.Namespace.GLOBAL)
                .getOrComputeIfAbsent(Postgres.class, type -> new Postgres(), Postgres.class);
    }

    String url() {
        return server.getJdbcUrl("postgres", "postgres");
    }

    String url(String user, String database) {
        return server.getJdbcUrl(user, database);
    }

    void execute(String sql) {
        Jdbi.create(server.getPostgresDatabase()).useHandle(handle -> handle.execute(sql));
    }

    /** Returns the first column of the committed rows. */
    List<String> texts(String query) {
        return Jdbi.create(server.getPostgresDatabase())
                .withHandle(
                        handle -> handle.createQuery(query).mapTo(String.class).list());
    }

    List<String> orders() {
        return texts("select item from orders order by item");
    }

    List<Integer> seats() {
        return Jdbi.create(server.getPostgresDatabase())
                .withHandle(handle -> handle.createQuery("select number from seat order by 1")
                        .mapTo(Integer.class)
                        .list());
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
