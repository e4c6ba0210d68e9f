package io.github.scopedi.jdbc.internal;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What a string of SQL means for the transaction, as far as {@link SqlClassifier} can tell from its words.
 *
 * @param savepoint the name of the savepoint, if the command concerns one
 * @param impact what the SQL does for certain. A positive update count may show later that it has changed rows.
 * @param isCounted whether the SQL is one INSERT, UPDATE, DELETE or MERGE, whose update count tells whether it changed rows
 * @param keepsConnection whether the SQL leaves something in the session that the request may need later
 * @param commitsImplicitly whether the SQL is DDL, or anything else that MariaDB and H2 commit at once
 * @param setting whether the SQL makes a setting, and whether that setting can be made again
 */
record SqlText(
        String sql,
        Command command,
        @Nullable String savepoint,
        Impact impact,
        boolean isCounted,
        boolean keepsConnection,
        boolean commitsImplicitly,
        Setting setting) {

    /** SQL that must not reach the database as it is. */
    enum Command {
        NONE,
        CONTROLS_TRANSACTION,
        SETS_SAVEPOINT,
        ROLLS_BACK_TO_SAVEPOINT,
        RELEASES_SAVEPOINT,
        SAVEPOINT_AMONG_OTHER_SQL
    }

    enum Setting {
        NONE,
        /** The SQL is a {@code SET} and nothing else. */
        REPEATABLE,
        /** The SQL may have parameters, or do more than make the setting. */
        UNREPEATABLE
    }

    /** Stands for a query that the driver makes itself. */
    static final SqlText READ = new SqlText("", Command.NONE, null, Impact.READS, false, false, false, Setting.NONE);

    /** Stands for a change through an updatable result set. */
    static final SqlText CHANGE =
            new SqlText("", Command.NONE, null, Impact.CHANGES, false, false, false, Setting.NONE);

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
        return new SqlText(
                "",
                Command.NONE,
                null,
                impact.or(next.impact),
                isCounted || next.isCounted,
                keepsConnection || next.keepsConnection,
                commitsImplicitly || next.commitsImplicitly,
                setting == Setting.NONE && next.setting == Setting.NONE ? Setting.NONE : Setting.UNREPEATABLE);
    }

    boolean isWrite() {
        return isCounted || impact == Impact.CHANGES;
    }
}
