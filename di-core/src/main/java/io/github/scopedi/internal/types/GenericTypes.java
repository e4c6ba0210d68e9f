package io.github.scopedi.internal.types;

import io.github.scopedi.internal.errors.DefinitionErrors;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Implementations of the generic types that result from substituting type variables. Each is equal to the JDK's
 * implementation of the same type and has the same hash code. So two keys of the same type match, whichever
 * implementation each key contains.
 */
final class GenericTypes {
    private GenericTypes() {}

    private abstract static class Printable implements Type {
        @Override
        public String toString() {
            return Types.name(this);
        }
    }

    static final class Parameterized extends Printable implements ParameterizedType {
        private final Class<?> raw;
        private final @Nullable Type owner;
        private final Type[] arguments;

        Parameterized(Class<?> raw, @Nullable Type owner, Type[] arguments) {
            this.raw = raw;
            this.owner = owner;
            this.arguments = arguments;
        }

        @Override
        public Type[] getActualTypeArguments() {
            return arguments.clone();
        }

        @Override
        public Type getRawType() {
            return raw;
        }

        @Override
        public @Nullable Type getOwnerType() {
            return owner;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof ParameterizedType type
                    && getRawType().equals(type.getRawType())
                    && Objects.equals(getOwnerType(), type.getOwnerType())
                    && Arrays.equals(arguments, type.getActualTypeArguments());
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(arguments)
                    ^ Objects.hashCode(getOwnerType())
                    ^ getRawType().hashCode();
        }
    }

    static final class Wildcard extends Printable implements WildcardType {
        private final boolean isSuper;
        private final Type bound;

        Wildcard(boolean isSuper, Type bound) {
            this.isSuper = isSuper;
            this.bound = bound;
        }

        @Override
        public Type[] getUpperBounds() {
            return new Type[] {isSuper ? Object.class : bound};
        }

        @Override
        public Type[] getLowerBounds() {
            return isSuper ? new Type[] {bound} : new Type[0];
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof WildcardType type
                    && Arrays.equals(getUpperBounds(), type.getUpperBounds())
                    && Arrays.equals(getLowerBounds(), type.getLowerBounds());
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(getLowerBounds()) ^ Arrays.hashCode(getUpperBounds());
        }
    }

    static final class ArrayOf extends Printable implements GenericArrayType {
        private final Type component;

        ArrayOf(Type component) {
            this.component = component;
        }

        @Override
        public Type getGenericComponentType() {
            return component;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof GenericArrayType type && component.equals(type.getGenericComponentType());
        }

        @Override
        public int hashCode() {
            return component.hashCode();
        }
    }

    /** A type argument that cannot be read, because its declaration mentions a class that does not load. */
    static final class Unreadable implements Type {
        private final Class<?> declaring;
        private final Throwable cause;

        Unreadable(Class<?> declaring, Throwable cause) {
            this.declaring = declaring;
            this.cause = cause;
        }

        /** Throws if a type contains an unreadable part. Call this method when a result would depend on that part. */
        static void throwIfContainedIn(Type type) {
            if (type instanceof Unreadable part) {
                throw DefinitionErrors.unreadable(part.declaring.getName(), part.cause)
                        .at(List.of(Types.name(part.declaring)), part.cause);
            }
            Types.parts(type).forEach(Unreadable::throwIfContainedIn);
        }

        @Override
        public String toString() {
            return "(" + cause.getMessage() + ")";
        }
    }
}
