package io.github.scopedi.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.UnitOfWork;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.Scalars;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.InjectionPoint;
import io.github.scopedi.spi.InjectionHook;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where the object for a lookup or an injection point comes from. The plan chooses the source, and the runtime
 * evaluates it.
 */
public sealed interface Source
        permits Node,
                Source.Cast,
                Source.Constant,
                Source.Deferred,
                Source.Maybe,
                Source.IfPresent,
                Source.Group,
                Source.Context,
                Source.Given,
                Source.Foreign,
                Source.Failed {
    /**
     * Collects the nodes that this source leads to. Every node is added to {@code all}. A node is also added to
     * {@code direct}, unless it is injected through a provider.
     */
    default void addNodes(Collection<Node> direct, Collection<Node> all) {}

    /**
     * The object of a node, converted from text or checked against a type that the node's definition does not declare.
     *
     * @param ifBlank the value that an optional injection point receives in place of blank text
     */
    record Cast(Node node, Class<?> type, @Nullable Constant ifBlank) implements Source {
        Cast(Node node, Class<?> type) {
            this(node, type, null);
        }

        /** Returns a cast that gives null for blank text. */
        public Cast orAbsent() {
            return new Cast(node, type, Constant.ABSENT);
        }

        public boolean accepts(Object object) {
            return isLeftBlank(object) || convert(object) != null;
        }

        private boolean isLeftBlank(Object object) {
            return ifBlank != null && Scalars.isBlank(object, type);
        }

        /** Returns the object as the type, or null if it neither is an instance of the type nor converts to it. */
        private @Nullable Object convert(Object object) {
            if (type.isInstance(object)) {
                return object;
            }
            // A space is a valid character if the injection point has no default to use instead.
            boolean missing = Scalars.isBlank(object, type) && type != Character.class;
            return object instanceof String text && !missing ? Scalars.convert(text, type) : null;
        }

        /**
         * Converts the object, or throws if the object cannot be converted.
         *
         * @param pathTo returns the dependency path for the error, given the description of the node
         */
        public @Nullable Object apply(Object object, Function<String, List<String>> pathTo) {
            if (isLeftBlank(object)) {
                return requireNonNull(ifBlank).value();
            }
            Object result = convert(object);
            if (result == null) {
                throw whyNot(object).at(pathTo.apply(node.toString()));
            }
            return result;
        }

        Problem whyNot(Object object) {
            if (Scalars.isBlank(object, type)) {
                return LookupErrors.blank(node.shortName(), Types.name(type));
            }
            return object instanceof String text && Scalars.isScalar(type)
                    ? Scalars.doesNotConvert(node.shortName(), text, type)
                    : LookupErrors.wrongValue(node.shortName(), Types.name(object.getClass()), Types.name(type));
        }

        @Override
        public void addNodes(Collection<Node> direct, Collection<Node> all) {
            node.addNodes(direct, all);
        }
    }

    record Constant(@Nullable Object value) implements Source {
        /** The absence of an object: a parameter receives null, and a field stays unchanged. */
        static final Constant ABSENT = new Constant(null);
    }

    /** A provider of another source. {@code type} is the provider interface, which may be another library's. */
    record Deferred(Source source, Class<?> type) implements Source {
        @Override
        public void addNodes(Collection<Node> direct, Collection<Node> all) {
            source.addNodes(all, all);
        }
    }

    /** An {@code Optional} of another source. */
    record Maybe(Source source) implements Source {
        @Override
        public void addNodes(Collection<Node> direct, Collection<Node> all) {
            source.addNodes(direct, all);
        }
    }

    /** The object of another source, or {@code fallback} if that object is absent. */
    record IfPresent(Source source, @Nullable Object fallback) implements Source {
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

    /** The resolver, the container or the {@code UnitOfWork} of the dependent object. */
    enum Context implements Source {
        RESOLVER,
        CONTAINER,
        UNIT_OF_WORK;

        /**
         * Returns the built-in source for a key that no definition has, or null if there is none. Definitions are tried
         * first, so that a test can define its own {@code UnitOfWork}.
         */
        static @Nullable Source withoutDefinition(TypeKey key) {
            return key.type() == UnitOfWork.class && !key.isLabelled() ? UNIT_OF_WORK : null;
        }
    }

    /** An argument of the call to an assisted factory. */
    record Given(int index) implements Source {}

    /** An injection point that an {@link InjectionHook} has claimed, and which that hook fills. */
    record Foreign(InjectionHook hook, InjectionPoint point) implements Source {}

    /** A failed lookup of {@code wanted}, with the reason for the failure. */
    record Failed(Problem problem, String wanted) implements Source {}
}
