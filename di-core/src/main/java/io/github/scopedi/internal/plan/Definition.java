package io.github.scopedi.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Action;
import io.github.scopedi.Def;
import io.github.scopedi.Factory;
import io.github.scopedi.FailureAction;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Scope;
import io.github.scopedi.Tag;
import io.github.scopedi.internal.wiring.Annotations;
import io.github.scopedi.internal.wiring.FactoryMethod;
import io.github.scopedi.internal.wiring.TypeKey;
import io.github.scopedi.internal.wiring.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link Def}: what the user said, unchecked. It compares by identity, as a handle must. */
public final class Definition<T> implements Def<T> {
    /** Where the object comes from. */
    public enum Kind {
        LAMBDA,
        VALUE,
        COMPONENT,
        WIRED,
        METHOD,
        SUPPLIED,
        ALIAS,
        /** A step of starting, which no user can ask for: a class's static members are injected. */
        STATICS,
        /** The same: a component is injected. */
        INJECTION,
        /** The same: a component is post-constructed. */
        POST_CONSTRUCTION
    }

    /** A definition's fields. They are set only on a fresh copy, before a final field publishes it. */
    static final class Parts {
        final Kind kind;

        /** The factory, the object, the class, the factory method or the alias's target. */
        final Object source;

        @Nullable
        Object holder;

        TypeKey key;
        List<TypeKey> also = List.of();

        @Nullable
        Scope scope;

        boolean unshared;
        boolean eager;
        boolean publicFields;
        Hooks hooks = Hooks.NONE;
        List<Tag> tags = List.of();

        Parts(Kind kind, TypeKey key, Object source) {
            this.kind = kind;
            this.key = key;
            this.source = source;
        }
    }

    final Parts parts;

    private Definition(Parts parts) {
        this.parts = parts;
    }

    public static <T> Definition<T> lambda(TypeKey key, Factory<? extends T> factory) {
        return new Definition<>(new Parts(Kind.LAMBDA, key, requireNonNull(factory, "factory")));
    }

    public static <T> Definition<T> value(TypeKey key, T object) {
        return new Definition<>(new Parts(Kind.VALUE, key, requireNonNull(object, "object")));
    }

    public static <T> Definition<T> component(TypeKey key, T object) {
        return new Definition<>(new Parts(Kind.COMPONENT, key, requireNonNull(object, "object")));
    }

    public static <T> Definition<T> wired(Type type) {
        return new Definition<>(new Parts(Kind.WIRED, TypeKey.of(type), Types.raw(type)));
    }

    public static <T> Definition<T> supplied(TypeKey key) {
        return new Definition<>(new Parts(Kind.SUPPLIED, key, key));
    }

    public static <T> Definition<T> alias(TypeKey key, Ref<? extends T> target) {
        return new Definition<>(new Parts(Kind.ALIAS, key, requireNonNull(target, "target")));
    }

    /** Defines the result of a method of {@code holder}, or of a registry's factory if that is null. */
    static Definition<?> method(TypeKey key, FactoryMethod method, @Nullable Object holder) {
        Parts parts = new Parts(Kind.METHOD, key, method);
        parts.holder = holder;
        parts.eager = holder != null && method.isEager();
        return new Definition<>(parts);
    }

    static Definition<?> step(Kind kind, TypeKey key, Object source) {
        return new Definition<>(new Parts(kind, key, source));
    }

    static Definition<?> of(Def<?> definition) {
        return (Definition<?>) requireNonNull(definition, "definition");
    }

    private Parts copy() {
        Parts copy = new Parts(parts.kind, parts.key, parts.source);
        copy.holder = parts.holder;
        copy.also = parts.also;
        copy.scope = parts.scope;
        copy.unshared = parts.unshared;
        copy.eager = parts.eager;
        copy.publicFields = parts.publicFields;
        copy.hooks = parts.hooks;
        copy.tags = parts.tags;
        return copy;
    }

    private Definition<T> withKey(TypeKey key) {
        Parts copy = copy();
        copy.key = key;
        return new Definition<>(copy);
    }

    /** Returns a copy with just these keys, which all have one name or qualifier. */
    Definition<T> withKeys(List<TypeKey> keys) {
        Parts copy = copy();
        copy.key = keys.get(0);
        copy.also = List.copyOf(keys.subList(1, keys.size()));
        return new Definition<>(copy);
    }

