package io.github.scopedi.jdbc.test;

import static java.sql.Connection.TRANSACTION_READ_COMMITTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.DIException;
import io.github.scopedi.jdbc.databases.Pool;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.description.Description;
import org.assertj.core.description.TextDescription;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * Runs generated JDBC code on a plain pool and then inside a unit, and compares what is stored. {@code -Dseeds=5000}
 * runs more programs, and {@code -DfirstSeed=123 -Dseeds=1} repeats a single program.
 */
class DifferentialTest extends DatabaseTest {
    private static final int DEFAULT_SEEDS = 150;
    private static final int SEEDS = Integer.getInteger("seeds", DEFAULT_SEEDS);
    private static final long FIRST_SEED = Long.getLong("firstSeed", 0);

    private enum Outcome {
        /** The unit succeeded, and stored what the plain pool stored. */
        SAME_ROWS,
        /** The program ran to its end, but the unit could not succeed. */
        DOOMED,
        /** The work threw after the program. */
        FAILED
    }

    private final Map<Outcome, Integer> outcomes = new EnumMap<>(Outcome.class);
    private final Set<String> featuresThatSucceeded = new TreeSet<>();

    @On.EachDatabase
    void codeOnTheInjectedConnectionStoresWhatItStoresOnAPlainPool() {
        compare(Program.Shape.ONE_CONNECTION);
    }

    @On.EachDatabase
    void codeThatUsesOneConnectionAtATimeStoresWhatItStoresOnAPlainPool() {
        compare(Program.Shape.SEQUENTIAL);
    }

    @On.EachDatabase
    void codeThatInterleavesConnectionsStoresWhatItStoresOnAPlainPoolOrNothing() {
        // At MariaDB's default level, gap locks would make the plain pool's connections wait for each other.
        usePool(Pool.Settings.DEFAULT.withIsolation(TRANSACTION_READ_COMMITTED));
        compare(Program.Shape.INTERLEAVED);
    }

    private void compare(Program.Shape shape) {
        // Each pool gets its own seeds, unless one program is being repeated.
        long first = FIRST_SEED + (SEEDS == 1 || kind == Pool.Kind.HIKARI ? 0 : SEEDS);
        for (long seed = first; seed < first + SEEDS; seed++) {
            outcomes.merge(compare(shape, seed), 1, Integer::sum);
        }
        System.out.printf("%s, %s, %s: %s%n", shape, database, kind, outcomes);
        if (SEEDS >= DEFAULT_SEEDS) {
            assertThat(outcomes).containsOnlyKeys(Outcome.values());
            assertThat(outcomes.get(Outcome.SAME_ROWS)).isGreaterThan(SEEDS / 2);
            assertThat(featuresThatSucceeded)
                    .contains("commit()", "rollback()", "setAutoCommit(true)", "failing statement")
                    .contains("rollback to a savepoint", "release of a savepoint");
            assertThat(featuresThatSucceeded.contains("close() with undecided work"))
                    .isEqualTo(shape != Program.Shape.ONE_CONNECTION);
        }
    }

    private Outcome compare(Program.Shape shape, long seed) {
        List<Integer> initial = resetTheTable();
        Program program = Program.generate(seed, shape, database, pool.dataSource());
        List<Integer> expected = database.numbers(Program.CONTENTS);
        resetTheTable();

        RuntimeException ownFailure = seed % 10 == 9 ? new IllegalStateException("The work has failed.") : null;
        List<String> results = new ArrayList<>();
        Throwable failure = catchThrowable(() -> app.unitOfWork().run(unit -> {
            results.addAll(program.replay(
                    shape == Program.Shape.ONE_CONNECTION
                            ? new SingleConnectionDataSource(unit.get(Connection.class), false)
                            : joining));
            if (ownFailure != null) {
                throw ownFailure;
            }
        }));
        log.take();

        Description description =
                new TextDescription("seed %d, whose unit threw %s%n%s", seed, failure, program.describe(results));
        assertThat(database.numbers(Program.CONTENTS)).as(description).isEqualTo(failure == null ? expected : initial);
        assertThat(pool.borrowed()).as(description).isZero();
        boolean mustBehaveAlike = shape != Program.Shape.INTERLEAVED && !program.mayBeDoomed();
        if (mustBehaveAlike) {
            assertThat(results).as(description).isEqualTo(program.results());
        }
        if (mustBehaveAlike || ownFailure != null) {
            assertThat(failure).as(description).isSameAs(ownFailure);
        }
        if (failure == null) {
            featuresThatSucceeded.addAll(program.features());
            return Outcome.SAME_ROWS;
        }
        assertThat(failure)
                .as(description)
                .isInstanceOf(ownFailure == null ? DIException.class : IllegalStateException.class);
        return ownFailure == null ? Outcome.DOOMED : Outcome.FAILED;
    }

    private List<Integer> resetTheTable() {
        String rows = IntStream.rangeClosed(1, Program.ROWS)
                .mapToObj(id -> "(" + id + ")")
                .collect(Collectors.joining(", "));
        database.execute("delete from item", "insert into item (id) values " + rows);
        return database.numbers(Program.CONTENTS);
    }
}
