package io.github.scopedi.servlet.internal.server;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;

/**
 * Counts the bytes that text takes in a charset. A counter belongs to one writer, because the size of a character can
 * depend on the characters before it. The first half of a surrogate pair counts for the whole pair.
 */
@FunctionalInterface
public interface ByteCounter {
    /** Returns the size of the writer's next piece of text. */
    long count(CharSequence text);

    /** Returns a new counter for a charset, under any of the charset's names. */
    static ByteCounter of(String charsetName) {
        try {
            Charset charset = Charset.forName(charsetName);
            if (charset.equals(StandardCharsets.ISO_8859_1)) {
                return text -> Character.codePointCount(text, 0, text.length()); // a pair becomes one question mark
            }
            return charset.equals(StandardCharsets.UTF_8) ? new Utf8() : new Encoding(charset);
        } catch (IllegalArgumentException | UnsupportedOperationException unknownCharset) {
            return text -> (long) text.length() * Long.BYTES; // more than any charset of the JDK needs
        }
    }

    /** Counts UTF-8 without encoding the text. */
    final class Utf8 implements ByteCounter {
        private char previous;

        private Utf8() {}

        @Override
        public long count(CharSequence text) {
            long size = 0;
            for (int i = 0; i < text.length(); i++) {
                char next = text.charAt(i);
                if (!Character.isSurrogatePair(previous, next)) {
                    size += next < 0x80 ? 1 : next < 0x800 ? 2 : Character.isHighSurrogate(next) ? 4 : 3;
                }
                previous = next;
            }
            return size;
        }
    }

    /** Encodes the text, and throws the bytes away. */
    final class Encoding implements ByteCounter {
        private static final int LARGEST_PAIR = 4;

        private final CharsetEncoder encoder;
        private final ByteBuffer scratch = ByteBuffer.allocate(256);

        /** The first half of a surrogate pair that ended the previous piece, or an empty string. */
        private String halfPair = "";

        private Encoding(Charset charset) {
            encoder = charset.newEncoder()
                    .onMalformedInput(CodingErrorAction.REPLACE)
                    .onUnmappableCharacter(CodingErrorAction.REPLACE);
        }

        @Override
        public long count(CharSequence text) {
            CharBuffer rest = CharBuffer.wrap(halfPair.isEmpty() ? text : halfPair + text);
            long size = halfPair.isEmpty() ? 0 : -LARGEST_PAIR;
            boolean more = true;
            while (more) {
                more = encoder.encode(rest, scratch.clear(), false).isOverflow();
                size += scratch.position();
            }
            halfPair = rest.toString();
            return halfPair.isEmpty() ? size : size + LARGEST_PAIR;
        }
    }
}
