package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.servlet.internal.errors.Problems;
import org.jspecify.annotations.Nullable;

/** Commits and ends the work in a request's container. {@link Commit} decides when, and what the response then says. */
final class Work {
    private Work() {}

    /**
     * Commits, and returns why the response must not be a success, or null.
     *
     * @param last whether the container's transactions end with this commit
     */
    static @Nullable DIException commit(Container container, boolean last) {
        boolean hadFailed = container.failure().isPresent();
        try {
            if (last) {
                ServletSupport.succeedLast(container);
            } else {
                container.succeed();
            }
        } catch (DIException e) {
            return e;
        } catch (Error e) {
            return Problems.requestFailed(e);
        }
        // A request that failed during the commit has timed out or lost its client, so the server may be reusing its
        // response.
        return container
                .failure()
                .filter(failure -> !hadFailed || container.isClosed() || ServletSupport.awaitsSuccess(container))
                .map(Problems::requestFailed)
                .orElse(null);
    }

    /**
     * Ends the transactions of a request that is over, and reports the work that this discards.
     *
     * @param mayCommit whether the application's work has ended with a success that has not had its last commit
     * @param report whether to log discarded work; false if the server or the log has already been told of a refusal
     */
    static void end(Container container, Delivery delivery, boolean mayCommit, boolean report) {
        DIException failure = mayCommit && !delivery.showsFailure() ? commit(container, true) : null;
        try {
            ServletSupport.endTransactions(container);
        } finally {
            if (report && (failure != null || ServletSupport.hasUncommittedTransaction(container))) {
                delivery.reportDiscardedWork(
                        failure != null ? failure : container.failure().orElse(null));
            }
        }
    }
}
