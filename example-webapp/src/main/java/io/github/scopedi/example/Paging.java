package io.github.scopedi.example;

import jakarta.servlet.http.HttpServletRequest;

/** A part of a list in id order: at most {@code limit} rows whose ids are above {@code after}. */
record Paging(long after, long limit) {
    static Paging of(HttpServletRequest request) {
        return new Paging(number(request, "after", 0, 0, Long.MAX_VALUE), number(request, "limit", 100, 1, 1_000));
    }

    private static long number(HttpServletRequest request, String name, long fallback, long min, long max) {
        String text = request.getParameter(name);
        try {
            long value = text == null ? fallback : Long.parseLong(text);
            if (value < min || value > max) {
                throw Problem.notInRange(name, min, max);
            }
            return value;
        } catch (NumberFormatException e) {
            throw Problem.notInRange(name, min, max);
        }
    }
}
