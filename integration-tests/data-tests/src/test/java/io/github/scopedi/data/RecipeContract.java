package io.github.scopedi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Resolver;
import io.github.scopedi.servlet.site.Crowd;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What holds with every data library. */
abstract class RecipeContract extends OnPostgres {
    /** Sends a new row to the database through the library. */
    abstract void book(Resolver request, int seat, int hall) throws Exception;

    /** Books a seat twice, and catches the library's exception. */
    final void bookTwice(Resolver request) throws Exception {
        book(request, 1, Postgres.HALL);
        assertThatThrownBy(() -> book(request, 1, Postgres.HALL)).isInstanceOf(Exception.class);
    }

    @Test
    void aCaughtFailureOfTheLibraryGives500() throws IOException {
        assertOutcome(theatre, this::bookTwice, 500);
    }

    private Theatre.Work booking(int seat, Theatre.Work then) {
        return request -> {
            book(request, seat, Postgres.HALL);
            then.run(request);
        };
    }

    private static Theatre.Work throwing(RuntimeException exception) {
        return request -> {
            throw exception;
        };
    }

    @Test
    void aSuccessMeansThatTheRowIsStored() throws IOException {
        assertOutcome(
                theatre, booking(1, request -> assertThat(postgres.seats()).isEmpty()), 200, 1);
    }

    @Test
    void aFailedCommitGives500AndStoresNothing() throws IOException {
        assertOutcome(theatre, booking(1, request -> book(request, 2, Postgres.NO_HALL)), 500);
    }

    @ParameterizedTest
    @CsvSource({"409, 409", "200, 500", "303, 500"})
    void aMappedExceptionStoresNothingAndIsNoSuccess(int mapped, int answered) throws IOException {
        assertOutcome(theatre, booking(1, throwing(new Theatre.Mapped(mapped))), answered);
    }

    @Test
    void anUnmappedExceptionStoresNothing() throws IOException {
        assertOutcome(theatre, booking(1, throwing(new Theatre.Unmapped())), 500);
    }

    @Test
    void aCaughtFailureOfPlainJdbcGives500() throws IOException {
        assertOutcome(theatre, booking(1, OnPostgres::abortByJdbc), 500);
    }

    @Test
    void plainJdbcIsInTheSameTransaction() throws IOException {
        Theatre.Work renumber = request -> executeByJdbc(request, "update seat set number = 2 where number = 1");

        assertOutcome(theatre, booking(1, renumber), 200, 2);
    }

    @Test
    void aCrowdStoresJustWhatItWasToldOfAndLeavesNothingBorrowed() throws Exception {
        record Ending(Theatre.Work work, int status) {}
        List<Ending> endings = List.of(
                new Ending(request -> {}, 200),
                new Ending(throwing(new Theatre.Mapped(409)), 409),
                new Ending(throwing(new Theatre.Mapped(200)), 500),
                new Ending(throwing(new Theatre.Unmapped()), 500),
                new Ending(
                        request -> executeByJdbc(
                                request, "update seat set hall_id = 0 where xmin = pg_current_xact_id()::xid"),
                        500),
                new Ending(OnPostgres::abortByJdbc, 500));
        int requests = 360;

        // More clients than the pool has connections.
        Crowd.of(24, requests, seat -> {
            Ending ending = endings.get(seat % endings.size());
            assertThat(theatre.statusOf(booking(seat, ending.work()))).isEqualTo(ending.status());
        });

        assertThat(theatre.borrowedWhenIdle()).isZero();
        assertThat(postgres.seats())
                .isEqualTo(IntStream.range(0, requests)
                        .filter(seat -> seat % endings.size() == 0)
                        .boxed()
                        .toList());
    }
}
