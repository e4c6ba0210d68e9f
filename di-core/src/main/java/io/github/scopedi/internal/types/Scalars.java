package io.github.scopedi.internal.types;

import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Recognises <i>scalar</i> types and converts text to them. A scalar is the type of a setting rather than of a service:
 * a string, a number, an enum, a duration and so on.
 */
public final class Scalars {
    private static final Set<Class<?>> TYPES = Set.of(
            String.class,
            Boolean.class,
            Character.class,
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            Float.class,
            Double.class,
            BigDecimal.class,
            Duration.class,
            URI.class);

    /**
     * The characters that are invisible, although Unicode counts them neither as spaces nor as format characters: the
     * next-line control, the grapheme joiner, four Hangul fillers and the blank Braille pattern.
     */
    private static final String OTHER_INVISIBLE = "\u0085\u034f\u115f\u1160\u3164\uffa0\u2800";

    private Scalars() {}

    public static boolean isScalar(Type type) {
        return type instanceof Class<?> raw
                && (TYPES.contains(Types.box(raw)) || raw.isEnum() || Path.class.isAssignableFrom(raw));
    }

    /**
     * Returns whether a lookup of the supertype {@code wanted} must skip this type. A scalar may be a secret, so it is
     * not found by a supertype, except that an enum is found by the interfaces that it declares.
     */
    public static boolean isHiddenFrom(Type type, Class<?> wanted) {
        boolean byOwnInterface = wanted.isInterface() && !wanted.isAssignableFrom(Enum.class);
        return isScalar(type) && !(Types.raw(type).isEnum() && byOwnInterface);
    }

    /**
     * Returns whether a setting counts as missing because its text is blank, as the text of an empty property or an
     * unset variable is. Blank text does not count as missing if the wanted type is {@code String}.
     */
    public static boolean isBlank(Object setting, Class<?> type) {
        if (!(setting instanceof String text) || type == String.class || !isScalar(type)) {
            return false;
        }
        // A lone no-break space is a character that somebody has chosen, for example to group digits.
        return (type == Character.class && text.length() == 1)
                ? text.isBlank()
                : trim(text).isEmpty();
    }

