package io.github.scopedi.jdbc.internal;

/**
 * Counts the statements of a handle or of a whole transaction by their {@link Impact}. The difference between a tally
 * and an earlier copy of it says what a rollback would undo, however many statements have run.
 */
final class Tally {
    private static final int IMPACTS = Impact.values().length;

    /** For each impact, the number of statements that had at least that impact. */
    private final int[] counts = new int[IMPACTS];

    @SuppressWarnings("EnumOrdinal")
    void add(Impact impact) {
        for (int i = impact.ordinal(); i >= 0; i--) {
            counts[i]++;
        }
    }

    @SuppressWarnings("EnumOrdinal")
    int atLeast(Impact impact) {
        return counts[impact.ordinal()];
    }

    Tally copy() {
        Tally copy = new Tally();
        copy.resetTo(this);
        return copy;
    }

    /** Subtracts the statements that {@code other} has counted since {@code earlierCopy} was copied from it. */
    void subtract(Tally other, Tally earlierCopy) {
        for (int i = 0; i < IMPACTS; i++) {
            counts[i] -= other.counts[i] - earlierCopy.counts[i];
        }
    }

    void resetTo(Tally earlier) {
        System.arraycopy(earlier.counts, 0, counts, 0, IMPACTS);
    }
}
