package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.servlet.internal.server.ByteCounter;
import io.github.scopedi.servlet.internal.server.WriterStyle;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.CharBuffer;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The writer of a guarded response. This class does not use the state that it inherits from {@code PrintWriter}, so the
 * server's writer alone decides what a close means. Like any {@code PrintWriter}, this class reports a failure only
 * through {@link #checkError}.
 */
final class GuardedWriter extends PrintWriter {
    private final PrintWriter delegate;
    private final OutputGate gate;
    private final ByteCounter counter;
    private final WriterStyle style;

    GuardedWriter(PrintWriter delegate, OutputGate gate, ByteCounter counter, WriterStyle style) {
        super(Writer.nullWriter());
        this.delegate = delegate;
        this.gate = gate;
        this.counter = counter;
        this.style = style;
    }

    boolean wraps(PrintWriter writer) {
        return delegate == writer;
    }

    @Override
    public void write(int character) {
        synchronized (lock) {
            if (gate.admitsText(String.valueOf((char) character), false, counter)) {
                delegate.write(character);
            }
        }
    }

    @Override
    public void write(char[] text, int from, int length) {
        synchronized (lock) {
            if (gate.admitsText(CharBuffer.wrap(text, from, length), true, counter)) {
                delegate.write(text, from, length);
            }
        }
    }

    @Override
    public void write(String text, int from, int length) {
        synchronized (lock) {
            if (gate.admitsText(CharBuffer.wrap(text, from, from + length), false, counter)) {
                delegate.write(text, from, length);
            }
        }
    }

    /** The other {@code println} methods print their argument, and then call this method. */
    @Override
    public void println() {
        synchronized (lock) {
            if (gate.admitsText(style.lineEnd, false, counter)) {
                delegate.println();
            }
        }
    }

    // This writer formats the text itself for as long as the gate needs the text's size.

    @Override
    public PrintWriter format(String format, @Nullable Object... arguments) {
        if (gate.ignoresWrites()) {
            delegate.format(format, arguments);
            return this;
        }
        if (style.formatsInOnePiece) {
            return format(Locale.getDefault(Locale.Category.FORMAT), format, arguments);
        }
        return style.locale == null ? super.format(format, arguments) : format(style.locale, format, arguments);
    }

    @Override
    public PrintWriter format(@Nullable Locale locale, String format, @Nullable Object... arguments) {
        if (gate.ignoresWrites()) {
            delegate.format(locale, format, arguments);
        } else if (style.formatsInOnePiece) {
            write(String.format(locale, format, arguments));
        } else {
            super.format(locale == null ? style.locale : locale, format, arguments);
        }
        return this;
    }

    @Override
    public void flush() {
        if (gate.admitsFlush()) {
            delegate.flush();
            gate.hasFailed(delegate);
        }
    }

    @Override
    public void close() {
        if (gate.admitsClose()) {
            delegate.close();
        }
    }

    /** Counts as a flush, because {@code checkError} flushes the server's writer. */
    @Override
    public boolean checkError() {
        return !gate.admitsFlush() || gate.hasFailed(delegate);
    }
}
