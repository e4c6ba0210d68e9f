package io.github.scopedi.servlet.internal.errors;

import io.github.scopedi.internal.errors.Names;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;

/** Creates the label of a request for logs and listeners. The method and the URI are untrusted text from a client. */
public final class RequestLabel {
    private static final int MAX_LENGTH = 200;
    private static final String ELLIPSIS = "...";
    private static final int REPLACEMENT_CHARACTER = 0xfffd;

    /**
     * The attributes that may hold the client's URI. The attribute of a forward comes last, because a server may also
     * set it for an error page.
     */
    private static final List<String> ORIGINAL_URIS = List.of(
            AsyncContext.ASYNC_REQUEST_URI, RequestDispatcher.ERROR_REQUEST_URI, RequestDispatcher.FORWARD_REQUEST_URI);

    private RequestLabel() {}

    /** Returns the method that the client has sent. Since Servlet 6.1, an error page sees {@code GET} instead. */
    public static String clientsMethod(HttpServletRequest request) {
        return request.getDispatcherType() == DispatcherType.ERROR
                        && request.getAttribute("jakarta.servlet.error.method") instanceof String method
                ? method
                : request.getMethod();
    }

    /** Returns the URI that the client has sent, even if an earlier filter has dispatched the request elsewhere. */
    public static String clientsUri(HttpServletRequest request) {
        if (request.getDispatcherType() != DispatcherType.REQUEST) {
            for (String attribute : ORIGINAL_URIS) {
                if (request.getAttribute(attribute) instanceof String uri) {
                    return uri;
                }
            }
        }
        return request.getRequestURI();
    }

    /**
     * Returns the method and the raw URI. Path parameters are left out, because a path parameter may be the session id.
     */
    public static String of(String method, String uri) {
        StringBuilder label = new StringBuilder();
        String text = method + ' ' + uri;
        boolean inParameter = false;
        for (int at = 0; at < text.length() && label.length() <= MAX_LENGTH; ) {
            int c = text.codePointAt(at);
            at += Character.charCount(c);
            inParameter = c == ';' || (inParameter && c != '/');
            if (!inParameter) {
                label.appendCodePoint(Names.isUnprintable(c) ? REPLACEMENT_CHARACTER : c);
            }
        }
        if (label.length() <= MAX_LENGTH) {
            return label.toString();
        }
        int end = MAX_LENGTH - ELLIPSIS.length();
        return label.substring(0, Character.isLowSurrogate(label.charAt(end)) ? end - 1 : end) + ELLIPSIS;
    }
}
