package io.github.scopedi.jdbc.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Splits SQL into words and punctuation, by the quoting rules of one database. A word is in upper case, a quoted name
 * keeps its opening quote, a literal becomes {@link #LITERAL}, and comments are dropped.
 */
final class SqlTokens {
    static final String LITERAL = "'";

    private final String sql;
    private final Dialect dialect;
    private final List<String> tokens = new ArrayList<>();
    private int position;

    private SqlTokens(String sql, Dialect dialect) {
        this.sql = sql;
        this.dialect = dialect;
    }

    static List<String> of(String sql, Dialect dialect) {
        SqlTokens scanner = new SqlTokens(sql, dialect);
        while (scanner.position < sql.length()) {
            if (!scanner.skipComment()) {
                scanner.readToken();
            }
        }
        return scanner.tokens;
    }

    static boolean isName(String token) {
        return !token.isEmpty() && (isWordStart(token.charAt(0)) || token.charAt(0) == '"');
    }

    private void readToken() {
        char first = sql.charAt(position);
        if (Character.isWhitespace(first) || Character.isSpaceChar(first) || first == '\uFEFF') {
            position++;
        } else if (first == '\'') {
            readLiteral(dialect == Dialect.MARIADB);
        } else if (first == '"' && dialect == Dialect.MARIADB) {
            readLiteral(true);
        } else if (first == '"' || (first == '`' && dialect != Dialect.POSTGRESQL)) {
            tokens.add('"' + readQuoted(false));
        } else if (dialect == Dialect.POSTGRESQL && (at("E'") || at("e'"))) {
            position++;
            readLiteral(true);
        } else if (isWordStart(first) || Character.isDigit(first)) {
            int start = position;
            position = endOfWord(start, true);
            tokens.add(sql.substring(start, position).toUpperCase(Locale.ROOT));
        } else if (first != '$' || !readDollarQuoted()) {
            tokens.add(String.valueOf(first));
            position++;
        }
    }

    private void readLiteral(boolean hasBackslashEscapes) {
        readQuoted(hasBackslashEscapes);
        tokens.add(LITERAL);
    }

    /** Moves past the closing quote, and returns the text between the quotes. */
    private String readQuoted(boolean hasBackslashEscapes) {
        char quote = sql.charAt(position);
        int start = ++position;
        while (position < sql.length()) {
            char next = sql.charAt(position++);
            boolean doubled = next == quote && position < sql.length() && sql.charAt(position) == quote;
            if (doubled || (next == '\\' && hasBackslashEscapes)) {
                position++;
            } else if (next == quote) {
                return sql.substring(start, position - 1);
            }
        }
        return "";
    }

    /** Reads a literal such as {@code $body$ ... $body$}. Returns false if the dollar sign does not start a literal. */
    private boolean readDollarQuoted() {
        int last = endOfWord(position + 1, false);
        if (dialect == Dialect.MARIADB || !sql.startsWith("$", last)) {
            return false;
        }
        String delimiter = sql.substring(position, last + 1);
        int closing = sql.indexOf(delimiter, last + 1);
        position = closing < 0 ? sql.length() : closing + delimiter.length();
        tokens.add(LITERAL);
        return true;
    }

    private int endOfWord(int start, boolean includesDollars) {
        int end = start;
        while (end < sql.length() && isWordPart(sql.charAt(end), includesDollars)) {
            end++;
        }
        return end;
    }

    private static boolean isWordStart(char c) {
        return Character.isLetter(c) || c == '_';
    }

    private static boolean isWordPart(char c, boolean includesDollars) {
        return isWordStart(c) || Character.isDigit(c) || (c == '$' && includesDollars);
    }

    private boolean skipComment() {
        if (startsLineComment()) {
            while (position < sql.length() && !endsLine(sql.charAt(position))) {
                position++;
            }
        } else if (dialect == Dialect.MARIADB && (at("/*!") || at("/*M!"))) {
            // MariaDB executes the text of such a comment, so only its opening and its version number are skipped.
            position = sql.indexOf('!', position) + 1;
            while (position < sql.length() && Character.isDigit(sql.charAt(position))) {
                position++;
            }
        } else if (at("/*")) {
            skipBlockComment();
        } else {
            return false;
        }
        return true;
    }

    private boolean startsLineComment() {
        if (dialect == Dialect.MARIADB) {
            // Without the space, "1--1" is a subtraction.
            return at("#") || (at("--") && (position + 2 == sql.length() || sql.charAt(position + 2) <= ' '));
        }
        return at("--") || (dialect == Dialect.H2 && at("//"));
    }

    private boolean endsLine(char c) {
        return c == '\n' || (c == '\r' && dialect != Dialect.MARIADB);
    }

    private void skipBlockComment() {
        boolean nests = dialect == Dialect.POSTGRESQL || dialect == Dialect.H2;
        position += 2;
        for (int depth = 1; depth > 0 && position < sql.length(); ) {
            int change = at("*/") ? -1 : nests && at("/*") ? 1 : 0;
            depth += change;
            position += change == 0 ? 1 : 2;
        }
    }

    private boolean at(String text) {
        return sql.startsWith(text, position);
    }
}
