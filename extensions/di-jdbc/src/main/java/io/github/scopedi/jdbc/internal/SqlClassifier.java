package io.github.scopedi.jdbc.internal;

import io.github.scopedi.jdbc.internal.SqlText.Command;
import io.github.scopedi.jdbc.internal.SqlText.Setting;
import io.github.scopedi.jdbc.internal.SqlText.Trait;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out the {@link SqlText} of a string from the first words of each statement, and from a few phrases inside. This
 * class is not a full parser. Where the words leave a doubt, it prefers failing a request to losing a write.
 */
final class SqlClassifier {
    private static final Set<String> COUNTED = words("INSERT UPDATE DELETE MERGE REPLACE");
    private static final Set<String> DDL = words("CREATE ALTER DROP TRUNCATE RENAME GRANT REVOKE COMMENT");
    private static final Set<String> QUERIES =
            words("SELECT WITH VALUES TABLE SHOW EXPLAIN DESCRIBE DESC HELP FETCH MOVE CLOSE DECLARE DEALLOCATE");
    private static final Set<String> SETTINGS = words("SET USE RESET");
    private static final Set<String> COMPOUND_STARTS = words("IF WHILE LOOP REPEAT FOR CASE");
    private static final Set<String> BEFORE_NESTED_STATEMENT = words("; BEGIN ATOMIC THEN ELSE DO LOOP REPEAT");
    private static final Set<String> AFTER_BEGIN_OF_TRANSACTION = words("; * WORK TRANSACTION TRAN ISOLATION READ");
    private static final Set<String> SESSION_LOCKS =
            words("GET_LOCK PG_ADVISORY_LOCK PG_ADVISORY_LOCK_SHARED PG_TRY_ADVISORY_LOCK PG_TRY_ADVISORY_LOCK_SHARED");

    private static final Set<String> SESSION_UNLOCKS =
            words("RELEASE_LOCK RELEASE_ALL_LOCKS PG_ADVISORY_UNLOCK PG_ADVISORY_UNLOCK_SHARED PG_ADVISORY_UNLOCK_ALL");
    private static final Set<String> GENERATED_VALUES = words("LAST_INSERT_ID LASTVAL CURRVAL FOUND_ROWS");
    private static final Set<String> MAINTENANCE = words("OPTIMIZE REPAIR CHECK FLUSH RUNSCRIPT");

    /** The words after {@code SET} for which H2 does not commit. Any other {@code SET} commits. */
    private static final Set<String> TRANSACTIONAL_SETTINGS_OF_H2 = words("""
            @ SCHEMA SCHEMA_SEARCH_PATH CATALOG TIME LOCK_TIMEOUT QUERY_TIMEOUT LAZY_QUERY_EXECUTION NON_KEYWORDS
            THROTTLE TRACE_LEVEL_FILE TRACE_LEVEL_SYSTEM_OUT
            """);

    /**
     * The keywords, types and built-in functions that may precede a parenthesis, and change no rows. Any other function
     * may change rows.
     */
    private static final Set<String> HARMLESS_CALLS = words("""
            SELECT FROM JOIN WHERE AND OR NOT IN ON USING AS BY HAVING EXISTS ANY ALL SOME DISTINCT UNION INTERSECT
            EXCEPT CASE WHEN THEN ELSE BETWEEN LIKE ILIKE LIMIT OFFSET VALUES ROW ARRAY TABLE LATERAL MATERIALIZED OVER
            FILTER GROUP ROLLUP CUBE SETS PARTITION INDEX EXPLAIN CALL DO CAST CONVERT CHAR VARCHAR VARYING NUMERIC
            DECIMAL TIMESTAMP TIME COUNT SUM MIN MAX AVG EVERY BOOL_AND BOOL_OR STRING_AGG ARRAY_AGG LISTAGG
            GROUP_CONCAT STDDEV VARIANCE ROW_NUMBER RANK DENSE_RANK LAG LEAD FIRST_VALUE LAST_VALUE NTILE COALESCE
            NULLIF IFNULL NVL IF GREATEST LEAST LOWER UPPER LENGTH CHAR_LENGTH CHARACTER_LENGTH TRIM LTRIM RTRIM LPAD
            RPAD LEFT RIGHT CONCAT CONCAT_WS SUBSTRING SUBSTR REPLACE POSITION LOCATE INSTR FORMAT MD5 ABS MOD ROUND
            TRUNC FLOOR CEIL CEILING POWER SQRT RAND RANDOM NOW CURRENT_TIMESTAMP LOCALTIMESTAMP EXTRACT DATE YEAR MONTH
            DAY HOUR DATE_TRUNC DATE_PART DATE_FORMAT DATE_ADD DATE_SUB DATEADD DATEDIFF TO_CHAR TO_DATE TO_TIMESTAMP
            UNNEST GENERATE_SERIES SYSTEM_RANGE NEXTVAL CURRVAL LAST_INSERT_ID CURRENT_SETTING CURRENT_SCHEMA DATABASE
            VERSION JSON_OBJECT JSON_ARRAY JSON_VALUE JSON_EXTRACT JSON_AGG JSONB_AGG JSON_BUILD_OBJECT
            JSONB_BUILD_OBJECT TO_JSON TO_JSONB TO_TSVECTOR TO_TSQUERY PG_SLEEP SLEEP
            """);

