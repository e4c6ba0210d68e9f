package io.github.scopedi.servlet.scenarios;

import io.github.scopedi.servlet.engines.Engine;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Generates a sequence of calls on a response from a seed. */
final class ResponseScript {
    private static final int DEEPEST_DISPATCH = 2;
    private static final List<String> CHARSETS =
            List.of("UTF-8", "utf8", "ISO-8859-1", "latin1", "GB18030", "UTF-16", "Shift_JIS", "windows-1252");
    private static final List<String> LETTERS = List.of("a", "a", "\u00e9", "\u4e2d", "a\u20ac", "\ud83d\ude00");

    /** What a step does, as far as a test has to know. */
    enum Kind {
        BYTES,
        TEXT,
        LENGTH,
        REDIRECT,
        INCLUDE,
        FORWARD,
        NAMED_FORWARD,
        OTHER
    }

    interface Call {
        void on(HttpServletResponse response) throws Exception;
    }

    /** A call with the number of bytes or characters that it writes or declares, or a dispatch with its own steps. */
    record Step(String name, Kind kind, int size, Call call, List<Step> inner) {
        @Override
        public String toString() {
            return name + (inner.isEmpty() ? "" : inner);
        }
    }

    private final Random random;
    private final Engine engine;
    private final int bufferSize;

    /** A size that several steps share, so that writes meet the Content-Length exactly. */
    private final int favouriteSize;

    private final boolean prefersWriter;

    private ResponseScript(long seed, Engine engine, int bufferSize) {
        this.random = new Random(seed * 0x9E3779B97F4A7C15L);
        this.engine = engine;
        this.bufferSize = bufferSize;
        this.favouriteSize = anySize();
        this.prefersWriter = random.nextBoolean();
    }

    static List<Step> generate(long seed, Engine engine, int bufferSize) {
        ResponseScript script = new ResponseScript(seed, engine, bufferSize);
        List<Step> steps = new ArrayList<>();
        if (script.random.nextInt(4) > 0) {
            steps.add(script.charset());
        }
        steps.addAll(script.steps(0));
        return steps;
    }

