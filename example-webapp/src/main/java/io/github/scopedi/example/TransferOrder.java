package io.github.scopedi.example;

import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The transfer that a request asks for, with the request's {@code Idempotency-Key} if it has one. */
record TransferOrder(
        long from, long to, long amount, @Nullable String key) {
    @Inject
    TransferOrder(JsonBody body, HttpServletRequest request) {
        this(body.number("from", 0), body.number("to", 0), body.number("amount", 1), keyOf(request));
        if (from == to) {
            throw new Problem(400, "\"to\" must be another account than \"from\".");
        }
    }

    /** A key is either bare, or in quotes with a backslash before each quote or backslash of its own. */
    private static @Nullable String keyOf(HttpServletRequest request) {
        List<String> headers = Collections.list(request.getHeaders("Idempotency-Key"));
        String text = String.join("\n", headers); // No key may contain a line break, so a second header is refused.
        if (text.matches("\"([ -~&&[^\"\\\\]]|\\\\[\"\\\\]){1,255}\"")) {
            return text.substring(1, text.length() - 1).replaceAll("\\\\(.)", "$1");
        } else if (text.matches("(?!\")[ -~]{1,255}")) {
            return text;
        } else if (headers.isEmpty()) {
            return null;
        }
        throw new Problem(400, "Send one Idempotency-Key of 1 to 255 printable ASCII characters, bare or in quotes.");
    }

    Transfer toTransfer(long id) {
        return new Transfer(id, from, to, amount);
    }
}
