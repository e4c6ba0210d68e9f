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
 * The rules of lookup by name and type, over the definitions of one builder or child and those of its ancestors. A
 * lookup returns null if nothing answers. It is filled on one thread, and thread-safe once {@link #complete()}.
 */
public final class KeyIndex<T extends Indexable> {
    /** So few with one label are tried one by one, which spares reading all the types. */
    private static final int FEW = 8;

    /** What one builder or child defines. */
    private static final class Layer<T> {
        final List<T> all = new ArrayList<>();
        final Map<TypeKey, T> byKey = new HashMap<>();
        final Map<TypeKey, List<T>> byLabel = new HashMap<>();
        final Set<Type> unqualifiedTypes = new HashSet<>();
        final TypeIndex<T> byType = new TypeIndex<>();
    }

    private final @Nullable KeyIndex<T> parent;
    private final Layer<T> own = new Layer<>();

    /** The outermost first. */
    private final List<Layer<T>> layers;

    private boolean aliasesFollowed;

    // Worked out when first needed. They are immutable, so a race only works them out again.
    private final Map<TypeKey, List<T>> fitting = new ConcurrentHashMap<>();
    private final Map<TypeKey, Candidates<T>> candidates = new ConcurrentHashMap<>();
    private volatile @Nullable NearNames nearNames;
    private volatile @Nullable RetainedLoaders loaders;

    public KeyIndex(@Nullable KeyIndex<T> parent) {
        this.parent = parent;
        this.layers = Lists.concat(parent == null ? List.of() : parent.layers, List.of(own));
    }

    /** Adds a definition and returns null; or returns why not, if one of its keys is taken. */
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
        forgetAnswers();
        return null;
    }

    /** Says that all is added and aliases are followed, so that it is known from now on which give one object. */
    public void complete() {
        aliasesFollowed = true;
        forgetAnswers();
    }

    private void forgetAnswers() {
        if (!fitting.isEmpty() || !candidates.isEmpty()) {
            fitting.clear();
            candidates.clear();
        }
    }

    /** Returns this builder's or child's own, in the order added. */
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

    /** Returns those of a subclass of this class, whatever their labels and type arguments, in the order added. */
    public List<T> subclassesOf(Class<?> type) {
        return gather(layer -> layer.byType.subclassesOf(type));
    }

    /** Returns the only one with this name. */
    public @Nullable Match<T> find(String name) {
        return choose(candidates(TypeKey.NONE.named(name)).all(), TypeKey.NONE.named(name));
    }

    /** Returns the one for a key. By type alone the asker is left out, so that a decorator gets what it wraps. */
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

    /** No definition of this name declares a type that fits. */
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

    /** Returns those among which a lookup of one object chooses. */
    private Candidates<T> candidates(TypeKey key) {
        Candidates<T> known = candidates.get(key);
        if (known == null) {
            List<T> found = new ArrayList<>(key.name() != null ? admitted(key) : fitting(key));
            if (!key.isLabelled()) {
                found.removeIf(other -> other.definition().key().isQualified());
            }
            if (!aliasesFollowed && key.name() == null && !found.stream().allMatch(Indexable::isAlias)) {
                found.removeIf(Indexable::isAlias); // they may well lead to the others
            }
            known = new Candidates<>(found, Indexable::canonical);
            remember(candidates, key, known, found);
        }
        return known;
    }

    /** Returns all that a collection of this key gathers, aliases too. A key with no label admits any. */
    public List<T> fitting(TypeKey key) {
        List<T> known = fitting.get(key);
        if (known == null) {
            known = admitted(key).stream()
                    .filter(other -> !other.definition().isSettingHiddenFrom(key))
                    .toList();
            remember(fitting, key, known, known);
        }
        return known;
    }

    /** Returns those that would answer to a key, if the type arguments that they do not reveal were right. */
    public List<T> ofUnknownArguments(TypeKey key) {
        return gather(layer -> shortList(layer, key).stream()
                .filter(other -> !key.isLabelled() || other.definition().key().hasLabelOf(key))
                .filter(other -> other.definition().fits(key.type(), true)
                        && !other.definition().answersTo(key))
                .toList());
    }

    private List<T> admitted(TypeKey key) {
        return gather(layer -> shortList(layer, key).stream()
                .filter(other -> other.definition().answersTo(key))
                .toList());
    }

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

    /** A miss is not remembered, since its name may come from outside. */
    private <V> void remember(Map<TypeKey, V> answers, TypeKey key, V answer, List<T> found) {
        if (!found.isEmpty() && (!key.hasType() || mayKeep(key.type()))) {
            answers.put(key, answer);
        }
    }

    /** Returns whether a cache may hold this type, because the definitions keep its class loaders alive anyway. */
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

    /** Returns the names to offer for a wrong one. Nothing may be added after this. */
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

    /** Keeps the first of those that give one object. */
    public static <T extends Indexable> List<T> distinct(List<T> found) {
        return found.size() < 2 ? found : new Candidates<>(found, Indexable::canonical).all();
    }
}
