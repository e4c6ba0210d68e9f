package io.github.scopedi.benchmarks;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.benchmarks.Turns.Cost;
import io.github.scopedi.benchmarks.Turns.Schedule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the measurements, and prints each figure and its ratio to the target as Markdown. */
public final class Measure {
    private static final List<String> PARTS = List.of(
            "request", "features", "monitor", "sessions", "jersey", "jdbc", "pool", "cycle", "growth", "get", "cold");
    private static final int LAUNCHES = Integer.getInteger("launches", 9);
    private static final int SMALL_JOB = 1000;

    /** The most time that a change may take, as a ratio to the baseline's time. */
    private static final double MOST_OF_BASELINE = 1.1;

    private final Report report = new Report();

    private Measure() {}

    /** Takes {@code all}, or some of the parts with commas between. */
    public static void main(String[] arguments) throws Exception {
        List<String> parts = arguments[0].equals("all") ? PARTS : List.of(arguments[0].split(","));
        if (!PARTS.containsAll(parts)) {
            throw new IllegalArgumentException("-Dmeasure takes all, or some of " + PARTS + ", but not " + parts);
        }
        Measure measure = new Measure();
        for (String part : parts) {
            switch (part) {
                case "request" -> measure.request();
                case "features" -> measure.features(Site.FEATURES);
                case "monitor" -> measure.features(Site.MONITORING);
                case "sessions" -> measure.sessions();
                case "jersey" -> measure.jersey();
                case "jdbc" -> JdbcParts.oneQuery(measure.report, LAUNCHES);
                case "pool" -> JdbcParts.poolLoad(measure.report, LAUNCHES);
                case "cycle" -> measure.cycle();
                case "growth" -> measure.growth();
                case "get" -> measure.warmGet();
                default -> measure.coldStart();
            }
            Files.writeString(Path.of("results.md"), measure.report.toString());
        }
        System.out.println("\n" + measure.report);
        System.exit(0); // a host serves until its JVM ends
    }

    private void request() throws IOException {
        request("jetty", new Schedule(LAUNCHES, Duration.ofSeconds(10), Duration.ofSeconds(5), 100));
        for (String serverName : List.of("tomcat", "undertow")) {
            request(serverName, new Schedule(1, Duration.ofSeconds(12), Duration.ofSeconds(2), 20));
        }
    }

    /** The features get a JVM of their own, because the JIT compiles the filter's code differently once they have run. */
    private void features(List<String> sites) throws IOException {
        List<String> names = sites.stream().map("request:jetty:"::concat).toList();
        Turns turns =
                Turns.run(List.of(names), new Schedule(LAUNCHES, Duration.ofSeconds(10), Duration.ofSeconds(5), 100));
        for (int i = 1; i < names.size(); i++) {
            String name = names.get(i);
            String row = sites.get(i);
            String measure = "A whole request, " + row + " / filter";
            Figure ratio = turns.ratio(name, names.get(0), Cost::nanos);
            if (row.equals("monitor")) {
                report.atMost(measure, 1.1, ratio);
            } else {
                report.note(measure, ratio);
            }
            Map.<String, ToDoubleFunction<Cost>>of("ns", Cost::nanos, "bytes", Cost::bytes)
                    .forEach((unit, part) -> report.cell(
                            "Added to the filter",
                            row,
                            unit,
                            Figure.show(turns.figure(cost -> part.applyAsDouble(cost.apply(name))
                                            - part.applyAsDouble(cost.apply(names.get(0))))
                                    .value())));
        }
    }

    private void jersey() throws IOException {
        Turns turns = Turns.run(
                List.of(JerseyRequest.NAMES.stream().map("jersey:"::concat).toList()),
                new Schedule(LAUNCHES, Duration.ofSeconds(20), Duration.ofSeconds(5), 100));
        report.atMost("A Jersey request, di-jaxrs / HK2", 1.0, turns.ratio("jersey:module", "jersey:hk2", Cost::nanos));
        report.note("A Jersey request, no injection / HK2", turns.ratio("jersey:none", "jersey:hk2", Cost::nanos));
        for (String name : JerseyRequest.NAMES) {
            report.cell(
                    "Jersey request",
                    "ns",
                    name,
                    Figure.show(turns.of("jersey:" + name, Cost::nanos).value()));
            report.cell(
                    "Jersey request",
                    "bytes",
                    name,
                    Figure.show(turns.of("jersey:" + name, Cost::bytes).value()));
        }
    }

    private void sessions() throws Exception {
        features(Site.SESSIONS);
        for (String contender : List.of("attribute", "session")) {
            SessionHeap heap = SessionHeap.of(contender, 100_000, Duration.ofSeconds(20));
            BiConsumer<String, Double> cell = (column, bytes) ->
                    report.cell("100,000 sessions, bytes each", contender, column, Figure.show(bytes));
            cell.accept("alive", heap.alive());
            cell.accept("after the time-out", heap.left());
            cell.accept("more after a second 100,000", heap.leftAgain());
        }
    }

