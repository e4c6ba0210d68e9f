package io.github.scopedi.servlet.internal.commit;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.CharBuffer;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The writer of a {@link GuardedResponse}. Like any {@code PrintWriter}, it tells of a failure only when asked. */
final class GuardedWriter extends PrintWriter {
    private final PrintWriter own;
    private final GuardedResponse response;
    private final @Nullable Locale locale;

    /** Takes the locale that the engine's writer formats in, if that is not the JVM's. */
    GuardedWriter(PrintWriter own, GuardedResponse response, @Nullable Locale locale) {
        super(new Writer() {
            @Override
            public void write(char[] text, int from, int length) {
                if (response.admits(CharBuffer.wrap(text, from, length))) {
                    own.write(text, from, length);
                }
            }

            @Override
            public void write(String text, int from, int length) {
                if (response.admits(CharBuffer.wrap(text, from, from + length))) {
                    own.write(text, from, length);
                }
            }

            @Override
            public void flush() {
                if (response.admitsHead()) {
                    own.flush();
                    response.hasFailed(own);
                }
            }

            @Override
            public void close() {
                if (response.admitsHead()) {
                    own.close();
                }
            }
        });
        this.own = own;
        this.response = response;
        this.locale = locale;
    }

    boolean wraps(PrintWriter writer) {
        return own == writer;
    }

    @Override
    public PrintWriter format(String format, @Nullable Object... arguments) {
        return locale == null ? super.format(format, arguments) : format(locale, format, arguments);
    }

    /** An engine's writer flushes as it is asked. */
    @Override
    public boolean checkError() {
        return !response.admitsHead() || response.hasFailed(own);
    }
}
