package io.github.scopedi.benchmarks;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Collects figures as Markdown: the ratios beside their targets, and then a table for each part. */
final class Report {
    private final StringBuilder ratios =
            new StringBuilder("| Measure | Target | Measured | Met |\n|---|---|---|---|\n");
    private final Map<String, Map<String, Map<String, String>>> tables = new LinkedHashMap<>();

    void atMost(String measure, double target, Figure measured) {
        String met = measured.value() <= target ? "yes" : "**no**";
        ratios.append(row(Stream.of(measure, "at most " + target, measured.toString(), met)));
    }

    void atLeast(String measure, double target, Figure measured) {
        String met = measured.value() >= target ? "yes" : "**no**";
        ratios.append(row(Stream.of(measure, "at least " + target, measured.toString(), met)));
    }

    void note(String measure, Figure measured) {
        ratios.append(row(Stream.of(measure, "", measured.toString(), "")));
    }

    void cell(String table, String row, String column, String text) {
        tables.computeIfAbsent(table, unused -> new LinkedHashMap<>())
                .computeIfAbsent(row, unused -> new LinkedHashMap<>())
                .put(column, text);
    }

    private static String row(Stream<String> cells) {
        return cells.collect(Collectors.joining(" | ", "| ", " |\n"));
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(ratios);
        tables.forEach((title, rows) -> {
            Set<String> columns = new LinkedHashSet<>();
            rows.values().forEach(cells -> columns.addAll(cells.keySet()));
            text.append('\n').append(row(Stream.concat(Stream.of(title), columns.stream())));
            text.append('|').append("---|".repeat(columns.size() + 1)).append('\n');
            rows.forEach((name, cells) -> text.append(row(
                    Stream.concat(Stream.of(name), columns.stream().map(column -> cells.getOrDefault(column, ""))))));
        });
        return text.toString();
    }
}
