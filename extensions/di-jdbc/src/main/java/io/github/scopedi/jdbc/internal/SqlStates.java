package io.github.scopedi.jdbc.internal;

import static java.util.Objects.requireNonNullElse;

import io.github.scopedi.jdbc.CommitInDoubtException;
import io.github.scopedi.spi.CommittedWork;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLRecoverableException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** Says what a database's exception means for the transaction. */
public final class SqlStates {
    private static final String OUTCOME_UNKNOWN = "40003";
    private static final int MARIADB_RECORD_CHANGED = 1020;
    private static final int MARIADB_LOCK_TIME_OUT = 1205;
    private static final int H2_LOCK_TIME_OUT = 50200;

    private SqlStates() {}

    /** Implements {@link io.github.scopedi.jdbc.JdbcModule#canRetry}. */
    public static boolean canRetry(Throwable failure) {
        boolean conflict = false;
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Throwable link = failure; link != null && seen.add(link); link = link.getCause()) {
            if (link instanceof CommitInDoubtException) {
                return false;
            }
            conflict |= isConflict(link);
        }
        return conflict && !CommittedWork.isMarked(failure);
    }

    /** Returns whether the exception is a serialisation failure, a deadlock or a lock time-out. */
    static boolean isConflict(Throwable failure) {
        if (!(failure instanceof SQLException sql)) {
            return false;
        }
        int code = sql.getErrorCode();
        return switch (stateOf(sql)) {
            case "40001", "40P01", "55P03" -> true;
            case "HY000" -> code == MARIADB_RECORD_CHANGED || code == MARIADB_LOCK_TIME_OUT;
            case "HYT00" -> code == H2_LOCK_TIME_OUT;
            default -> false;
        };
    }

    /**
     * Returns whether the error concerns data, a constraint or syntax. Databases other than PostgreSQL then undo the
     * statement and nothing else. Every other error counts as fatal, because MariaDB may roll the whole transaction
     * back and report only a general SQL state.
     */
    static boolean endsOnlyTheStatement(Throwable failure) {
        String state = stateOf(failure);
        return state.startsWith("22") || state.startsWith("23") || state.startsWith("42");
    }

    /**
     * Returns the first error that may end the transaction, or else the given failure. H2 goes on with a batch after an
     * error, and chains the later errors to the first.
     */
    static Throwable mostSevereError(Throwable failure) {
        if (failure instanceof SQLException first) {
            for (SQLException error = first; error != null; error = error.getNextException()) {
                if (!endsOnlyTheStatement(error)) {
                    return error;
                }
            }
        }
        return failure;
    }

    /** Returns whether the connection or the transaction may be gone, whichever method has thrown. */
    static boolean endsTheTransaction(Throwable failure) {
        String state = stateOf(failure);
        return state.startsWith("08")
                || state.startsWith("40")
                || isConflict(failure)
                || failure instanceof SQLNonTransientConnectionException
                || failure instanceof SQLRecoverableException;
    }

    /** Returns whether the database has refused a commit, so that it is certain that the work is not stored. */
    static boolean isRefusedCommit(Throwable failure) {
        String state = stateOf(failure);
        return state.startsWith("23") || (state.startsWith("40") && !state.equals(OUTCOME_UNKNOWN));
    }

    /** Returns whether the SQL state itself says that the outcome of a commit is unknown. */
    static boolean isUnknownOutcome(Throwable failure) {
        String state = stateOf(failure);
        return state.isEmpty() || state.startsWith("08") || state.equals(OUTCOME_UNKNOWN);
    }

    private static String stateOf(Throwable failure) {
        return failure instanceof SQLException sql ? requireNonNullElse(sql.getSQLState(), "") : "";
    }
}