    /** The contenders share a JVM, so the server's code, which is most of a request, is compiled alike for all. */
    private void request(String serverName, Schedule schedule) throws IOException {
        String ours = "request:" + serverName + ":";
        List<String> builds = Turns.hasBaseline() ? List.of(ours, Turns.BASELINE + ours) : List.of(ours);
        Turns turns = Turns.run(
                builds.stream()
                        .map(build -> Site.NAMES.stream().map(build::concat).toList())
                        .toList(),
                schedule);
        added(turns, builds, serverName + ", bytes", 0.8, Cost::bytes);
        if (serverName.equals("jetty")) { // the other servers respond over a socket, whose time would hide the filter's
            added(turns, builds, serverName + ", ns", 0.7, Cost::nanos);
            if (Turns.hasBaseline()) {
                report.note(
                        "A whole request on Jetty / baseline",
                        turns.figure(cost -> shareOfPlain(cost, ours) / shareOfPlain(cost, Turns.BASELINE + ours)));
            }
        }
    }

    /** Each build has a JVM of its own, so its request is first divided by the same JVM's request without a filter. */
    private static double shareOfPlain(Function<String, Cost> cost, String build) {
        return cost.apply(build + "filter").nanos() / cost.apply(build + "new").nanos();
    }

    private void added(Turns turns, List<String> builds, String row, double target, ToDoubleFunction<Cost> part) {
        for (String build : builds) {
            BiFunction<Function<String, Cost>, String, Double> added = (cost, name) ->
                    part.applyAsDouble(cost.apply(build + name)) - part.applyAsDouble(cost.apply(build + "new"));
            Function<String, Figure> against =
                    peer -> turns.figure(cost -> added.apply(cost, "filter") / added.apply(cost, peer));
            if (build.startsWith(Turns.BASELINE)) {
                report.note("Added to a request, baseline / Guice: " + row, against.apply("guice"));
                continue;
            }
            report.atMost("Added to a request, filter / Guice: " + row, target, against.apply("guice"));
            report.note("Added to a request, filter / Spring: " + row, against.apply("spring"));
            for (String name : Site.NAMES) {
                Figure figure = name.equals("new")
                        ? turns.of(build + name, part)
                        : turns.figure(cost -> added.apply(cost, name));
                report.cell("Request", row, name.equals("new") ? "by hand" : "+ " + name, Figure.show(figure.value()));
            }
        }
    }

    private void cycle() throws IOException {
        List<String> names = new ArrayList<>();
        Contender.NAMES.forEach(name -> names.add("cycle:" + name + ":1"));
        names.addAll(List.of("cycle:lambdas:2", "cycle:wired:2"));
        if (Turns.hasBaseline()) {
            names.addAll(List.of(Turns.BASELINE + "cycle:lambdas:1", Turns.BASELINE + "cycle:wired:1"));
        }
        Turns turns = Turns.run(
                names.stream().map(List::of).toList(), // so that no contender is compiled for another's types
                new Schedule(LAUNCHES, Duration.ofSeconds(8), Duration.ofSeconds(5), 50));
        BiFunction<String, String, Figure> time =
                (ours, theirs) -> turns.ratio("cycle:" + ours, "cycle:" + theirs, Cost::nanos);
        report.note("Request cycle, lambdas / Dagger", time.apply("lambdas:1", "dagger:1"));
        report.note("Request cycle, lambdas / Guice", time.apply("lambdas:1", "guice:1"));
        report.note("Request cycle, wired / Dagger", time.apply("wired:1", "dagger:1"));
        report.note("Request cycle, wired / Guice", time.apply("wired:1", "guice:1"));
        for (String style : List.of("lambdas", "wired")) {
            report.atMost("Two threads / one, " + style, 1.3, time.apply(style + ":2", style + ":1"));
            if (Turns.hasBaseline()) {
                String name = "cycle:" + style + ":1";
                report.atMost(
                        "Request cycle, " + style + " / baseline",
                        MOST_OF_BASELINE,
                        turns.ratio(name, Turns.BASELINE + name, Cost::nanos));
            }
        }
        report.atMost("2,000 unused definitions / none, time", 1.5, time.apply("crowded:1", "lambdas:1"));
        report.atMost(
                "2,000 unused definitions / none, bytes",
                2,
                turns.ratio("cycle:crowded:1", "cycle:lambdas:1", Cost::bytes));
        for (String name : names.stream().filter(name -> name.endsWith(":1")).toList()) {
            String contender = name.replaceAll("cycle:|:1", "");
            report.cell(
                    "Cycle",
                    "ns",
                    contender,
                    Figure.show(turns.of(name, Cost::nanos).value()));
            report.cell(
                    "Cycle",
                    "bytes",
                    contender,
                    Figure.show(turns.of(name, Cost::bytes).value()));
        }
    }

