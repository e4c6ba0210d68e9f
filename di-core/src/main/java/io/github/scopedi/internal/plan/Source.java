package io.github.scopedi.internal.plan;

import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.wiring.Scalars;
import io.github.scopedi.internal.wiring.Types;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where the answer to a lookup or an injection point comes from. The plan works it out; the runtime evaluates it. */
public sealed interface Source
        permits Node,
                Source.Cast,
                Source.Constant,
                Source.Deferred,
                Source.Maybe,
                Source.Group,
                Source.Context,
                Source.Failed {
    /** No object: a null for a parameter, and no change for a field. */
    Source ABSENT = new Constant(null);

    /** A node's object, converted from text or checked against a type that its definition does not declare. */
    record Cast(Node node, Class<?> type, boolean converts) implements Source {
        /** Returns null if the object is not, and does not convert to, the type. */
        public @Nullable Object apply(Object object) {
            if (type.isInstance(object)) {
                return object;
            }
            return object instanceof String text ? Scalars.convert(text, type) : null;
        }

        public Problem whyNot(Object object) {
            return object instanceof String && Scalars.isScalar(type)
                    ? Scalars.doesNotConvert(node.key.shortName(), type)
                    : LookupErrors.wrongValue(node.key.shortName(), Types.name(object.getClass()), Types.name(type));
        }
    }

    record Constant(@Nullable Object value) implements Source {}

    /** A {@code Provider}. */
    record Deferred(Source source) implements Source {}

    /** An {@code Optional}. */
    record Maybe(Source source) implements Source {}

    /** A {@code List}, a {@code Set}, or a {@code Map} whose keys are {@code names}. */
    record Group(Class<?> type, List<Source> members, List<String> names) implements Source {}

    /** The asker's own resolver or container. */
    enum Context implements Source {
        RESOLVER,
        CONTAINER
    }

    /** Something answers to {@code wanted}, but cannot be used. */
    record Failed(Problem problem, String wanted) implements Source {}
}
