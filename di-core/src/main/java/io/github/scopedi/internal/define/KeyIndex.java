package io.github.scopedi.internal.define;

import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.errors.NearNames;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.RetainedLoaders;
import io.github.scopedi.internal.types.Scalars;
import io.github.scopedi.internal.types.TypeIndex;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.Annotations;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Implements the rules of lookup by name and type, over the definitions of one builder or child and of its ancestors. A
 * lookup returns null if nothing matches. A <i>label</i> is the name or qualifier of a key.
 *
 * <p>One thread fills the index. The index is thread-safe after {@link #complete()}.
 */
public final class KeyIndex<T extends Indexable> {
    /** Up to this many definitions with one label are tried one by one, which avoids building the index of types. */
    private static final int FEW = 8;

    /** The definitions of one builder or child. */
    private static final class Layer<T> {
        final List<T> all = new ArrayList<>();
        final Map<TypeKey, T> byKey = new HashMap<>();
        final Map<TypeKey, List<T>> byLabel = new HashMap<>();
        final Set<Type> unqualifiedTypes = new HashSet<>();
        final TypeIndex<T> byType = new TypeIndex<>();
    }

    private final @Nullable KeyIndex<T> parent;
    private final Layer<T> own = new Layer<>();

    /** The layers of the ancestors, the outermost first, followed by {@link #own}. */
    private final List<Layer<T>> layers;

    private boolean aliasesFollowed;

    // These caches are filled on first use. Their values are immutable, so two racing threads only repeat the work.
    private final Map<TypeKey, List<T>> fitting = new ConcurrentHashMap<>();
    private final Map<TypeKey, Candidates<T>> candidates = new ConcurrentHashMap<>();
    private volatile @Nullable NearNames nearNames;
    private volatile @Nullable RetainedLoaders loaders;

    public KeyIndex(@Nullable KeyIndex<T> parent) {
        this.parent = parent;
        this.layers = Lists.concat(parent == null ? List.of() : parent.layers, List.of(own));
    }

    /** Adds a definition and returns null. If one of its keys is taken, adds nothing and returns the problem. */
    public @Nullable Problem add(T added) {
        Definition<?> definition = added.definition();
        List<TypeKey> keys = definition.keys();
        for (TypeKey key : keys) {
            if (exact(key) != null) {
                return DefinitionErrors.duplicate(key.toString(), !own.byKey.containsKey(key));
            }
        }
        List<Type> types = new ArrayList<>(keys.size());
        for (TypeKey key : keys) {
            own.byKey.put(key, added);
            if (key.hasType()) {
                types.add(key.type());
            }
        }
        own.all.add(added);
        own.byType.add(added, types);
        if (!definition.key().isQualified() && !definition.isNameForItsOwnType()) {
            own.unqualifiedTypes.addAll(types);
        }
        if (definition.key().isLabelled()) {
            own.byLabel
                    .computeIfAbsent(definition.key().label(), unused -> new ArrayList<>(1))
                    .add(added);
        }
        clearCaches();
        return null;
    }

    /**
     * Marks the index as complete: all definitions are added, and every alias knows the definition that it leads to.
     */
    public void complete() {
        aliasesFollowed = true;
        clearCaches();
    }

    private void clearCaches() {
        if (!fitting.isEmpty() || !candidates.isEmpty()) {
            fitting.clear();
            candidates.clear();
        }
    }

    /** Returns the definitions of this builder or child, without the ancestors', in the order added. */
    public List<T> own() {
        return Collections.unmodifiableList(own.all);
    }

    public @Nullable T exact(TypeKey key) {
        T found = null;
        for (int i = 0; found == null && i < layers.size(); i++) {
            found = layers.get(i).byKey.get(key);
        }
        return found;
    }

    /** Returns whether an unqualified definition, named or not, has exactly this type. */
    public boolean hasType(Type type) {
        for (Layer<T> layer : layers) {
            if (layer.unqualifiedTypes.contains(type)) {
                return true;
            }
        }
        return false;
    }

    private List<T> gather(Function<Layer<T>, List<T>> part) {
        List<T> all = List.of();
        for (Layer<T> layer : layers) {
            all = Lists.concat(all, part.apply(layer));
        }
        return all;
    }

    List<T> named(String name) {
        TypeKey label = TypeKey.NONE.named(name);
        return gather(layer -> layer.byLabel.getOrDefault(label, List.of()));
    }

    /** Returns the definitions of this class or a subclass, with any label and type arguments, in the order added. */
    public List<T> subclassesOf(Class<?> type) {
        return gather(layer -> layer.byType.subclassesOf(type));
    }

    /** Returns the only definition with this name. */
    public @Nullable Match<T> find(String name) {
        return choose(candidates(TypeKey.NONE.named(name)).all(), TypeKey.NONE.named(name));
    }

    /**
     * Returns the definition for a key. A lookup by type alone leaves out the dependent definition, so that one
     * implementation of an interface can wrap another.
     */
    public @Nullable Match<T> find(TypeKey key, @Nullable T dependent) {
        T exact = exact(key);
        if (exact != null && (key.isLabelled() || !exact.givesObjectOf(dependent))) {
            return new Match.One<>(exact);
        }
        Problem problem = Annotations.problemWith(key);
        if (problem != null) {
            return new Match.Refused<>(problem, key.toString());
        }
        String name = key.name();
        Match<T> match =
                choose(candidates(key).without(name != null || dependent == null ? null : dependent.canonical()), key);
        return match != null || name == null ? match : byNameAlone(name, key);
    }

    private @Nullable Match<T> choose(List<T> found, TypeKey key) {
        if (found.size() < 2) {
            return found.isEmpty() ? null : new Match.One<>(found.get(0));
        }
        String name = key.name();
        return name != null
                ? new Match.Refused<>(LookupErrors.ambiguousName(name, found), Names.quote(name))
                : new Match.Refused<>(LookupErrors.ambiguousKey(key.toString(), found), key.toString());
    }

    /**
     * Looks up a name when no definition of that name declares a type that fits. The object of a typeless definition is
     * cast to the wanted type, and a {@code String} is converted if the wanted type is a scalar.
     */
    private @Nullable Match<T> byNameAlone(String name, TypeKey key) {
        Class<?> type = Types.raw(key.type());
        T typeless = exact(key.label());
        if (typeless != null) {
            return new Match.Cast<>(typeless, type, false);
        }
        T text = exact(key.withType(String.class));
        if (text != null && Scalars.isScalar(type)) {
            return new Match.Cast<>(text, type, true);
        }
        List<T> named = named(name);
        return named.isEmpty()
                ? null
                : new Match.Refused<>(LookupErrors.wrongType(key.toString(), named), key.toString());
    }

    /** Returns the definitions among which a lookup of a single object chooses. */
    private Candidates<T> candidates(TypeKey key) {
        Candidates<T> known = candidates.get(key);
        if (known == null) {
            List<T> found = new ArrayList<>(key.name() != null ? matching(key) : fitting(key));
            if (!key.isLabelled()) {
                found.removeIf(other -> other.definition().key().isQualified());
            }
            if (!aliasesFollowed && key.name() == null && !found.stream().allMatch(Indexable::isAlias)) {
                found.removeIf(Indexable::isAlias); // The aliases may lead to the other candidates.
            }
            known = new Candidates<>(found, Indexable::canonical);
            remember(candidates, key, known, found);
        }
        return known;
    }

    /**
     * Returns every definition that belongs in a collection of this key, including aliases. A key without a label
     * matches definitions with any label.
     */
    public List<T> fitting(TypeKey key) {
        List<T> known = fitting.get(key);
        if (known == null) {
            known = matching(key).stream()
                    .filter(other -> !other.definition().isSettingHiddenFrom(key))
                    .toList();
            remember(fitting, key, known, known);
        }
        return known;
    }

    /** Returns the definitions that fail to match a key only because their type arguments are unknown. */
    public List<T> ofUnknownArguments(TypeKey key) {
        return gather(layer -> shortList(layer, key).stream()
                .filter(other -> !key.isLabelled() || other.definition().key().hasLabelOf(key))
                .filter(other -> other.definition().fits(key.type(), true)
                        && !other.definition().matches(key))
                .toList());
    }

    private List<T> matching(TypeKey key) {
        return gather(layer -> shortList(layer, key).stream()
                .filter(other -> other.definition().matches(key))
                .toList());
    }

    /** Returns the definitions of a layer that may match a key. The caller still has to test each of them. */
    private static <T> List<T> shortList(Layer<T> layer, TypeKey key) {
        if (!key.isLabelled()) {
            return layer.byType.candidatesFor(key.type());
        }
        List<T> labelled = layer.byLabel.getOrDefault(key.label(), List.of());
        if (labelled.size() <= FEW || !key.hasType() || Types.raw(key.type()).isArray()) {
            return labelled;
        }
        List<T> typed = layer.byType.candidatesFor(key.type());
        return typed.size() < labelled.size() ? typed : labelled;
    }

    /**
     * Caches a result. An empty result is not cached, because names that come from user input could fill the cache
     * without limit.
     */
    private <V> void remember(Map<TypeKey, V> cache, TypeKey key, V result, List<T> found) {
        if (!found.isEmpty() && (!key.hasType() || mayKeep(key.type()))) {
            cache.put(key, result);
        }
    }

    /**
     * Returns whether a cache may hold this type without causing a leak. That is the case if the definitions already
     * keep the type's class loaders alive.
     */
    public boolean mayKeep(Type type) {
        return RetainedLoaders.OURS.cover(type) || loaders().cover(type);
    }

    /** Returns the class loaders that these definitions and those of the ancestors keep alive. */
    public RetainedLoaders loaders() {
        RetainedLoaders known = loaders;
        if (known == null) {
            List<Type> held = new ArrayList<>();
            for (T one : own.all) {
                held.addAll(one.definition().types());
                held.add(one.definition().origin().givenClass());
            }
            known = (parent == null ? RetainedLoaders.OURS : parent.loaders()).plusThoseOf(held);
            loaders = known;
        }
        return known;
    }

    /** Returns the names to suggest for a misspelt name. No definition may be added after this call. */
    public NearNames nearNames() {
        NearNames known = nearNames;
        if (known == null) {
            known = new NearNames(layers.stream()
                    .flatMap(layer -> layer.byLabel.keySet().stream())
                    .map(TypeKey::name)
                    .filter(Objects::nonNull)
                    .toList());
            nearNames = known;
        }
        return known;
    }

    /** Of several definitions that give the same object, keeps only the first. */
    public static <T extends Indexable> List<T> distinct(List<T> found) {
        return found.size() < 2 ? found : new Candidates<>(found, Indexable::canonical).all();
    }
}
