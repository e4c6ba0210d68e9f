package io.github.scopedi.servlet.internal.errors;

import io.github.scopedi.internal.errors.Names;

/** Names a request in logs and for listeners. The method and the URI are text from a client. */
public final class RequestLabel {
    private static final int MAX_LENGTH = 200;
    private static final String ELLIPSIS = "...";
    private static final int REPLACEMENT_CHARACTER = 0xfffd;

    private RequestLabel() {}

    /** Returns the method and the raw URI. Path parameters are left out, because a path parameter may be the session id. */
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