    private Definition<T> withHooks(Hooks hooks) {
        Parts copy = copy();
        copy.hooks = hooks;
        return new Definition<>(copy);
    }

    @Override
    public Definition<T> named(String name) {
        return withKey(parts.key.named(name));
    }

    @Override
    public Definition<T> qualified(Class<? extends Annotation> marker) {
        return withKey(parts.key.qualified(marker));
    }

    @Override
    public Definition<T> qualified(Annotation qualifier) {
        return withKey(parts.key.qualified(qualifier));
    }

    @Override
    public Definition<T> as(Class<? super T> type) {
        return as(Key.of(type));
    }

    @Override
    public Definition<T> as(Key<? super T> type) {
        Parts copy = copy();
        copy.also = Hooks.join(parts.also, List.of(TypeKey.of(type)));
        return new Definition<>(copy);
    }

    @Override
    public Definition<T> in(Scope scope) {
        Parts copy = copy();
        copy.scope = requireNonNull(scope, "scope");
        return new Definition<>(copy);
    }

    @Override
    public Definition<T> unshared() {
        Parts copy = copy();
        copy.unshared = true;
        return new Definition<>(copy);
    }

    @Override
    public Definition<T> eager() {
        Parts copy = copy();
        copy.eager = true;
        return new Definition<>(copy);
    }

    @Override
    public Definition<T> withPublicFields() {
        Parts copy = copy();
        copy.publicFields = true;
        return new Definition<>(copy);
    }

    @Override
    public Definition<T> onInit(Action<? super T> action) {
        return withHooks(parts.hooks.and(Hooks.ofInit(action)));
    }

    @Override
    public Definition<T> onFailure(FailureAction<? super T> action) {
        return withHooks(parts.hooks.and(Hooks.ofFailure(action)));
    }

    @Override
    public Definition<T> closeWith(Action<? super T> closer) {
        return withHooks(parts.hooks.and(Hooks.ofCloser(closer)));
    }

    @Override
    public Definition<T> keepOpen() {
        return withHooks(parts.hooks.and(Hooks.KEEP_OPEN));
    }

    @Override
    public Definition<T> tagged(Tag tag) {
        Parts copy = copy();
        copy.tags = Hooks.join(parts.tags, List.of(tag));
        return new Definition<>(copy);
    }

    @Override
    public Optional<String> name() {
        return Optional.ofNullable(parts.key.name());
    }

    @Override
    public Optional<Scope> scope() {
        return Optional.ofNullable(parts.scope);
    }

    @Override
    public List<Type> types() {
        return keys().stream().filter(TypeKey::hasType).map(TypeKey::type).toList();
    }

    @Override
    public List<Tag> tags() {
        return parts.tags;
    }

    @Override
    public boolean isShared() {
        return Lifetimes.isShared(
                this, followsAnnotation() && !scopeAnnotations(Set.of()).isEmpty());
    }

    /** Returns its keys, its own first. One with neither a type nor a name has none of its own. */
    List<TypeKey> keys() {
        TypeKey own = parts.key;
        List<TypeKey> first = own.hasType() || own.name() != null ? List.of(own) : List.of();
        if (parts.also.isEmpty()) {
            return first;
        }
        Set<TypeKey> keys = new LinkedHashSet<>(first);
        for (TypeKey other : parts.also) {
            keys.add(other.hasType() ? own.withType(other.type()) : other);
        }
        return List.copyOf(keys);
    }

    boolean followsAnnotation() {
        return parts.kind == Kind.WIRED || parts.kind == Kind.METHOD;
    }

    /** Returns the scope annotations of the class or method. A registry's factory falls back on its class's. */
    List<Class<?>> scopeAnnotations(Set<Class<?>> mapped) {
        if (!(parts.source instanceof FactoryMethod method)) {
            return Annotations.scopes((Class<?>) parts.source, mapped);
        }
        List<Class<?>> own = Annotations.scopes(method.annotated(), mapped);
        return own.isEmpty() && parts.holder == null ? Annotations.scopes(Types.raw(parts.key.type()), mapped) : own;
    }

    @Override
    public String toString() {
        return parts.key.toString();
    }
}
