package io.github.scopedi.internal.errors;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeSet;

/** Shows names, which may come from outside, in messages and logs. */
public final class Names {
    private static final int LONGEST = 200;
    private static final int LISTED = 20;
    private static final int SUGGESTED = 3;

    private Names() {}

    public static String quote(String name) {
        return '"' + escape(name) + '"';
    }

    /** Returns the name on one line and of bounded length, so that it cannot pass for a message of its own. */
    public static String escape(String name) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < Math.min(name.length(), LONGEST); i++) {
            char c = name.charAt(i);
            if (c == '"' || c == '\\') {
                text.append('\\').append(c);
            } else if (Character.isISOControl(c) || c == 0x2028 || c == 0x2029) {
                text.append(String.format("\\u%04x", (int) c));
            } else {
                text.append(c);
            }
        }
        return name.length() > LONGEST ? text + "..." : text.toString();
    }

    static String list(List<?> items) {
        StringJoiner text = new StringJoiner(", ");
        items.stream().limit(LISTED).forEach(item -> text.add(item.toString()));
        return items.size() > LISTED ? text + " and " + (items.size() - LISTED) + " more" : text.toString();
    }

    /** Returns a sentence that offers the known names nearest to a wrong one, or nothing if none is near. */
    static String didYouMean(String wrong, Collection<String> known) {
        int best = Math.min(3, Math.max(1, wrong.length() / 3));
        String asked = wrong.toLowerCase(Locale.ROOT);
        SortedSet<String> nearest = new TreeSet<>();
        for (String name : known) {
            if (Math.abs(name.length() - wrong.length()) <= best) {
                int distance = distance(asked, name.toLowerCase(Locale.ROOT));
                if (distance < best) {
                    best = distance;
                    nearest.clear();
                }
                if (distance == best) {
                    nearest.add(quote(name));
                }
            }
        }
        return nearest.isEmpty()
                ? ""
                : " Did you mean "
                        + String.join(" or ", nearest.stream().limit(SUGGESTED).toList()) + "?";
    }

    /** Counts the letters to add, drop, change or swap with a neighbour. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
