package io.github.scopedi.servlet.internal.commit;

import java.nio.charset.Charset;

/**
 * Counts the bytes of one response, never too few, to tell when a write may make the engine send the head. Whoever writes
 * must take turns, as the engine asks of them too.
 */
final class Written {
    private static final long UNKNOWN = Long.MAX_VALUE;

    private long count;
    private long contentLength = UNKNOWN;
    private int largestHeldWrite;

    Written(int largestHeldWrite) {
        this.largestHeldWrite = largestHeldWrite;
    }

    /** Counts a write, and returns whether it may send the head. */
    boolean add(long bytes, int bufferSize) {
        count += bytes;
        return count >= bufferSize || count >= contentLength || bytes > largestHeldWrite;
    }

    /** Notes the declared length, and returns whether that may send the head. A negative one takes it back. */
    boolean declare(long length) {
        contentLength = length < 0 ? UNKNOWN : length;
        return count > 0 && count >= contentLength;
    }

    /** An engine holds any write that fits a buffer whose size the application has set. */
    void bufferWasSized() {
        largestHeldWrite = largestHeldWrite < 0 ? largestHeldWrite : Integer.MAX_VALUE;
    }

    /** Non-blocking output is not held back at all. */
    void holdNothing() {
        largestHeldWrite = -1;
    }

    void forgetBody() {
        count = 0;
    }

    /** Returns at least the number of bytes that text takes in an encoding. */
    static long sizeOf(CharSequence text, String encoding) {
        if (!"UTF-8".equalsIgnoreCase(encoding)) {
            return (long) Math.ceil((double) text.length() * mostBytesPerChar(encoding));
        }
        long size = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            size += c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
        }
        return size;
    }

    private static float mostBytesPerChar(String encoding) {
        try {
            return "ISO-8859-1".equalsIgnoreCase(encoding)
                    ? 1
                    : Charset.forName(encoding).newEncoder().maxBytesPerChar();
        } catch (IllegalArgumentException | UnsupportedOperationException e) {
            return Long.BYTES; // more than any that the JDK has
        }
    }
}
