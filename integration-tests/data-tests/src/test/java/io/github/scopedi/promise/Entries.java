package io.github.scopedi.promise;

import static io.github.scopedi.jdbc.databases.Database.POSTGRESQL;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;

/** The table that the requests write to. A row can make the commit of its transaction fail. */
final class Entries {
    enum AtCommit {
        NOTHING,
        REFUSE,
        KILL
    }

    private static final AtomicInteger LAST_ID = new AtomicInteger();

    private Entries() {}

    static void createTable() {
        POSTGRESQL.execute(
                "create table promise_entry (id int primary key, request int, at_commit text)",
                "create index on promise_entry (request)",
                """
                create function promise_check() returns trigger language plpgsql as $$
                begin
                  if new.at_commit = 'KILL' then
                    perform pg_terminate_backend(pg_backend_pid());
                    perform pg_sleep(60);
                  end if;
                  raise exception 'refused';
                end $$""",
                """
                create constraint trigger promise_check after insert on promise_entry deferrable initially deferred
                for each row when (new.at_commit <> 'NOTHING') execute function promise_check()""");
    }

    static void dropTable() {
        POSTGRESQL.execute("drop table promise_entry", "drop function promise_check");
    }

    /** Returns the id of the new row. */
    static int insert(Connection connection, int request, AtCommit atCommit) throws SQLException {
        int id = LAST_ID.incrementAndGet();
        try (PreparedStatement insert =
                connection.prepareStatement("insert into public.promise_entry values (?, ?, ?)")) {
            insert.setInt(1, id);
            insert.setInt(2, request);
            insert.setString(3, atCommit.name());
            insert.executeUpdate();
        }
        return id;
    }

    /** Returns the ids of the committed rows of a request and its units. */
    static Set<Integer> storedFor(int request) {
        return Set.copyOf(POSTGRESQL.numbers("select id from promise_entry where request = " + request));
    }
}
