package io.github.scopedi.example;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpField;
import tools.jackson.core.JacksonException;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.databind.JsonNode;

/** The JSON object in a request's body. Each fault of the body becomes a {@link Problem} that names the fault. */
final class JsonBody {
    private static final Pattern BLANK = Pattern.compile("\\p{IsWhite_Space}*");
    private static final String BYTE_ORDER_MARK = "\uFEFF";
    // UTF-32 is tried first, because its little-endian mark begins with that of UTF-16.
    private static final List<Charset> MARKED =
            List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE, UTF_8);

    private final JsonNode fields;

    JsonBody(byte[] bytes, Charset declared) {
        try {
            fields = Json.MAPPER.readTree(decode(bytes, declared));
            if (!fields.isObject()) {
                throw new Problem(400, "The body must be a JSON object.");
            }
        } catch (JacksonException e) {
            TokenStreamLocation at = e.getLocation();
            String where = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
            throw new Problem(400, "The body is malformed JSON, or repeats a field" + where + ".", e);
        }
    }

    long number(String name, long min) {
        JsonNode value = field(name);
        if (!value.isIntegralNumber() || !value.canConvertToLong() || value.longValue() < min) {
            throw Problem.notInRange(name, min, Long.MAX_VALUE);
        }
        return value.longValue();
    }

    String text(String name, int maxCharacters) {
        JsonNode value = field(name);
        String text = value.isString() ? value.stringValue() : "";
        if (BLANK.matcher(text).matches() || text.codePointCount(0, text.length()) > maxCharacters) {
            throw new Problem(
                    400, "\"" + name + "\" must be text of 1 to " + maxCharacters + " characters, not blank.");
        }
        // Not every database can store these two as they were sent.
        if (text.codePoints().anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE)) {
            throw new Problem(400, "\"" + name + "\" must not hold U+0000 or half of a surrogate pair.");
        }
        return text;
    }

    private JsonNode field(String name) {
        if (!fields.hasNonNull(name)) {
            throw new Problem(400, "\"" + name + "\" is missing.");
        }
        return fields.get(name);
    }

    /** Checks the headers that describe the body, and returns the charset that they declare. */
    static Charset declaredCharset(HttpServletRequest request) {
        String encodings = String.join(",", Collections.list(request.getHeaders("Content-Encoding")));
        if (!Arrays.stream(encodings.split(",")).allMatch(name -> name.strip().matches("(?i)(identity)?"))) {
            throw new Problem(415, "The body must have no Content-Encoding.");
        }
        // Jetty's getContentType() throws on an unknown charset, so this method reads the header itself.
        String contentType = Objects.requireNonNullElse(request.getHeader("Content-Type"), "");
        Map<String, String> parameters = new HashMap<>();
        try {
            String mediaType = HttpField.getValueParameters(contentType.toLowerCase(Locale.ROOT), parameters);
            if (!"application/json".equals(mediaType)) {
                throw new Problem(415, "The Content-Type must be application/json.");
            }
            return Charset.forName(parameters.getOrDefault("charset", "utf-8"));
        } catch (IllegalArgumentException | NoSuchElementException e) {
            throw new Problem(415, "The Content-Type is malformed, or its charset is unknown.", e);
        }
    }

    /** A byte-order mark wins over the declared charset. Bytes that do not fit are refused, never replaced. */
    private static String decode(byte[] bytes, Charset declared) {
        Charset charset = MARKED.stream()
                .filter(marked -> hasMark(bytes, marked))
                .findFirst()
                .orElse(declared);
        try {
            String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            return text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw new Problem(400, "The body is not valid " + charset + ". Name its charset in the Content-Type.", e);
        }
    }

    private static boolean hasMark(byte[] bytes, Charset charset) {
        byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
        return Arrays.equals(mark, 0, mark.length, bytes, 0, Math.min(mark.length, bytes.length));
    }
}