    private void growth() throws IOException {
        Schedule schedule = new Schedule(Math.min(3, LAUNCHES), Duration.ofSeconds(2), Duration.ofSeconds(1), 10);
        for (Growth job : Growth.values()) {
            String small = "growth:" + job + ":" + SMALL_JOB;
            String large = "growth:" + job + ":" + 10 * SMALL_JOB;
            Turns turns = Turns.run(List.of(List.of(small, large)), schedule);
            BiConsumer<String, Double> cell = (column, value) -> report.cell(
                    job.isConstant() ? "Growth, ns" : "Growth, ms", job.description, column, Figure.show(value));
            double unit = job.isConstant() ? 1 : 1e6;
            cell.accept("1,000", turns.of(small, Cost::nanos).value() / unit);
            cell.accept("10,000", turns.of(large, Cost::nanos).value() / unit);
            cell.accept("ratio", turns.ratio(large, small, Cost::nanos).value());
            if (job.isConstant()) {
                cell.accept("bytes", turns.of(large, Cost::bytes).value());
            }
        }
    }

    private void warmGet() throws RunnerException {
        Map<String, Double> scores = run(WarmGet.class, "Warm get");
        for (String way : List.of("Handle", "Type", "Name")) {
            report.note(
                    "Warm get by " + way.toLowerCase(Locale.ROOT) + " / Guice",
                    ratio(scores, "by" + way + " lambdas", "by" + way + " guice"));
            report.atMost(
                    "Bytes a warm get by " + way.toLowerCase(Locale.ROOT),
                    0,
                    new Figure(Math.floor(requireNonNull(scores.get("by" + way + " lambdas bytes")))));
        }
    }

    private void coldStart() throws Exception {
        for (String contender :
                ColdStart.class.getField("with").getAnnotation(Param.class).value()) {
            ColdSources.writeJar(contender, ColdSources.sizeOf(contender), Path.of("cold", contender + ".jar"));
        }
        Map<String, Double> scores = run(ColdStart.class, "Cold start");
        report.atMost("Cold start, 1,000 wired classes / Guice", 0.35, ratio(scores, "start wired", "start guice"));
        report.atMost("Cold start, 10,000 / 1,000", 12, ratio(scores, "start wired-10000", "start wired"));
        if (Turns.hasBaseline()) {
            double[] ratios = new double[3 * LAUNCHES]; // a single start varies much, and takes little time
            for (int i = 0; i < ratios.length; i++) {
                ratios[i] = startOnce(Turns.classPath(false)) / startOnce(Turns.classPath(true));
            }
            report.atMost("Cold start, 1,000 wired classes / baseline", MOST_OF_BASELINE, Figure.medianOf(ratios));
        }
    }

    /** JMH gives a forked JVM the class path in this JVM's system property, so that property chooses the build. */
    private static double startOnce(String classPath) throws RunnerException {
        String own = System.setProperty("java.class.path", classPath);
        try {
            return new Runner(new OptionsBuilder()
                            .include(ColdStart.class.getName())
                            .param("with", "wired")
                            .forks(1)
                            .verbosity(VerboseMode.SILENT)
                            .shouldFailOnError(true)
                            .build())
                    .runSingle()
                    .getPrimaryResult()
                    .getScore();
        } finally {
            System.setProperty("java.class.path", own);
        }
    }

    /** Runs a benchmark of JMH, and returns its scores by method and contender. */
    private Map<String, Double> run(Class<?> benchmark, String table) throws RunnerException {
        ChainedOptionsBuilder options =
                new OptionsBuilder().include(benchmark.getName()).shouldFailOnError(true);
        if (benchmark != ColdStart.class) {
            options.addProfiler(GCProfiler.class);
        }
        Map<String, Double> scores = new HashMap<>();
        for (RunResult result : new Runner(options.build()).run()) {
            var time = result.getPrimaryResult();
            String with = result.getParams().getParam("with");
            scores.put(time.getLabel() + " " + with, time.getScore());
            report.cell(
                    table,
                    time.getLabel() + ", " + time.getScoreUnit(),
                    with,
                    Figure.show(time.getScore()) + " ± " + Figure.show(time.getScoreError()));
            var bytes = result.getSecondaryResults().get("gc.alloc.rate.norm");
            if (bytes != null) {
                scores.put(time.getLabel() + " " + with + " bytes", bytes.getScore());
            }
        }
        return scores;
    }

    private static Figure ratio(Map<String, Double> scores, String ours, String theirs) {
        return new Figure(requireNonNull(scores.get(ours), ours) / requireNonNull(scores.get(theirs), theirs));
    }
}
