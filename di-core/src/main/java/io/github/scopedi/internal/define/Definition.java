package io.github.scopedi.internal.define;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Action;
import io.github.scopedi.Decorator;
import io.github.scopedi.Def;
import io.github.scopedi.Factory;
import io.github.scopedi.FailureAction;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Scope;
import io.github.scopedi.Tag;
import io.github.scopedi.internal.errors.LazyScopeErrors;
import io.github.scopedi.internal.types.Scalars;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.Annotations;
import io.github.scopedi.internal.wiring.AssistedMethod;
import io.github.scopedi.internal.wiring.FactoryMethod;
import io.github.scopedi.internal.wiring.ScopeAnnotation;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The only implementation of {@link Def}. It holds what the user specified, without checking it. A definition is also
 * the <i>handle</i> by which its object can be fetched, so definitions compare by identity. A definition is
 * <i>typeless</i> if it declares no type, as with {@code Def.of(factory)}.
 */
public final class Definition<T> implements Def<T> {
    /**
     * The fields of a definition. They are set only on a fresh copy, before the copy is assigned to the final field
     * {@code parts}. That assignment makes the fields visible to other threads.
     */
    private static final class Parts {
        final Origin origin;
        TypeKey key;
        List<TypeKey> also = List.of();

        @Nullable
        Scope scope;

        boolean unshared;
        boolean eager;
        boolean nullable;
        boolean publicFields;
        Hooks hooks = Hooks.NONE;
        List<Tag> tags = List.of();

        Parts(TypeKey key, Origin origin) {
            this.key = key;
            this.origin = origin;
        }
    }

    private final Parts parts;

    private Definition(Parts parts) {
        this.parts = parts;
    }

    private Definition(TypeKey key, Origin origin) {
        this(new Parts(key, origin));
    }

    public static <T> Definition<T> ofFactory(TypeKey key, Factory<? extends @Nullable T> factory) {
        return new Definition<>(key, new Origin.OfFactory(requireNonNull(factory, "factory")));
    }

    public static <T> Definition<T> value(TypeKey key, T object) {
        return new Definition<>(key, new Origin.Value(requireNonNull(object, "object")));
    }

    public static <T> Definition<T> component(TypeKey key, T object) {
        return new Definition<>(key, new Origin.Component(requireNonNull(object, "object")));
    }

    public static <T> Definition<T> wired(Type type) {
        return wired(TypeKey.of(type));
    }

    public static <T> Definition<T> wired(TypeKey key) {
        return new Definition<>(key, new Origin.Wired(Types.raw(key.type())));
    }

    public static <T> Definition<T> assisted(Class<T> factory, List<Class<?>> implementations) {
        return new Definition<>(TypeKey.of(factory), new Origin.Assisted(factory, implementations));
    }

    /** Defines the object that a method of this assisted factory creates. */
    public Definition<?> product(AssistedMethod method) {
        Definition<?> product = new Definition<>(TypeKey.of(method.product()), new Origin.Product(method)).unshared();
        return parts.hooks.keepOpen ? product.keepOpen() : product;
    }

    /** Defines the result of a decorator, with the given scope and sharing. */
    public static Definition<?> wrapper(TypeKey key, Decorator<Object> decorator, Lifetimes.Lifetime lifetime) {
        return lifetime.applyTo(new Definition<>(key, new Origin.Wrapper(decorator)));
    }

    public static <T> Definition<T> supplied(TypeKey key) {
        return new Definition<>(key, new Origin.Supplied(Types.raw(key.type())));
    }

    public static <T> Definition<T> alias(TypeKey key, Ref<? extends T> target) {
        return new Definition<>(key, new Origin.Alias(requireNonNull(target, "target")));
    }

    /**
     * Defines the result of a {@code @Provides} method of {@code receiver}, or of a registry's factory method if
     * {@code receiver} is null.
     */
    static Definition<?> method(TypeKey key, FactoryMethod method, @Nullable Object receiver) {
        Definition<?> definition = new Definition<>(key, new Origin.Method(method, receiver));
        return receiver != null ? of(method.withOptions(definition)) : definition;
    }

    /**
     * Defines the finder of the lazy scope at this level. The finder is request-scoped, so it runs at most once for
     * each request.
     */
    public static Definition<?> finder(ScopeOrder order, int level) {
        return new Definition<>(
                        TypeKey.NONE,
                        new Origin.Finder(level, order.scopes.get(level).name(), order.finders.get(level - 1)))
                .in(order.scopes.get(order.ofRequests));
    }

    public static Definition<?> statics(Class<?> type) {
        return new Definition<>(TypeKey.of(type), new Origin.Statics(type));
    }

    static Definition<?> of(Def<?> definition) {
        return (Definition<?>) requireNonNull(definition, "definition");
    }

