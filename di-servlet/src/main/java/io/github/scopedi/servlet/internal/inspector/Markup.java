package io.github.scopedi.servlet.internal.inspector;

/** Builds HTML and SVG from templates. Every value is escaped, so no value can become markup. */
final class Markup {
    private final StringBuilder out = new StringBuilder();

    /** Appends a template, with each {@code ?} replaced by the next value. */
    Markup add(String template, Object... values) {
        int from = 0;
        for (Object value : values) {
            int hole = template.indexOf('?', from);
            out.append(template, from, hole);
            escape(value.toString());
            from = hole + 1;
        }
        out.append(template, from, template.length());
        return this;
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
                default -> out.append(Character.isISOControl(c) ? ' ' : c);
            }
        }
    }

    @Override
    public String toString() {
        return out.toString();
    }
}