    private List<Step> steps(int depth) {
        List<Step> steps = new ArrayList<>();
        for (int left = 1 + random.nextInt(depth == 0 ? 7 : 4); left > 0; left--) {
            int choice = random.nextInt(depth < DEEPEST_DISPATCH ? 20 : 17);
            steps.add(choice < 8 ? write() : choice < 10 ? length() : choice < 17 ? other() : dispatch(depth));
        }
        return steps;
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private int anySize() {
        return switch (random.nextInt(8)) {
            case 0, 1, 2 -> random.nextInt(12);
            case 3 -> bufferSize * 2 / 5;
            case 4 ->
                oneOf(List.of(bufferSize / 4, bufferSize / 2, bufferSize, 2 * bufferSize)) + random.nextInt(3) - 1;
            case 5 -> random.nextInt(bufferSize * 5 / 2);
            default -> random.nextInt(bufferSize / 2);
        };
    }

    private int size() {
        return random.nextInt(3) == 0 ? favouriteSize : anySize();
    }

    private static Step step(String name, Kind kind, int size, Call call) {
        return new Step(name + "(" + size + ")", kind, size, call, List.of());
    }

    private static Step step(String name, Kind kind, Call call) {
        return new Step(name, kind, 0, call, List.of());
    }

    private static Step step(String name, Call call) {
        return step(name, Kind.OTHER, call);
    }

    private boolean usesWriter() {
        return prefersWriter == (random.nextInt(10) > 0);
    }

    private Step write() {
        int size = size();
        return usesWriter() ? text(size) : bytes(size);
    }

    private Step bytes(int size) {
        String text = "\u00e9".repeat(size);
        List<Step> choices = new ArrayList<>(List.of(
                step("write", Kind.BYTES, size, r -> r.getOutputStream().write(new byte[size])),
                step("writePart", Kind.BYTES, size, r -> r.getOutputStream().write(new byte[size + 2], 1, size)),
                step("writeByte", Kind.BYTES, 1, r -> r.getOutputStream().write('b')),
                step("streamPrint", Kind.BYTES, size, r -> r.getOutputStream().print(text)),
                step(
                        "streamPrintln",
                        Kind.BYTES,
                        size + 2,
                        r -> r.getOutputStream().println(text))));
        if (engine.servletMinorVersion > 0) {
            choices.add(step(
                    "writeBuffer",
                    Kind.BYTES,
                    size,
                    r -> ServletOutputStream.class
                            .getMethod("write", ByteBuffer.class)
                            .invoke(r.getOutputStream(), ByteBuffer.allocate(size))));
        }
        return oneOf(choices);
    }

    private Step text(int size) {
        int letter = random.nextInt(LETTERS.size());
        String text = LETTERS.get(letter).repeat(size / LETTERS.get(letter).length());
        int length = text.length();
        String of = "OfLetter" + letter;
        return oneOf(List.of(
                step("print" + of, Kind.TEXT, length, r -> r.getWriter().print(text)),
                step("append" + of, Kind.TEXT, length, r -> r.getWriter().append(text)),
                step("writeArray" + of, Kind.TEXT, length, r -> r.getWriter().write(text.toCharArray())),
                step("println" + of, Kind.TEXT, length + 1, r -> r.getWriter().println(text)),
                step("printf" + of, Kind.TEXT, length + 4, r -> r.getWriter().printf("%s%.1f%n", text, 1.5)),
                oneOf(List.of(
                        step("writeChar", Kind.TEXT, 1, r -> r.getWriter().write('c')),
                        step("println", Kind.TEXT, 1, r -> r.getWriter().println()),
                        step("printlnNumber", Kind.TEXT, 3, r -> r.getWriter().println(42)),
                        step("printNull", Kind.TEXT, 4, r -> r.getWriter().print((Object) null)),
                        step("printfNoLocale", Kind.TEXT, 3, r -> r.getWriter().printf((Locale) null, "%.1f", 1.5)),
                        step("printfFrench", Kind.TEXT, 3, r -> r.getWriter().printf(Locale.FRANCE, "%.1f", 1.5)),
                        step("printfWrong", Kind.TEXT, 2, r -> r.getWriter().printf(oneWrongFormat(), "text"))))));
    }

    private static String oneWrongFormat() {
        return "ok%d";
    }

    private Step length() {
        int length = random.nextInt(5) == 0 ? random.nextInt(2) - 1 : random.nextBoolean() ? favouriteSize : size();
        return oneOf(List.of(
                step("setContentLength", Kind.LENGTH, length, r -> r.setContentLength(length)),
                step("setContentLengthLong", Kind.LENGTH, length, r -> r.setContentLengthLong(length)),
                length < 0
                        ? step("removeLengthHeader", Kind.LENGTH, length, r -> r.setHeader("Content-Length", null))
                        : step("setLengthHeader", Kind.LENGTH, length, r -> r.setIntHeader("content-length", length))));
    }

    private Step charset() {
        String charset = oneOf(CHARSETS);
        return step("setContentType(" + charset + ")", r -> r.setContentType("text/plain;charset=" + charset));
    }

    private Step other() {
        int status = oneOf(List.of(200, 201, 409));
        int newSize = oneOf(List.of(100, 5_000, 20_000, 65_536));
        boolean writer = usesWriter();
        return oneOf(List.of(
                charset(),
                step("setStatus(" + status + ")", r -> r.setStatus(status)),
                step("setStatus(" + status + ")", r -> r.setStatus(status)),
                step("setLocale", r -> r.setLocale(Locale.GERMANY)),
                step("setContentType", r -> r.setContentType("text/html")),
                step("addCookie", r -> r.addCookie(new Cookie("success", "yes"))),
                step("setBufferSize(" + newSize + ")", r -> r.setBufferSize(newSize)),
                step("reset", HttpServletResponse::reset),
                step("resetBuffer", HttpServletResponse::resetBuffer),
                oneOf(List.of(
                        step("sendRedirect", Kind.REDIRECT, r -> r.sendRedirect("/elsewhere")),
                        step("sendError", r -> r.sendError(409)))),
                oneOf(List.of(
                        step("flushBuffer", HttpServletResponse::flushBuffer),
                        writer
                                ? step("flushWriter", r -> r.getWriter().flush())
                                : step("flushStream", r -> r.getOutputStream().flush()),
                        step("checkError", r -> r.getWriter().checkError()))),
                writer
                        ? step("closeWriter", r -> r.getWriter().close())
                        : step("closeStream", r -> r.getOutputStream().close())));
    }

    private Step dispatch(int depth) {
        Kind kind = oneOf(List.of(Kind.INCLUDE, Kind.INCLUDE, Kind.INCLUDE, Kind.FORWARD, Kind.NAMED_FORWARD));
        return new Step(kind.name(), kind, 0, response -> {}, steps(depth + 1));
    }
}
