package io.github.scopedi.internal.errors;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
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
 * Suggests the known names that are closest to a misspelt name. If there are many known names, only those with the most
 * similar prefix or suffix are compared, so that a flood of wrong names does not cause a full scan each. This class is
 * immutable.
 */
public final class NearNames {
    private static final int ALL_COMPARED_UP_TO = 128;
    private static final int NEIGHBOURS = ALL_COMPARED_UP_TO / 4;
    private static final int MAX_SUGGESTIONS = 3;

    private final TreeMap<String, String> byPrefix = new TreeMap<>();
    private final TreeMap<String, String> bySuffix = new TreeMap<>();

    public NearNames(Collection<String> known) {
        for (String name : known) {
            // The key ends with the original name, so that two names that differ only in case are both kept.
            byPrefix.put(lower(name) + '\0' + name, name);
            bySuffix.put(backwards(name) + '\0' + name, name);
        }
    }

    /** Returns a suggestion with a leading space, or an empty string if no known name is close. */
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
                        + String.join(
                                " or ", nearest.stream().limit(MAX_SUGGESTIONS).toList()) + "?";
    }

    /**
     * Returns the closest known name, even if no name is similar. A missing or extra letter counts half as much as a
     * wrong letter.
     */
    public String nearest(String wrong) {
        return Collections.min(
                candidatesFor(wrong),
                Comparator.comparingInt(
                        name -> 2 * distance(lower(wrong), lower(name)) - Math.abs(name.length() - wrong.length())));
    }

    Collection<String> candidatesFor(String wrong) {
        if (byPrefix.size() <= ALL_COMPARED_UP_TO) {
            return byPrefix.values();
        }
        Set<String> found = new HashSet<>();
        addNeighbours(byPrefix, lower(wrong), found);
        addNeighbours(bySuffix, backwards(wrong), found);
        return found;
    }

    private static void addNeighbours(NavigableMap<String, String> sorted, String place, Set<String> found) {
        for (Map<String, String> side :
                List.of(sorted.headMap(place, false).descendingMap(), sorted.tailMap(place, true))) {
            // An iterator is used because a stream would first count all entries of the sub-map.
            Iterator<String> outwards = side.values().iterator();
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

    /** Returns the edit distance: the number of letters to insert, delete, replace or swap with a neighbour. */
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
