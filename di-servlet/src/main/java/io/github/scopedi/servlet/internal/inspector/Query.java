package io.github.scopedi.servlet.internal.inspector;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import org.jspecify.annotations.Nullable;

/**
 * Reads the page's query parameters, and writes the links that carry them. The server's {@code getParameter} is not
 * used, because servers differ in their default charset, and some refuse a whole request for one malformed parameter.
 */
final class Query {
    static final String OVERVIEW = "?";

    /** The number of the chosen definition. Null if none is chosen, and -1 if the parameter is not a number. */
    final @Nullable Integer definition;

    /** The text to search for, or null. */
    final @Nullable String find;

    /** Which page of a long list to show, counted from 1. */
    final int page;

    Query(@Nullable String queryString) {
        String[] pairs = queryString == null ? new String[0] : queryString.split("&", -1);
        String chosen = parameter(pairs, "definition");
        this.definition = chosen == null ? null : number(chosen);
        this.find = parameter(pairs, "find");
        this.page = Math.max(1, number(parameter(pairs, "page")));
    }

    private static @Nullable String parameter(String[] pairs, String name) {
        for (String pair : pairs) {
            if (pair.startsWith(name + "=")) {
                return decoded(pair.substring(name.length() + 1)).strip();
            }
        }
        return null;
    }

    private static String decoded(String value) {
        try {
            return URLDecoder.decode(value, UTF_8);
        } catch (IllegalArgumentException malformed) {
            return value;
        }
    }

    private static int number(@Nullable String text) {
        return text != null && text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : -1;
    }

    static String linkTo(Definitions.Node node) {
        return "?definition=" + node.number;
    }

    static String linkToSearch(String text) {
        return "?find=" + URLEncoder.encode(text, UTF_8);
    }

    static String withPage(String link, int page) {
        return link + "&page=" + page;
    }
}
