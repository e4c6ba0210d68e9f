package io.github.scopedi.servlet.internal.inspector;

import io.github.scopedi.internal.errors.Names;
import java.util.List;
import java.util.Locale;

/** Builds HTML and SVG from templates. Every value is escaped, so no value can become markup. */
final class Markup {
    private static final int MOST_TEXTS = 10;

    private final StringBuilder out = new StringBuilder();

    /**
     * Wraps a name or label from the application or a client, for a {@code ?} between HTML tags. The text is shortened,
     * and its control characters are written as escapes. A {@code bdi} element keeps right-to-left letters from
     * reordering the surrounding text.
     */
    static Object text(String text) {
        return new Isolated(Names.visible(text));
    }

    private record Isolated(String text) {}

    /** Formats a count with separators for the thousands. */
    static String number(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** Appends a template, with each {@code ?} replaced by the next value. */
    Markup add(String template, Object... values) {
        int from = 0;
        for (Object value : values) {
            int hole = template.indexOf('?', from);
            out.append(template, from, hole);
            if (value instanceof Isolated isolated) {
                add("<bdi>?</bdi>", isolated.text());
            } else {
                escape(value.toString());
            }
            from = hole + 1;
        }
        out.append(template, from, template.length());
        return this;
    }

    /** Appends the first few of some texts, separated by commas, and counts the rest. */
    Markup addTexts(List<String> texts) {
        for (int i = 0; i < Math.min(texts.size(), MOST_TEXTS); i++) {
            add(i == 0 ? "?" : ", ?", text(texts.get(i)));
        }
        return texts.size() > MOST_TEXTS ? add(" and ? more", number(texts.size() - MOST_TEXTS)) : this;
    }

    private void escape(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                case '\'' -> out.append("&#39;");
                default -> out.append(c);
            }
        }
    }

    @Override
    public String toString() {
        return out.toString();
    }
}