    private final String sql;
    private final Dialect dialect;
    private final List<String> tokens;
    private final Set<Trait> traits = EnumSet.noneOf(Trait.class);

    private Command command = Command.NONE;
    private @Nullable String savepoint;
    private Impact impact = Impact.READS;
    private Setting setting = Setting.NONE;

    private SqlClassifier(String sql, Dialect dialect) {
        this.sql = sql;
        this.dialect = dialect;
        this.tokens = SqlTokens.of(sql, dialect);
    }

    static SqlText classify(String sql, Dialect dialect) {
        return new SqlClassifier(sql, dialect).classify();
    }

    private SqlText classify() {
        int statements = 0;
        for (int start = 0; start < tokens.size(); start++) {
            // Before its first word, a statement may have parentheses or the "{? =" of a JDBC escape.
            if (SqlTokens.isName(token(start))) {
                statements++;
                start = readStatement(start);
            }
        }
        if (statements > 1) {
            // The driver reports only the first update count, and the statements cannot be handled one by one.
            impact = traits.remove(Trait.COUNTED) ? Impact.CHANGES : impact;
            setting = setting == Setting.NONE ? setting : Setting.UNREPEATABLE;
            command = savepoint != null && command != Command.CONTROLS_TRANSACTION
                    ? Command.SAVEPOINT_AMONG_OTHER_SQL
                    : command;
        }
        return new SqlText(sql, command, savepoint, impact, traits, setting);
    }

    /** Reads the statement that starts at this token, and returns the index of its end. */
    private int readStatement(int start) {
        String first = token(start);
        if (startsCompoundStatement(start)) {
            return readCompoundStatement(start);
        }
        if (DDL.contains(first)) {
            return readDefinition(start);
        }
        int end = start;
        while (!token(end).equals(";")) {
            end++;
        }
        if (controlsTransaction(start, end)) {
            command = Command.CONTROLS_TRANSACTION;
        } else if (first.equals("SAVEPOINT") || first.equals("RELEASE") || first.equals("ROLLBACK")) {
            readSavepointCommand(first, end);
        } else {
            readFirstWords(start);
            readPhrases(start, end);
            readGeneratedValues(start, end);
            addIf(commitsAlthoughNoDdl(start), Trait.COMMITS_IMPLICITLY);
        }
        return end;
    }

    private boolean controlsTransaction(int start, int end) {
        return switch (token(start)) {
            case "COMMIT", "BEGIN", "ABORT", "XA" -> true;
            case "END" -> dialect == Dialect.POSTGRESQL;
            case "ROLLBACK" -> !isRollbackToSavepoint(start);
            case "START", "PREPARE" -> Set.of("TRANSACTION", "COMMIT").contains(token(start + 1));
            case "SET" -> setsAutoCommit(start, end);
            default -> false;
        };
    }

    private boolean isRollbackToSavepoint(int start) {
        return token(start + 1).equals("TO")
                || (!token(start + 1).equals(";") && token(start + 2).equals("TO"));
    }