    private Parts copy() {
        Parts copy = new Parts(parts.key, parts.origin);
        copy.also = parts.also;
        copy.scope = parts.scope;
        copy.unshared = parts.unshared;
        copy.eager = parts.eager;
        copy.nullable = parts.nullable;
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

    /** Returns a copy that has only these keys, which must all have the same name or qualifier. */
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

    /** Returns a copy that also has the hooks and public fields of another definition of the same component. */
    Definition<T> withHooksAndFieldsOf(Definition<?> other) {
        Definition<T> merged = withHooks(parts.hooks.merge(other.parts.hooks));
        return other.parts.publicFields ? merged.withPublicFields() : merged;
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
        return withKey(Annotations.qualify(parts.key, qualifier));
    }

    @Override
    public Definition<T> as(Class<? super T> type) {
        return as(Key.of(type));
    }

    @Override
    public Definition<T> as(Key<? super T> type) {
        Parts copy = copy();
        copy.also = Lists.concat(parts.also, List.of(TypeKey.of(type)));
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
    public Definition<T> nullable() {
        Parts copy = copy();
        copy.nullable = true;
        return new Definition<>(copy);
    }

    @Override
    public Definition<T> withPublicFields() {
        Parts copy = copy();
        copy.publicFields = true;
        return new Definition<>(copy);
    }

    @Override
    public Definition<T> withLifecycle() {
        return withHooks(parts.hooks.and(Hooks.LIFECYCLE));
    }

    @Override
    public Definition<T> onInit(Action<? super T> action) {
        return withHooks(parts.hooks.and(Hooks.ofInit(action)));
    }

    @Override
    public Definition<T> onSuccess(Action<? super T> action) {
        return withHooks(parts.hooks.and(Hooks.ofSuccess(action)));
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
        copy.tags = Lists.concat(parts.tags, List.of(tag));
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
        return isShared(scopeAnnotations(Set.of()).stream().anyMatch(ScopeAnnotation::shares));
    }

    boolean isShared(boolean annotated) {
        return !parts.unshared
                && (!parts.origin.isUnsharedByDefault() || annotated || parts.scope != null || parts.eager);
    }

    public Origin origin() {
        return parts.origin;
    }

    public TypeKey key() {
        return parts.key;
    }

    public Hooks hooks() {
        return parts.hooks;
    }

    public boolean isEager() {
        return parts.eager;
    }

    public boolean isNullable() {
        return parts.nullable;
    }

    public boolean fillsPublicFields() {
        return parts.publicFields;
    }

    boolean isMarkedUnshared() {
        return parts.unshared;
    }

    boolean hasLifetimeOfItsOwn() {
        return parts.scope != null || parts.unshared;
    }

    /**
     * Returns whether this is an alias that only gives a name or qualifier to another definition of the same type. Such
     * an alias does not itself provide the type.
     */
    boolean isNameForItsOwnType() {
        return parts.origin instanceof Origin.Alias alias
                && alias.target() instanceof Key<?> target
                && TypeKey.of(target).equals(TypeKey.of(parts.key.type()));
    }

    /** Returns the keys exactly as they were given to {@code as}. */
    List<TypeKey> addedKeys() {
        return parts.also;
    }

    /**
     * Returns the definition's own key, followed by the keys from {@code as}. The own key is left out if it has neither
     * a type nor a name.
     */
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

    /**
     * Returns whether this definition's object can be injected where the type is required.
     *
     * @param erased whether type arguments that the definition's keys do not reveal count as matching
     */
    boolean fits(Type wanted, boolean erased) {
        for (TypeKey key : keys()) {
            if (key.hasType() && Types.fits(key.type(), wanted, erased)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns whether this definition matches a key. An existing object does not reveal its type arguments, so they are
     * assumed to match if the key has a name or a qualifier.
     */
    boolean matches(TypeKey wanted) {
        if (!wanted.isLabelled()) {
            return fits(wanted.type(), false);
        }
        return parts.key.hasLabelOf(wanted)
                && (!wanted.hasType() || fits(wanted.type(), parts.origin.isExistingObject()));
    }

    /**
     * Returns whether this definition is a setting that a collection of {@code wanted} must leave out. A setting may be
     * a secret, so only its exact key finds it.
     */
    boolean isSettingHiddenFrom(TypeKey wanted) {
        Class<?> raw = Types.raw(wanted.type());
        return !keys().contains(wanted) && types().stream().anyMatch(type -> Scalars.isHiddenFrom(type, raw));
    }

    /**
     * Returns the scope annotations of the class or method, or none if {@code in} has set a scope. A registry's factory
     * method that has no scope annotation takes those of the class that it returns.
     */
    List<ScopeAnnotation> scopeAnnotations(Set<Class<?>> mapped) {
        if (parts.scope == null && (parts.origin instanceof Origin.Wired || parts.origin instanceof Origin.Assisted)) {
            return ScopeAnnotation.on(parts.origin.givenClass(), mapped);
        }
        if (parts.scope == null && parts.origin instanceof Origin.Method factory) {
            List<ScopeAnnotation> own = ScopeAnnotation.on(factory.method().annotated(), mapped);
            return own.isEmpty() && factory.receiver() == null
                    ? ScopeAnnotation.on(Types.raw(parts.key.type()), mapped)
                    : own;
        }
        return List.of();
    }

    @Override
    public String toString() {
        if (parts.origin instanceof Origin.Finder finder) {
            return LazyScopeErrors.finder(finder.scope());
        }
        return parts.origin instanceof Origin.Wrapper ? parts.key + " (decorator)" : parts.key.toString();
    }
}
