package io.github.scopedi.servlet.internal.errors;

import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import java.lang.System.Logger.Level;

/** Creates the errors and warnings about JSP pages. */
public final class JspProblems {
    private JspProblems() {}

    public static void warnOfMissingJspSupport() {
        Problems.log(
                Level.WARNING,
                "DI.elModule() is installed, but the server has not started its JSP support, so expressions will not"
                        + " find any definition. On an embedded server, add Jasper and run its initializer. If the"
                        + " application has no JSP pages, remove the module.",
                null);
    }

    public static DIException resolverTooLate(IllegalStateException cause) {
        return Problems.causedBy(
                cause,
                Kind.INVALID,
                "DI.elModule() cannot add its resolver, because a JSP page has already evaluated an expression.",
                "map DIFilter to /*, and run no JSP page before the filter has started");
    }

    public static void warnOfFailedPage(String method, String uri, boolean hasCommittedWork, Throwable thrown) {
        Problems.log(
                Level.WARNING,
                "A JSP page of " + Problems.request(method, uri)
                        + " has thrown an exception, and shows its errorPage. The request's uncommitted work is rolled"
                        + " back."
                        + (hasCommittedWork
                                ? " Its earlier work is stored, because that work was committed when the response"
                                        + " began."
                                : ""),
                thrown);
    }
}