    private boolean setsAutoCommit(int start, int end) {
        for (int i = start + 1; i < end; i++) {
            boolean isUserVariable = token(i - 1).equals("@") && !token(i - 2).equals("@");
            boolean isAssigned =
                    i == start + 1 || token(i + 1).equals("=") || token(i + 1).equals(":");
            if (token(i).equals("AUTOCOMMIT") && isAssigned && !isUserVariable) {
                return true;
            }
        }
        return false;
    }

    private void readSavepointCommand(String first, int end) {
        String name = token(end - 1);
        savepoint = (name.startsWith("\"") ? name.substring(1) : name).toUpperCase(Locale.ROOT);
        if (command != Command.CONTROLS_TRANSACTION) {
            command = switch (first) {
                case "SAVEPOINT" -> Command.SETS_SAVEPOINT;
                case "RELEASE" -> Command.RELEASES_SAVEPOINT;
                default -> Command.ROLLS_BACK_TO_SAVEPOINT;
            };
        }
    }

    private void readFirstWords(int start) {
        String first = token(start);
        if (COUNTED.contains(first)) {
            traits.add(Trait.COUNTED);
            raiseTo(Impact.MAY_CHANGE); // a trigger may write although no row matches
        } else if (SETTINGS.contains(first)) {
            traits.add(Trait.KEEPS_CONNECTION);
            addIf(token(start + 1).equals("LOCAL") && dialect == Dialect.POSTGRESQL, Trait.SETS_UNTIL_COMMIT);
            if (!token(start + 1).equals("TRANSACTION")) {
                noteSetting(Setting.REPEATABLE);
            }
        } else if (first.equals("LOCK") || first.equals("UNLOCK")) {
            if (dialect.isFullyTransactional()) {
                traits.add(Trait.LOCKS_UNTIL_COMMIT);
            } else {
                // The table locks of MariaDB belong to the session, and taking them commits.
                traits.addAll(Set.of(Trait.KEEPS_CONNECTION, Trait.TAKES_TABLE_LOCK, Trait.COMMITS_IMPLICITLY));
            }
            raiseTo(Impact.HOLDS);
        } else if (first.equals("LISTEN") || first.equals("PREPARE")) {
            traits.add(Trait.KEEPS_CONNECTION);
            addIf(first.equals("PREPARE"), Trait.PREPARES_STATEMENT);
            raiseTo(Impact.HOLDS);
        } else if (!QUERIES.contains(first) && !evaluatesAnExpression(first)) {
            raiseTo(Impact.CHANGES);
            addIf(first.equals("CALL") || first.equals("EXECUTE"), Trait.CALLS_PROCEDURE);
            // The body of a DO block is a literal, so its words are not among the tokens.
            if (first.equals("DO") && sql.toUpperCase(Locale.ROOT).contains("SET_CONFIG")) {
                noteSetting(Setting.UNREPEATABLE);
            }
        }
    }

    private boolean commitsAlthoughNoDdl(int start) {
        String next = token(start + 1);
        return switch (token(start)) {
            case "SET" -> dialect == Dialect.H2 && !TRANSACTIONAL_SETTINGS_OF_H2.contains(next);
            case "ANALYZE" -> !QUERIES.contains(next) || next.equals("TABLE"); // MariaDB's ANALYZE SELECT only explains
            default -> MAINTENANCE.contains(token(start));
        };
    }

    private boolean evaluatesAnExpression(String first) {
        return (first.equals("CALL") && dialect == Dialect.H2) || (first.equals("DO") && dialect == Dialect.MARIADB);
    }

