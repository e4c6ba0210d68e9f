package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.states;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.sql.DataSource;

/**
 * The tests that every library must pass, on the injected connection and on the joining {@code DataSource}. A subclass
 * says how its library writes a row and runs a transaction.
 */
abstract class LibraryContract extends DatabaseTest {
    /** The library, set up on a connection or on a {@code DataSource}. */
    interface Library {
        void insert(int id);

        /** Runs the work in a transaction of the library, which commits unless the work throws. */
        void transaction(Consumer<Library> work);
    }

    /** The application's reason to give up a transaction. */
    static final class Rejected extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    abstract Library on(Connection connection);

    abstract Library on(DataSource source);

    @On.EachDatabase
    @On.EachOf({"connection", "DataSource"})
    void writesAndTransactionsAreStoredWhenTheRequestSucceeds(String route) {
        writeWithAndWithoutATransaction(beginOn(route));
        assertStored();
        request.succeed();
        assertThat(pool.borrowed()).isZero();
        assertSucceedsWith(1, 2, 3);
    }

    @On.EachDatabase
    @On.EachOf({"connection", "DataSource"})
    void aFailedRequestUndoesEvenTheTransactionsThatTheLibraryCommitted(String route) {
        writeWithAndWithoutATransaction(beginOn(route));
        assertFailureLeaves();
    }

    @On.EachDatabase
    @On.EachOf({"connection", "DataSource"})
    void aTransactionThatThrowsUndoesOnlyItself(String route) {
        Library library = beginOn(route);
        library.insert(1);
        assertThrows(Rejected.class, () -> library.transaction(inside -> insertAndReject(inside, 2)));
        library.insert(3);
        assertSucceedsWith(1, 3);
    }

    @On.EachDatabase
    @On.EachOf({"connection", "DataSource"})
    void aDuplicateKeyInsideATransactionCanBeCaught(String route) {
        Library library = beginOn(route);
        library.insert(1);
        Throwable duplicate = catchThrowable(() -> library.transaction(inside -> inside.insert(1)));
        assertThat(states(duplicate)).anyMatch(state -> state.startsWith("23"));
        library.insert(2);
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    @On.EachOf({"connection", "DataSource"})
    void theLibraryGoesOnWorkingAfterACommitOfTheRequest(String route) {
        Library library = beginOn(route);
        library.transaction(inside -> inside.insert(1));
        request.succeed();
        library.transaction(inside -> inside.insert(2));
        assertStored(1);
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void outsideARequestTheLibraryCommitsForItself() {
        writeWithAndWithoutATransaction(on(joining));
        assertStored(1, 2, 3);
    }

    @On.EachDatabase
    void aUnitInsideATransactionOfTheLibraryStoresItsRowOrThrows() {
        Library library = beginOn("DataSource");
        List<Integer> confirmed = new ArrayList<>();
        library.transaction(inside -> {
            inside.insert(1);
            if (catchThrowable(() -> request.unitOfWork().run(unit -> library.insert(2))) == null) {
                confirmed.add(2);
            }
        });
        assertFailureLeaves(confirmed.toArray(Integer[]::new));
    }

    static void insertAndReject(Library library, int id) {
        library.insert(id);
        throw new Rejected();
    }

    final Library beginOn(String route) {
        Connection connection = begin();
        return route.equals("connection") ? on(connection) : on(joining);
    }

    /** Asserts that an inner transaction that throws is undone alone, for a library that nests with savepoints. */
    final void assertNests(Library library) {
        library.transaction(outer -> {
            outer.insert(1);
            assertThrows(Rejected.class, () -> outer.transaction(inner -> insertAndReject(inner, 2)));
            outer.transaction(inner -> inner.insert(3));
        });
        assertSucceedsWith(1, 3);
    }

    private static void writeWithAndWithoutATransaction(Library library) {
        library.insert(1);
        library.transaction(inside -> inside.insert(2));
        library.insert(3);
    }
}
