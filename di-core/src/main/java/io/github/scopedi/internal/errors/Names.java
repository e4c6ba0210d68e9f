package io.github.scopedi.internal.errors;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;

/** Formats names for messages, logs and graphs. A name may come from untrusted input, so it is escaped. */
public final class Names {
    private static final int MAX_CODE_POINTS = 200;
    private static final int MAX_ITEMS = 20;

    private Names() {}

    public static String quote(String name) {
        return '"' + escape(name) + '"';
    }

    /** Returns the name on one line and with a limited length, so that the name cannot forge a log message. */
    public static String escape(String name) {
        return show(name, "\"\\");
    }

    /**
     * Works like {@link #escape}, but leaves quotes and backslashes alone, because they are part of the text's syntax.
     */
    public static String visible(String text) {
        return show(text, "");
    }

    private static String show(String name, String charactersToEscape) {
        StringBuilder text = new StringBuilder();
        int at = 0;
        for (int shown = 0; shown < MAX_CODE_POINTS && at < name.length(); shown++) {
            int c = name.codePointAt(at);
            at += Character.charCount(c);
            if (isUnprintable(c)) {
                text.append(String.format("\\u%04x", c));
            } else {
                text.append(charactersToEscape.indexOf(c) >= 0 ? "\\" : "").appendCodePoint(c);
            }
        }
        return at < name.length() ? text + "..." : text.toString();
    }

    /** Returns whether a character breaks the line, changes the direction of text, or is invalid in UTF-8 or XML. */
    public static boolean isUnprintable(int c) {
        return Character.isISOControl(c)
                || c == 0x061c
                || c == 0x200e
                || c == 0x200f
                || (c >= 0x2028 && c <= 0x202e)
                || (c >= 0x2066 && c <= 0x2069)
                || Character.getType(c) == Character.SURROGATE
                || c == 0xfffe
                || c == 0xffff;
    }

    static String list(List<?> items) {
        return list(items, Object::toString);
    }

    /** Joins the first items and counts the rest. Only the items that are shown are passed to {@code label}. */
    static <T> String list(List<T> items, Function<? super T, String> label) {
        StringJoiner text = new StringJoiner(", ");
        for (int i = 0; i < Math.min(items.size(), MAX_ITEMS); i++) {
            text.add(label.apply(items.get(i)));
        }
        return items.size() > MAX_ITEMS ? text + " and " + (items.size() - MAX_ITEMS) + " more" : text.toString();
    }
}
