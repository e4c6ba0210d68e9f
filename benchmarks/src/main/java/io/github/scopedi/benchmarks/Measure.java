package io.github.scopedi.benchmarks;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs the measurements, and prints each figure and its ratio to the target as Markdown. */
public final class Measure {
    private static final List<String> PARTS = List.of("cycle", "get", "cold", "http");

    private final Map<String, Double> figures = new HashMap<>();
    private final Map<String, Map<String, String>> cells = new LinkedHashMap<>();
    private final StringBuilder ratios =
            new StringBuilder("| Measure | Target | Measured | Met |\n|---|---|---|---|\n");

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
                case "cycle" -> measure.cycle();
                case "get" -> measure.warmGet();
                case "cold" -> measure.coldStart();
                default -> measure.http();
            }
        }
        measure.jars();
        String report = measure.ratios + "\n" + measure.table();
        Files.writeString(Path.of("results.md"), report);
        System.out.println("\n" + report);
    }

    private void cycle() throws RunnerException {
        run(RequestCycle.class);
        atMost("Request cycle, lambdas / Dagger", 0.7, "oneThread lambdas", "oneThread dagger");
        atMost("Request cycle, lambdas / Guice", 0.5, "oneThread lambdas", "oneThread guice");
        atMost("Bytes a cycle, lambdas / Guice", 0.3, "oneThread bytes lambdas", "oneThread bytes guice");
        atMost("Request cycle, wired / Dagger", 1.0, "oneThread wired", "oneThread dagger");
        atMost("Two threads / one, lambdas", 1.3, "twoThreads lambdas", "oneThread lambdas");
        atMost("Two threads / one, wired", 1.3, "twoThreads wired", "oneThread wired");
        atMost("2,000 unused definitions / none, time", 1.5, "oneThread crowded", "oneThread lambdas");
        atMost("2,000 unused definitions / none, bytes", 2.0, "oneThread bytes crowded", "oneThread bytes lambdas");
    }

    private void warmGet() throws RunnerException {
        run(WarmGet.class);
        double bytes = 0;
        for (String way : List.of("Handle", "Type", "Name")) {
            atMost(
                    "Warm get by " + way.toLowerCase(Locale.ROOT) + " / Guice",
                    0.2,
                    "by" + way + " lambdas",
                    "by" + way + " guice");
            bytes = Math.max(bytes, figure("by" + way + " bytes lambdas"));
        }
        row("Bytes a warm get", "0", format("%.0f", bytes), bytes < 0.5);
    }

    private void coldStart() throws Exception {
        for (String contender :
                ColdStart.class.getField("with").getAnnotation(Param.class).value()) {
            ColdSources.writeJar(contender, ColdSources.sizeOf(contender), Path.of("cold", contender + ".jar"));
        }
        run(ColdStart.class);
        atMost("Cold start, 1,000 wired classes / Guice", 0.35, "start wired", "start guice");
        atMost("Cold start, 10,000 / 1,000", 12, "start wired-10000", "start wired");
    }

    private void http() throws Exception {
        HttpLoad.Figures http = HttpLoad.measure();
        double ratio = http.filter() / http.byHand();
        String each = http.ratios().stream().map(one -> format("%.3f", one)).collect(Collectors.joining(", "));
        row(
                "Jetty throughput, filter / by hand",
                "at least 0.97",
                format("%.3f", ratio) + " (" + each + ")",
                ratio >= 0.97);
        cell("HTTP, requests/s", "new", format("%.0f", http.byHand()));
        cell("HTTP, requests/s", "lambdas", format("%.0f", http.filter()));
    }

    private void jars() throws Exception {
        long bytes = 0;
        for (Class<?> inJar : List.of(Container.class, DI.class)) {
            bytes += Files.size(Path.of(
                    inJar.getProtectionDomain().getCodeSource().getLocation().toURI()));
        }
        row("Both jars", "under 250 KB", format("%.0f KB", bytes / 1000.0), bytes < 250_000);
    }

    private void run(Class<?> benchmark) throws RunnerException {
        ChainedOptionsBuilder options =
                new OptionsBuilder().include(benchmark.getName()).shouldFailOnError(true);
        if (benchmark != ColdStart.class) {
            options.addProfiler(GCProfiler.class);
        }
        for (RunResult result : new Runner(options.build()).run()) {
            var time = result.getPrimaryResult();
            String with = result.getParams().getParam("with");
            figures.put(time.getLabel() + " " + with, time.getScore());
            String pattern = time.getScore() < 100 ? "%.1f" : "%.0f";
            cell(
                    time.getLabel() + ", " + time.getScoreUnit(),
                    with,
                    format(pattern, time.getScore()) + " ± " + format(pattern, time.getScoreError()));
            var bytes = result.getSecondaryResults().get("gc.alloc.rate.norm");
            if (bytes != null) {
                figures.put(time.getLabel() + " bytes " + with, bytes.getScore());
                if (time.getLabel().equals("oneThread")) {
                    cell("oneThread, bytes", with, format("%.0f", bytes.getScore()));
                }
            }
        }
    }

    private double figure(String name) {
        return requireNonNull(figures.get(name), name);
    }

    private void atMost(String measure, double target, String ours, String theirs) {
        double ratio = figure(ours) / figure(theirs);
        row(measure, "at most " + target, format("%.2f", ratio), ratio <= target);
    }

    private void row(String measure, String target, String measured, boolean met) {
        ratios.append(String.join(" | ", "| " + measure, target, measured, met ? "yes |\n" : "**no** |\n"));
    }

    private void cell(String row, String contender, String text) {
        cells.computeIfAbsent(row, unused -> new LinkedHashMap<>()).put(contender, text);
    }

    private String table() {
        Set<String> columns = new LinkedHashSet<>();
        cells.values().forEach(row -> columns.addAll(row.keySet()));
        StringBuilder text = new StringBuilder(
                "| | " + String.join(" | ", columns) + " |\n|" + "---|".repeat(columns.size() + 1) + "\n");
        cells.forEach((name, row) -> text.append(columns.stream()
                .map(column -> row.getOrDefault(column, ""))
                .collect(Collectors.joining(" | ", "| " + name + " | ", " |\n"))));
        return text.toString();
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String format(String pattern, double value) {
        return String.format(Locale.ROOT, pattern, value);
    }
}
