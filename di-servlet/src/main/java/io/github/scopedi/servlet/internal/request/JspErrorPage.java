package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.servlet.internal.commit.RequestGuard;
import io.github.scopedi.servlet.internal.errors.JspProblems;
import org.jspecify.annotations.Nullable;

/**
 * Fails a request in which a JSP page has thrown and shows its own {@code errorPage}. The page catches that exception,
 * stores it in a request attribute, forwards to the error page or includes it, and removes the attribute again. So the
 * exception never reaches the filter, the status may stay 200, and the attribute is the only sign of the failure.
 */
final class JspErrorPage {
    /** The value of {@code PageContext.EXCEPTION}. */
    static final String ATTRIBUTE = "jakarta.servlet.jsp.jspException";

    private JspErrorPage() {}

    /** Fails the request if the attribute's value is an exception. The same exception may be reported several times. */
    static void failIfShown(RequestLifecycle lifecycle, @Nullable Object attribute) {
        Container container = lifecycle.containerIfOpened();
        if (!(attribute instanceof Throwable thrown)
                || container == null
                || lifecycle.hasEnded()
                || container.failure().isPresent()) {
            return;
        }
        RequestGuard guard = lifecycle.guard();
        if (guard != null) {
            boolean hasCommittedWork = guard.commit().takeCommittedWork();
            if (hasCommittedWork || ServletSupport.awaitsSuccess(container)) {
                JspProblems.warnOfFailedPage(lifecycle.method, lifecycle.uri, hasCommittedWork, thrown);
            }
            try {
                // Without this mark, the filter would react to the lost work by sending a 500 in place of the error
                // page.
                container.setRollbackOnly();
            } catch (DIException e) {
                thrown.addSuppressed(e);
            }
        }
        lifecycle.fail(thrown);
    }
}
