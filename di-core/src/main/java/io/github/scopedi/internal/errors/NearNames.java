package io.github.scopedi.internal.errors;

import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Offers the known names that are nearest to a wrong one. Among very many it compares only those that begin or end most
 * like it, so that a flood of wrong names does not read them all again and again. Immutable.
 */
public final class NearNames {
    private static final int ALL_COMPARED_UP_TO = 128;
    private static final int NEIGHBOURS = ALL_COMPARED_UP_TO / 4;
    private static final int SUGGESTED = 3;

    private final TreeMap<String, String> byBeginning = new TreeMap<>();
    private final TreeMap<String, String> byEnd = new TreeMap<>();

    public NearNames(Collection<String> known) {
        for (String name : known) {
            // The name itself follows, so that two which differ only in case both stay.
            byBeginning.put(lower(name) + '\0' + name, name);
            byEnd.put(backwards(name) + '\0' + name, name);
        }
    }

    /** Returns a sentence with a space before it, or nothing if no name is near. */
    String didYouMean(String wrong) {
        int best = Math.min(3, Math.max(1, wrong.length() / 3));
        SortedSet<String> nearest = new TreeSet<>();
        for (String name : candidatesFor(wrong)) {
            if (Math.abs(name.length() - wrong.length()) <= best) {
                int distance = distance(lower(wrong), lower(name));
                if (distance < best) {
                    best = distance;
                    nearest.clear();
                }
                if (distance == best) {
                    nearest.add(Names.quote(name));
                }
            }
        }
        return nearest.isEmpty()
                ? ""
                : " Did you mean "
                        + String.join(" or ", nearest.stream().limit(SUGGESTED).toList()) + "?";
    }

    private Collection<String> candidatesFor(String wrong) {
        if (byBeginning.size() <= ALL_COMPARED_UP_TO) {
            return byBeginning.values();
        }
        Set<String> found = new HashSet<>();
        addNeighbours(byBeginning, lower(wrong), found);
        addNeighbours(byEnd, backwards(wrong), found);
        return found;
    }

    private static void addNeighbours(NavigableMap<String, String> sorted, String place, Set<String> found) {
        for (Map<String, String> side :
                List.of(sorted.headMap(place, false).descendingMap(), sorted.tailMap(place, true))) {
            Iterator<String> outwards = side.values().iterator(); // a stream would count them all first
            for (int i = 0; i < NEIGHBOURS && outwards.hasNext(); i++) {
                found.add(outwards.next());
            }
        }
    }

    private static String lower(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    private static String backwards(String name) {
        return new StringBuilder(lower(name)).reverse().toString();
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
