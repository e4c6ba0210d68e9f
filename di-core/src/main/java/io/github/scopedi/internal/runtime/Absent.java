package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.plan.Node;
import org.jspecify.annotations.Nullable;

/**
 * Stands for the null that the factory of a nullable definition has returned. The marker is stored in the slot like an
 * object, so the factory is asked only once. Every {@code fetch} may return the marker, and the application must never get it.
 */
enum Absent {
    OBJECT;

    /** Returns the result of a fetch for a dependent that cannot do without the object. */
    static Object require(Object fetched, Node node, @Nullable Instance dependent) {
        if (fetched == OBJECT) {
            throw LookupErrors.absent(node.shortName()).at(Instance.pathTo(dependent, node.toString()));
        }
        return fetched;
    }
}
