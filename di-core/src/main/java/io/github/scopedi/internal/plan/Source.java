package io.github.scopedi.internal.plan;

import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.Scalars;
import io.github.scopedi.internal.types.Types;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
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
    /** Adds the nodes that it leads to: to {@code all}, and to {@code direct} unless a provider lies between. */
    default void addNodes(Collection<Node> direct, Collection<Node> all) {}

    /** A node's object, converted from text or checked against a type that its definition does not declare. */
    record Cast(Node node, Class<?> type) implements Source {
        /** Returns null if the object is not, and does not convert to, the type. */
        @Nullable
        Object convert(Object object) {
            if (type.isInstance(object)) {
                return object;
            }
            return object instanceof String text ? Scalars.convert(text, type) : null;
        }

        /** As {@link #convert}, but throws why not, at the path that {@code pathTo} gives for the node. */
        public Object apply(Object object, Function<String, List<String>> pathTo) {
            Object result = convert(object);
            if (result == null) {
                throw whyNot(object).at(pathTo.apply(node.toString()));
            }
            return result;
        }

        Problem whyNot(Object object) {
            return object instanceof String && Scalars.isScalar(type)
                    ? Scalars.doesNotConvert(node.shortName(), type)
                    : LookupErrors.wrongValue(node.shortName(), Types.name(object.getClass()), Types.name(type));
        }

        @Override
        public void addNodes(Collection<Node> direct, Collection<Node> all) {
            node.addNodes(direct, all);
        }
    }

    record Constant(@Nullable Object value) implements Source {
        /** No object: a null for a parameter, and no change for a field. */
        static final Source ABSENT = new Constant(null);
    }

    /** A {@code Provider}. */
    record Deferred(Source source) implements Source {
        @Override
        public void addNodes(Collection<Node> direct, Collection<Node> all) {
            source.addNodes(all, all);
        }
    }

    /** An {@code Optional}. */
    record Maybe(Source source) implements Source {
        @Override
        public void addNodes(Collection<Node> direct, Collection<Node> all) {
            source.addNodes(direct, all);
        }
    }

    /** A {@code List}, a {@code Set}, or a {@code Map} whose keys are {@code names}. */
    record Group(Class<?> type, List<? extends Source> members, List<String> names) implements Source {
        @Override
        public void addNodes(Collection<Node> direct, Collection<Node> all) {
            members.forEach(member -> member.addNodes(direct, all));
        }
    }

    /** The asker's own resolver or container. */
    enum Context implements Source {
        RESOLVER,
        CONTAINER
    }

    /** Something answers to {@code wanted}, but cannot be used. */
    record Failed(Problem problem, String wanted) implements Source {}
}
