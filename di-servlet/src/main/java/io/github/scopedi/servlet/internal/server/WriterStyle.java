package io.github.scopedi.servlet.internal.server;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How a server's writer differs from a plain {@code PrintWriter}. */
public final class WriterStyle {
    static final WriterStyle JDK = new WriterStyle(System.lineSeparator(), null, false);

    /** What {@code println} ends a line with. */
    public final String lineEnd;

    /** The locale of a {@code format} call that names none, or null if the writer follows the JDK's rules. */
    public final @Nullable Locale locale;

    /** Whether {@code format} writes its result in one piece, and so writes nothing if an argument is wrong. */
    public final boolean formatsInOnePiece;

    WriterStyle(String lineEnd, @Nullable Locale locale, boolean formatsInOnePiece) {
        this.lineEnd = lineEnd;
        this.locale = locale;
        this.formatsInOnePiece = formatsInOnePiece;
    }
}
