package io.github.scopedi.benchmarks;

import java.util.Arrays;
import java.util.Locale;

/** A measured number, and the range of the launches that it is the median of. */
record Figure(double value, double least, double most) {
    Figure(double value) {
        this(value, value, value);
    }

    @Override
    public String toString() {
        return least == most ? show(value) : show(value) + " (" + show(least) + " to " + show(most) + ")";
    }

    static String show(double number) {
        return String.format(Locale.ROOT, Math.abs(number) < 5 ? "%.2f" : number < 50 ? "%.1f" : "%.0f", number);
    }

    /** Returns the median of the values, with their range. */
    static Figure medianOf(double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return new Figure(sorted[sorted.length / 2], sorted[0], sorted[sorted.length - 1]);
    }
}
