package io.github.scopedi.benchmarks;

import io.github.scopedi.benchmarks.Turns.Cost;
import io.github.scopedi.benchmarks.Turns.Schedule;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.logging.LogManager;

/** The parts of {@link Measure} that concern {@code di-jdbc}. */
final class JdbcParts {
    private static final Duration TURN = Duration.ofSeconds(2);

    private JdbcParts() {}

    static void oneQuery(Report report, int launches) throws IOException {
        Turns turns = Turns.run(
                List.of(OneQuery.NAMES.stream().map("jdbc:"::concat).toList()),
                new Schedule(launches, Duration.ofSeconds(15), Duration.ofSeconds(5), 100));
        report.atMost("Added to one query, di-jdbc / TransactionTemplate", 0.5, shareOfSpring(turns, "filter"));
        report.note("Added to one query, the filter and di-jdbc / TransactionTemplate", shareOfSpring(turns, "hand"));
        for (String name : OneQuery.NAMES) {
            report.cell(
                    "One query",
                    "ns",
                    name,
                    Figure.show(turns.of("jdbc:" + name, Cost::nanos).value()));
            report.cell(
                    "One query",
                    "bytes",
                    name,
                    Figure.show(turns.of("jdbc:" + name, Cost::bytes).value()));
        }
    }

    private static Figure shareOfSpring(Turns turns, String without) {
        return turns.figure(cost -> (cost.apply("jdbc:module").nanos()
                        - cost.apply("jdbc:" + without).nanos())
                / (cost.apply("jdbc:spring").nanos() - cost.apply("jdbc:hand").nanos()));
    }

    static void poolLoad(Report report, int turns) throws Exception {
        LogManager.getLogManager().reset(); // the slow readers leave before the end of their responses
        for (String name : PoolLoad.NAMES) {
            double[] alone = new double[turns];
            double[] ratios = new double[turns];
            try (PoolLoad load = new PoolLoad(name)) {
                load.served(TURN, true);
                for (int i = 0; i < turns; i++) {
                    alone[i] = load.served(TURN, false);
                    ratios[i] = load.served(TURN, true) / alone[i];
                }
            }
            String measure = "Served by a pool of 10, with / without 50 other clients: " + name;
            if (name.equals("module")) {
                report.atLeast(measure, 0.9, Figure.medianOf(ratios));
            } else {
                report.note(measure, Figure.medianOf(ratios));
            }
            report.cell(
                    "Pool of 10",
                    "requests a second, alone",
                    name,
                    Figure.medianOf(alone).toString());
        }
    }
}
