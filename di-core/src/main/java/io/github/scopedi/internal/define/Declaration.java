package io.github.scopedi.internal.define;

import io.github.scopedi.Key;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A definition that is yet to be added to a plan, together with what {@code bind} and overriding have attached to it.
 * This class is immutable.
 */
public final class Declaration implements Indexable {
    private final Definition<?> definition;

    /** For the alias of a {@code bind}: the implementation class, which is wired unless something else defines it. */
    public final @Nullable Definition<?> implementation;

    /**
     * For the alias of a {@code bind} with a generic key: the implementation class with the type arguments of that key.
     * {@link GenericBinds} either drops this key, or keeps it as the alias's target and drops {@link #implementation}.
     */
    public final @Nullable TypeKey parameterized;

    /** For a replacement: the other definitions whose handles now lead to the replacement. */
    public final List<Definition<?>> handles;

    /** For a replacement: the replaced definitions whose handles have a type that the replacement does not fit. */
    public final List<Definition<?>> incompatibleHandles;

    public Declaration(Definition<?> definition) {
        this(definition, null, null, List.of(), List.of());
    }

    Declaration(
            Definition<?> definition,
            @Nullable Definition<?> implementation,
            @Nullable TypeKey parameterized,
            List<Definition<?>> handles,
            List<Definition<?>> incompatibleHandles) {
        this.definition = definition;
        this.implementation = implementation;
        this.parameterized = parameterized;
        this.handles = handles;
        this.incompatibleHandles = incompatibleHandles;
    }

    /** Declares a {@code bind}: an alias of the implementation, or the wired class itself if the key is that class. */
    static Declaration binding(TypeKey key, Class<?> implementation) {
        Definition<?> wired = Definition.wired(implementation);
        if (key.equals(wired.key())) {
            return new Declaration(wired);
        }
        Type inferred =
                key.type() instanceof Class<?> ? implementation : Types.inferArguments(implementation, key.type());
        return new Declaration(
                Definition.alias(key, Key.of(implementation)),
                wired,
                inferred instanceof Class<?> ? null : TypeKey.of(inferred),
                List.of(),
                List.of());
    }

    /** Returns a copy that keeps the handles, but has the given definition, implementation and target. */
    Declaration with(Definition<?> other, @Nullable Definition<?> itsImplementation, @Nullable TypeKey itsTarget) {
        return new Declaration(other, itsImplementation, itsTarget, handles, incompatibleHandles);
    }

    @Override
    public Definition<?> definition() {
        return definition;
    }

    @Override
    public boolean isAlias() {
        return definition.origin() instanceof Origin.Alias;
    }

    @Override
    public Declaration canonical() {
        return this;
    }

    @Override
    public String toString() {
        return definition.toString();
    }
}
