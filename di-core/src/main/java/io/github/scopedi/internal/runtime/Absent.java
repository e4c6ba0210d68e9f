package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.plan.Node;
import org.jspecify.annotations.Nullable;

/**
 * A marker for the null that the factory of a nullable definition has returned. The marker is stored in the slot like
 * an object, so the factory runs only once. Every {@code fetch} may return the marker, which must never reach the
 * application.
 */
enum Absent {
    OBJECT;

    /** Returns the fetched object, or throws if it is the marker. Use this method where the object is not optional. */
    static Object require(Object fetched, Node node, @Nullable Instance dependent) {
        if (fetched == OBJECT) {
            throw LookupErrors.absent(node.shortName()).at(Instance.pathTo(dependent, node.toString()));
        }
        return fetched;
    }
}
