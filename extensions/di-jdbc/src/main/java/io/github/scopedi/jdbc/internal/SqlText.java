package io.github.scopedi.jdbc.internal;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What a string of SQL means for the transaction, as far as {@link SqlClassifier} can tell from its words.
 *
 * @param savepoint the name of the savepoint, or null if the SQL is not a savepoint command
 * @param impact what the SQL does for certain. A positive update count may show later that it has changed rows.
 * @param setting whether the SQL changes a setting, and whether the SQL can run again to restore that setting
 */
record SqlText(
        String sql, Command command, @Nullable String savepoint, Impact impact, Set<Trait> traits, Setting setting) {

    /** SQL that must not reach the database as it is. */
    enum Command {
        NONE,
        CONTROLS_TRANSACTION,
        SETS_SAVEPOINT,
        ROLLS_BACK_TO_SAVEPOINT,
        RELEASES_SAVEPOINT,
        SAVEPOINT_AMONG_OTHER_SQL
    }

    enum Trait {
        /** The SQL is one INSERT, UPDATE, DELETE or MERGE, whose update count tells whether it changed rows. */
        COUNTED,
        /** The SQL leaves something in the session that the request may need later. */
        KEEPS_CONNECTION,
        /** The SQL is DDL, or anything else that MariaDB and H2 commit at once. */
        COMMITS_IMPLICITLY,
        CALLS_PROCEDURE,
        /** The SQL is a batch of more than one statement, so one error may hide another. */
        LONG_BATCH,
        /** The SQL takes an advisory lock that belongs to the session. */
        TAKES_NAMED_LOCK,
        RELEASES_NAMED_LOCK,
        /** The SQL takes a table lock that belongs to the session. */
        TAKES_TABLE_LOCK,
        /** The SQL is a {@code PREPARE}, which no rollback undoes. */
        PREPARES_STATEMENT,
        LOCKS_UNTIL_COMMIT,
        SETS_UNTIL_COMMIT,
        /** The SQL may leave a value in the session, such as the last generated key. */
        GENERATES_VALUE,
        READS_GENERATED_VALUE
    }

    enum Setting {
        NONE,
        /** The SQL is a {@code SET} and nothing else. */
        REPEATABLE,
        /** The SQL may have parameters, or do more than change the setting. */
        UNREPEATABLE
    }

    /** Stands for a query that the driver runs itself. */
    static final SqlText READ = new SqlText("", Command.NONE, null, Impact.READS, Set.of(), Setting.NONE);

    /** Stands for a write that the driver runs itself, for example for an updatable result set. */
    static final SqlText CHANGE = new SqlText("", Command.NONE, null, Impact.CHANGES, Set.of(), Setting.NONE);

    private static final int MAX_CACHED = 1000;
    private static final int MAX_CACHED_LENGTH = 4000;
    private static final Map<Dialect, Map<String, SqlText>> CACHES = new EnumMap<>(Dialect.class);

    static {
        for (Dialect dialect : Dialect.values()) {
            CACHES.put(dialect, new ConcurrentHashMap<>());
        }
    }

    @SuppressWarnings("NullAway") // every dialect has a cache
    static SqlText of(String sql, Dialect dialect) {
        Map<String, SqlText> cache = CACHES.get(dialect);
        SqlText text = cache.get(sql);
        if (text == null) {
            text = SqlClassifier.classify(sql, dialect);
            if (cache.size() >= MAX_CACHED) {
                cache.clear();
            }
            if (sql.length() <= MAX_CACHED_LENGTH) {
                cache.put(sql, text);
            }
        }
        return text;
    }

    /** Returns the meaning of a batch that runs this SQL and then {@code next}. */
    SqlText inBatchWith(SqlText next) {
        Set<Trait> both = EnumSet.of(Trait.LONG_BATCH);
        both.addAll(traits);
        both.addAll(next.traits);
        return new SqlText(
                "",
                Command.NONE,
                null,
                impact.or(next.impact),
                both,
                setting == Setting.NONE && next.setting == Setting.NONE ? Setting.NONE : Setting.UNREPEATABLE);
    }

    boolean has(Trait trait) {
        return traits.contains(trait);
    }

    boolean isWrite() {
        return has(Trait.COUNTED) || impact == Impact.CHANGES;
    }
}
