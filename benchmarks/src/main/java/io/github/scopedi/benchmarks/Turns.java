package io.github.scopedi.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Times workloads against each other in many short turns. A busy machine only ever adds time, so the result of a
 * launch is a low quantile of its turns. The JIT decides differently in each launch, so a figure is the median of the launches.
 */
final class Turns {
    /** A workload whose name has this prefix runs on the jars of {@code -Dbaseline}. */
    static final String BASELINE = "baseline ";

    private static final double QUANTILE = 0.1;

    /** What one operation takes. */
    record Cost(double nanos, double bytes) {}

    /** How long the workloads take turns, first to warm up and then to be measured, and the fewest rounds of each phase. */
    record Schedule(int launches, Duration warmUp, Duration measured, int fewestRounds) {}

    private final List<Map<String, Cost>> launches = new ArrayList<>();

    private Turns() {}

    /** Takes the names of the workloads of each JVM. */
    static Turns run(List<List<String>> jvms, Schedule schedule) throws IOException {
        Turns turns = new Turns();
        for (int launch = 0; launch < schedule.launches(); launch++) {
            List<Jvm> started = new ArrayList<>();
            try {
                for (List<String> names : jvms) {
                    started.add(new Jvm(names));
                }
                goRound(started, schedule.warmUp(), schedule.fewestRounds());
                Map<String, Cost> costs = new HashMap<>();
                goRound(started, schedule.measured(), schedule.fewestRounds())
                        .forEach((name, all) -> costs.put(
                                name, new Cost(quantile(all, Cost::nanos, QUANTILE), quantile(all, Cost::bytes, 0.5))));
                turns.launches.add(costs);
            } finally {
                started.forEach(jvm -> jvm.process.destroyForcibly());
            }
        }
        return turns;
    }

    private static Map<String, List<Cost>> goRound(List<Jvm> jvms, Duration time, int fewestRounds) throws IOException {
        Map<String, List<Cost>> costs = new HashMap<>();
        long start = System.nanoTime();
        for (int round = 0; round < fewestRounds || System.nanoTime() - start < time.toNanos(); round++) {
            for (Jvm jvm : jvms) {
                for (int i = 0; i < jvm.names.size(); i++) {
                    int which = (i + round) % jvm.names.size(); // no workload always goes first
                    costs.computeIfAbsent(jvm.names.get(which), unused -> new ArrayList<>())
                            .add(jvm.turn(which));
                }
            }
        }
        return costs;
    }

    private static <T> double quantile(List<T> all, ToDoubleFunction<T> value, double share) {
        return all.stream().mapToDouble(value).sorted().toArray()[(int) (share * all.size())];
    }

    /** Calculates a figure for each launch, from its workloads' costs by name, and returns the median and the range. */
    Figure figure(ToDoubleFunction<Function<String, Cost>> formula) {
        return Figure.medianOf(launches.stream()
                .mapToDouble(costs -> formula.applyAsDouble(name -> requireNonNull(costs.get(name), name)))
                .toArray());
    }

    Figure of(String name, ToDoubleFunction<Cost> part) {
        return figure(cost -> part.applyAsDouble(cost.apply(name)));
    }

    Figure ratio(String name, String to, ToDoubleFunction<Cost> part) {
        return figure(cost -> part.applyAsDouble(cost.apply(name)) / part.applyAsDouble(cost.apply(to)));
    }

    static boolean hasBaseline() {
        return !System.getProperty("baseline", "").isEmpty();
    }

    /** Returns the class path of this build, or the class path on which the baseline's jars hide this build's. */
    static String classPath(boolean ofBaseline) {
        String own = System.getProperty("java.class.path");
        return ofBaseline ? System.getProperty("baseline") + File.pathSeparator + own : own;
    }

    private static final class Jvm {
        final List<String> names;
        final Process process;

        Jvm(List<String> names) throws IOException {
            List<String> command = new ArrayList<>(List.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:+UseG1GC",
                    "-Xms512m",
                    "-Xmx512m",
                    "-XX:+AlwaysPreTouch",
                    "-Dslf4j.internal.verbosity=ERROR",
                    "-cp",
                    classPath(names.get(0).startsWith(BASELINE)),
                    Worker.class.getName()));
            names.forEach(name -> command.add(name.replace(BASELINE, "")));
            this.names = names;
            this.process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
        }

        Cost turn(int which) throws IOException {
            process.outputWriter().write(which + "\n");
            process.outputWriter().flush();
            String answer = process.inputReader().readLine();
            if (answer == null) {
                throw new IOException(names.get(which) + " failed, as its JVM has said above");
            }
            int space = answer.indexOf(' ');
            return new Cost(
                    Double.parseDouble(answer.substring(0, space)), Double.parseDouble(answer.substring(space)));
        }
    }
}