    /** Looks for the writes, locks and settings that a statement may have inside. */
    private void readPhrases(int start, int end) {
        for (int i = start + 1; i < end; i++) {
            String word = token(i);
            String next = token(i + 1);
            if (startsNestedWrite(i)) {
                raiseTo(Impact.CHANGES);
            } else if ((word.equals("FOR")
                            && Set.of("UPDATE", "SHARE", "NO", "KEY").contains(next))
                    || (word.equals("LOCK") && next.equals("IN"))) {
                traits.add(Trait.LOCKS_UNTIL_COMMIT);
                raiseTo(Impact.HOLDS);
            } else if (word.equals("INTO") && QUERIES.contains(token(start))) {
                // SELECT INTO fills a variable on MariaDB, and creates a table on PostgreSQL.
                addIf(next.equals("@") || isTemporary(next) || isTemporary(token(i + 2)), Trait.KEEPS_CONNECTION);
                raiseTo(dialect == Dialect.POSTGRESQL ? Impact.CHANGES : Impact.READS);
            } else if (mayAssignVariable(start, i) || (word.equals("WITH") && next.equals("HOLD"))) {
                traits.add(Trait.KEEPS_CONNECTION);
            } else if (next.equals("(") && SqlTokens.isName(word)) {
                readCall(i);
            }
        }
    }

    /** Recognises {@code @name := value}, and a variable that a procedure may fill as an OUT parameter. */
    private boolean mayAssignVariable(int start, int index) {
        return token(index).equals("@")
                && ((token(index + 2).equals(":") && token(index + 3).equals("="))
                        || (token(start).equals("CALL") && dialect == Dialect.MARIADB));
    }

    /** Looks for the values that a session remembers from one statement to the next. */
    private void readGeneratedValues(int start, int end) {
        boolean generates = false;
        boolean reads = false;
        for (int i = start + 1; i < end; i++) {
            String word = token(i);
            boolean isCall = token(i + 1).equals("(");
            boolean isOfSequence = token(i + 1).equals("VALUE") && token(i + 2).equals("FOR");
            generates |= word.equals("SQL_CALC_FOUND_ROWS")
                    || (isOfSequence && word.equals("NEXT"))
                    || (isCall && word.equals("NEXTVAL"))
                    || (isCall && word.equals("LAST_INSERT_ID") && !token(i + 2).equals(")"));
            reads |= isOfSequence
                    || (isCall && GENERATED_VALUES.contains(word))
                    || (token(i - 1).equals("@") && token(i - 2).equals("@") && isLastKeyVariable(word));
        }
        boolean mayInsert = impact.isAtLeast(Impact.MAY_CHANGE)
                && !token(start).equals("UPDATE")
                && !token(start).equals("DELETE");
        addIf(reads && !generates && !traits.contains(Trait.GENERATES_VALUE), Trait.READS_GENERATED_VALUE);
        addIf(generates || mayInsert, Trait.GENERATES_VALUE);
    }

    private static boolean isLastKeyVariable(String name) {
        return name.equals("IDENTITY") || name.equals("LAST_INSERT_ID");
    }

    private boolean startsNestedWrite(int index) {
        return switch (token(index)) {
            case "INSERT", "MERGE", "REPLACE" -> token(index + 1).equals("INTO");
            case "DELETE" -> token(index + 1).equals("FROM");
            case "UPDATE" -> Set.of("(", ")", "ANALYZE").contains(token(index - 1));
            default -> false;
        };
    }

    private void readCall(int index) {
        String name = token(index);
        if (name.equals("SET_CONFIG")) {
            // The last argument says whether the setting is local. A parameter may be true.
            addIf(!token(closingParenthesis(index + 1) - 1).equals("FALSE"), Trait.SETS_UNTIL_COMMIT);
            noteSetting(Setting.UNREPEATABLE);
        } else if (SESSION_LOCKS.contains(name)) {
            noteNamedLock();
        } else if (SESSION_UNLOCKS.contains(name)) {
            traits.add(Trait.RELEASES_NAMED_LOCK);
            raiseTo(Impact.HOLDS); // on PostgreSQL the transaction takes the lock over
        } else if (name.contains("ADVISORY_XACT_LOCK")) {
            traits.add(Trait.LOCKS_UNTIL_COMMIT);
            raiseTo(Impact.HOLDS);
        } else if (!HARMLESS_CALLS.contains(name)
                && !Set.of("AS", "WITH", "RECURSIVE", ")").contains(token(index - 1))) {
            raiseTo(Impact.MAY_CHANGE);
        }
    }

    private int closingParenthesis(int opening) {
        int index = opening;
        for (int depth = 1; depth > 0 && index < tokens.size(); ) {
            index++;
            depth += token(index).equals("(") ? 1 : token(index).equals(")") ? -1 : 0;
        }
        return index;
    }

