package io.github.scopedi.internal.errors;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;

/** Shows names, which may come from outside, in messages, logs and graphs. */
public final class Names {
    private static final int LONGEST = 200;
    private static final int LISTED = 20;

    private Names() {}

    public static String quote(String name) {
        return '"' + escape(name) + '"';
    }

    /** Returns the name on one line and of bounded length, so that it cannot pass for a message of its own. */
    public static String escape(String name) {
        return show(name, "\"\\");
    }

    /** As {@link #escape}, for text whose quotes and backslashes are its own syntax. */
    public static String visible(String text) {
        return show(text, "");
    }

    private static String show(String name, String quoted) {
        StringBuilder text = new StringBuilder();
        int at = 0;
        for (int shown = 0; shown < LONGEST && at < name.length(); shown++) {
            int c = name.codePointAt(at);
            at += Character.charCount(c);
            if (isUnprintable(c)) {
                text.append(String.format("\\u%04x", c));
            } else {
                text.append(quoted.indexOf(c) >= 0 ? "\\" : "").appendCodePoint(c);
            }
        }
        return at < name.length() ? text + "..." : text.toString();
    }

    /** These break a line, turn the text after them round, or cannot be encoded as UTF-8 or XML. */
    private static boolean isUnprintable(int c) {
        return Character.isISOControl(c)
                || (c >= 0x2028 && c <= 0x202e)
                || (c >= 0x2066 && c <= 0x2069)
                || Character.getType(c) == Character.SURROGATE
                || c == 0xfffe
                || c == 0xffff;
    }

    static String list(List<?> items) {
        return list(items, Object::toString);
    }

    /** Reads only the items that it shows. */
    static <T> String list(List<T> items, Function<? super T, String> label) {
        StringJoiner text = new StringJoiner(", ");
        for (int i = 0; i < Math.min(items.size(), LISTED); i++) {
            text.add(label.apply(items.get(i)));
        }
        return items.size() > LISTED ? text + " and " + (items.size() - LISTED) + " more" : text.toString();
    }
}