    /** Removes the spaces and invisible marks that editors and web pages leave at the ends of a text. */
    private static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isInvisible(text.codePointAt(start))) {
            start += Character.charCount(text.codePointAt(start));
        }
        while (start < end && isInvisible(text.codePointBefore(end))) {
            end -= Character.charCount(text.codePointBefore(end));
        }
        return text.substring(start, end);
    }

    /**
     * Returns whether a character is a space or is invisible. Unicode's format characters include the byte-order mark,
     * the zero-width space and the left-to-right and right-to-left marks.
     */
    private static boolean isInvisible(int c) {
        return Character.isWhitespace(c)
                || Character.isSpaceChar(c)
                || OTHER_INVISIBLE.indexOf(c) >= 0
                || Character.getType(c) == Character.FORMAT;
    }

    /** Converts text to a scalar, and returns null if the text is not valid for the type. */
    public static @Nullable Object convert(String text, Class<?> type) {
        try {
            return type == String.class ? text : parse(text, type);
        } catch (IllegalArgumentException | ArithmeticException | java.time.DateTimeException e) {
            // The exception is dropped, because its message repeats the text, which may be a secret.
            return null;
        }
    }

    private static @Nullable Object parse(String padded, Class<?> type) {
        String text = trim(padded);
        if (type.isEnum()) {
            return constant(text, type.getEnumConstants());
        }
        if (!isScalar(type)) {
            return null;
        }
        return switch (type.getSimpleName()) {
            case "Boolean" -> constant(text, new Boolean[] {true, false});
            case "Character" -> character(text.isEmpty() ? padded : text);
            case "Byte" -> Byte.valueOf(text);
            case "Short" -> Short.valueOf(text);
            case "Integer" -> Integer.valueOf(text);
            case "Long" -> Long.valueOf(text);
            case "Float" -> finite(new BigDecimal(text).floatValue());
            case "Double" -> finite(new BigDecimal(text).doubleValue());
            case "BigDecimal" -> new BigDecimal(text);
            case "Duration" -> duration(text);
            case "URI" -> uri(text);
            default -> Path.of(text);
        };
    }

    /**
     * Parses a URI, and returns null if an invisible character spoils its host. {@link URI} itself accepts such a
     * character in the authority, and then reports that there is no host.
     */
    private static @Nullable URI uri(String text) {
        URI uri = URI.create(text);
        String authority = uri.getRawAuthority();
        return authority != null && uri.getHost() == null && hasInvisibleMark(authority) ? null : uri;
    }

    /**
     * Returns whether a text contains an invisible character other than a space. Variation selectors count here,
     * although {@link #trim} keeps them because a file's name may end with an emoji that needs its selector.
     */
    private static boolean hasInvisibleMark(String text) {
        return text.codePoints()
                .anyMatch(c -> Character.getType(c) == Character.FORMAT
                        || OTHER_INVISIBLE.indexOf(c) >= 0
                        || Character.UnicodeBlock.VARIATION_SELECTORS.equals(Character.UnicodeBlock.of(c)));
    }

    private static @Nullable Character character(String text) {
        return text.length() == 1 ? Character.valueOf(text.charAt(0)) : null;
    }

    private static @Nullable Number finite(Number number) {
        return Double.isInfinite(number.doubleValue()) ? null : number;
    }

    /** Returns the constant with exactly this name, or else the only constant whose name differs just in case. */
    private static @Nullable Object constant(String text, Object[] constants) {
        List<Object> near = new ArrayList<>();
        for (Object constant : constants) {
            if (nameOf(constant).equals(text)) {
                return constant;
            }
            if (nameOf(constant).equalsIgnoreCase(text)) {
                near.add(constant);
            }
        }
        return near.size() == 1 ? near.get(0) : null;
    }

    private static String nameOf(Object constant) {
        return constant instanceof Enum<?> named ? named.name() : constant.toString();
    }

    private static Duration duration(String text) {
        Matcher parts = Pattern.compile("([-+]?\\d+(?:\\.\\d+)?)[\\s\\h]*((?i)ms|s|m|h|d)")
                .matcher(text);
        if (!parts.matches()) {
            return Duration.parse(text);
        }
        long millis = switch (parts.group(2).toLowerCase(Locale.ROOT)) {
            case "ms" -> 1;
            case "s" -> 1000;
            case "m" -> 60_000;
            case "h" -> 3_600_000;
            default -> 86_400_000;
        };
        BigDecimal seconds = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(millis, 3));
        return Duration.parse("PT" + seconds.stripTrailingZeros().toPlainString() + "S");
    }

    /**
     * Returns the problem to report if the text of {@code what} cannot be converted. The message does not repeat the
     * text, which may be a secret.
     */
    public static Problem doesNotConvert(String what, String text, Class<?> type) {
        String reason = reasonWhyNot(trim(text), type);
        String fix = "write a valid " + Types.name(type) + ", within that type's range";
        if (!isScalar(type)) {
            fix = "text can be converted only to a scalar type; make the injection point Optional or @Nullable instead";
        } else if (type.isEnum()) {
            fix = "write one of "
                    + Arrays.stream(type.getEnumConstants())
                            .map(Scalars::nameOf)
                            .toList();
        } else if (type == Boolean.class) {
            fix = "write true or false";
        } else if (type == Duration.class) {
            fix = "write a number with ms, s, m, h or d, or an ISO duration such as PT5S";
        }
        return LookupErrors.doesNotConvert(what, Types.name(type), reason, fix);
    }

    private static @Nullable String reasonWhyNot(String text, Class<?> type) {
        if (!isScalar(type)) {
            return null;
        }
        if (text.isEmpty()) {
            return "the text is blank";
        }
        if (hasInvisibleMark(text)) {
            return "the text contains an invisible character, such as a zero-width space";
        }
        if (text.matches("[\"'\\p{Pi}].*[\"'\\p{Pf}]")) {
            return "the text is in quotation marks";
        }
        if (type != Duration.class && !Number.class.isAssignableFrom(type)) {
            return null;
        }
        if (Pattern.compile("\\d,\\d").matcher(text).find()) {
            return "the number has a comma; leave out thousands separators, and use a point for decimals";
        }
        if (Pattern.compile("\\d[\\h_'\u2019]\\d").matcher(text).find()) {
            return "the digits are grouped; leave out thousands separators";
        }
        boolean isWhole = type == Byte.class || type == Short.class || type == Integer.class || type == Long.class;
        return isWhole && text.matches("[-+]?\\d+(\\.\\d+)+")
                ? "the number has a point; leave out thousands separators and decimals"
                : null;
    }
}