    /**
     * Reads DDL. The body of a routine is only stored, and not run, so the semicolons and any COMMIT in the body are
     * ignored.
     */
    private int readDefinition(int start) {
        boolean temporary = false;
        int depth = 0;
        int end = start;
        for (; end < tokens.size() && (depth > 0 || !token(end).equals(";")); end++) {
            temporary |= end <= start + 4
                    && isTemporary(token(end))
                    && (!token(end - 1).equals("TABLE") || token(end).equals("PG_TEMP"));
            if (opensBody(end, depth)) {
                depth++;
            } else if (depth > 0 && token(end).equals("END") && !COMPOUND_STARTS.contains(token(end + 1))) {
                depth--;
            } else if (depth > 0 && token(end).equals("END") && token(end + 1).equals("CASE")) {
                depth--;
                end++;
            }
        }
        // H2 also commits for a temporary table, unless the table is declared TRANSACTIONAL.
        boolean staysInTransaction = temporary
                && (dialect != Dialect.H2
                        || tokens.subList(start, Math.min(end, tokens.size())).contains("TRANSACTIONAL"));
        addIf(temporary, Trait.KEEPS_CONNECTION);
        addIf(!staysInTransaction, Trait.COMMITS_IMPLICITLY);
        raiseTo(Impact.CHANGES);
        return end;
    }

    private boolean opensBody(int index, int depth) {
        if (token(index).equals("BEGIN")) {
            return dialect != Dialect.POSTGRESQL || token(index + 1).equals("ATOMIC");
        }
        return depth > 0 && token(index).equals("CASE");
    }

    private boolean startsCompoundStatement(int start) {
        if (dialect == Dialect.POSTGRESQL || dialect == Dialect.H2) {
            return false;
        }
        return token(start).equals("BEGIN")
                ? !AFTER_BEGIN_OF_TRANSACTION.contains(token(start + 1))
                : COMPOUND_STARTS.contains(token(start)) || token(start).equals("DECLARE");
    }

    /** Reads a script such as MariaDB's {@code BEGIN NOT ATOMIC ... END}, which takes up the rest of the string. */
    private int readCompoundStatement(int start) {
        for (int i = start + 1; i < tokens.size(); i++) {
            if (BEFORE_NESTED_STATEMENT.contains(token(i - 1))) {
                addIf(token(i).equals("SET") && token(i + 1).equals("@"), Trait.KEEPS_CONNECTION);
                addIf(token(i).equals("CALL"), Trait.CALLS_PROCEDURE);
                if (!token(i).equals("BEGIN") && controlsTransaction(i, Math.min(i + 5, tokens.size()))) {
                    command = Command.CONTROLS_TRANSACTION;
                }
            }
            addIf(isTemporary(token(i)), Trait.KEEPS_CONNECTION);
            if (SESSION_LOCKS.contains(token(i))) {
                noteNamedLock();
            }
        }
        traits.add(Trait.GENERATES_VALUE);
        raiseTo(Impact.CHANGES);
        return tokens.size();
    }

    private void addIf(boolean applies, Trait trait) {
        if (applies) {
            traits.add(trait);
        }
    }

    private void noteNamedLock() {
        traits.add(Trait.KEEPS_CONNECTION);
        traits.add(Trait.TAKES_NAMED_LOCK);
    }

    private void noteSetting(Setting kind) {
        traits.add(Trait.KEEPS_CONNECTION);
        setting = setting == Setting.NONE ? kind : Setting.UNREPEATABLE;
        raiseTo(dialect.isFullyTransactional() ? Impact.HOLDS : Impact.READS);
    }

    private void raiseTo(Impact least) {
        impact = impact.or(least);
    }

    private static boolean isTemporary(String word) {
        return word.equals("TEMP") || word.equals("TEMPORARY") || word.equals("PG_TEMP");
    }

    /** Returns the token at an index, or a semicolon if the index is beyond either end of the SQL. */
    private String token(int index) {
        return index >= 0 && index < tokens.size() ? tokens.get(index) : ";";
    }

    private static Set<String> words(String text) {
        return Set.of(text.strip().split("\\s+"));
    }
}
