package io.github.scopedi.internal.define;

import io.github.scopedi.DIException;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.types.TypeIndex;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Puts each replacement in the place of the original that it overrides. A replacement is matched against the originals
 * and never against another replacement. So the order of replacements matters only if two of them claim the same key.
 * In that case the later replacement gets the key.
 */
final class Overrides {
    private final Registries registries;
    private final Lifetimes lifetimes;
    private final KeyIndex<?> inherited;
    private final List<DIException> problems;

    private final List<Declaration> originals = new ArrayList<>();
    private final KeyIndex<Declaration> index = new KeyIndex<>(null);
    private final IdentityHashMap<Ref<?>, Declaration> byHandle = new IdentityHashMap<>();
    private final Map<TypeKey, Definition<?>> boundImplementations = new HashMap<>();

    private final Set<Declaration> replaced = new HashSet<>();
    private final Set<TypeKey> takenKeys = new HashSet<>();
    private final Set<Definition<?>> takenHandles = new HashSet<>();

    Overrides(
            List<Declaration> declarations,
            Registries registries,
            Lifetimes lifetimes,
            KeyIndex<?> inherited,
            List<DIException> problems) {
        this.registries = registries;
        this.lifetimes = lifetimes;
        this.inherited = inherited;
        this.problems = problems;
        declarations.forEach(this::addOriginal);
    }

    private Declaration addOriginal(Declaration declaration) {
        originals.add(declaration);
        index.add(declaration); // The plan reports a duplicate.
        byHandle.put(declaration.definition(), declaration);
        if (declaration.implementation != null) {
            boundImplementations.putIfAbsent(declaration.implementation.key(), declaration.implementation);
            if (declaration.parameterized != null) {
                boundImplementations.putIfAbsent(
                        declaration.parameterized,
                        declaration.implementation.withKeys(List.of(declaration.parameterized)));
            }
        }
        return declaration;
    }

    List<Declaration> apply(List<BinderCall.Add> overrides) {
        List<List<Declaration>> targets = new ArrayList<>();
        Set<Declaration> additions = new LinkedHashSet<>();
        for (BinderCall.Add override : overrides) {
            List<Declaration> matched = override.original() == null ? matchByKeys(override.declaration()) : List.of();
            if (override.original() == null && matched.isEmpty()) {
                additions.add(addOriginal(override.declaration()));
            }
            targets.add(matched);
        }
        for (int i = 0; i < overrides.size(); i++) {
            Ref<?> original = overrides.get(i).original();
            if (original != null) {
                targets.set(i, matchByRef(original));
            }
            replaced.addAll(targets.get(i));
        }
        reportMissedOverrides(additions);

        Map<Declaration, Deque<Declaration>> replacements = new HashMap<>();
        for (int i = overrides.size() - 1; i >= 0; i--) {
            Declaration declaration = targets.get(i).isEmpty() ? null : replace(targets.get(i), overrides.get(i));
            if (declaration != null) {
                replacements
                        .computeIfAbsent(targets.get(i).get(0), unused -> new ArrayDeque<>(1))
                        .addFirst(declaration);
            }
        }
        List<Declaration> result = new ArrayList<>();
        for (Declaration original : originals) {
            if (!replaced.contains(original)) {
                result.add(original);
            } else if (replacements.containsKey(original)) {
                result.addAll(replacements.get(original));
            }
        }
        return result;
    }

    private List<Declaration> matchByKeys(Declaration declaration) {
        Set<Declaration> matched = new LinkedHashSet<>();
        for (TypeKey key : declaration.definition().keys()) {
            Declaration exact = index.exact(key);
            String name = key.name();
            if (exact != null) {
                matched.add(exact);
            } else if (name != null) {
                // If either side is typeless, the name alone has to match.
                matched.addAll(key.hasType() ? oneOrNone(index.exact(key.label())) : index.named(name));
            }
        }
        if (matched.isEmpty()) {
            declaration.definition().keys().forEach(key -> matched.addAll(oneOrNone(implied(key, false))));
        }
        return new ArrayList<>(matched);
    }

    private static List<Declaration> oneOrNone(@Nullable Declaration declaration) {
        return declaration == null ? List.of() : List.of(declaration);
    }

    private @Nullable Match<Declaration> find(Ref<?> ref, @Nullable Declaration dependent) {
        if (ref instanceof Key<?> key) {
            return index.find(TypeKey.of(key), dependent);
        }
        Declaration declaration = byHandle.get(ref);
        return declaration == null ? null : new Match.One<>(declaration);
    }

    private List<Declaration> matchByRef(Ref<?> original) {
        Match<Declaration> match = find(original, null);
        Declaration implied = original instanceof Key<?> key && index.exact(TypeKey.of(key)) == null
                ? implied(TypeKey.of(key), match == null)
                : null;
        if (implied != null) {
            return List.of(implied);
        } else if (match instanceof Match.One<Declaration> one) {
            return List.of(one.found());
        } else if (match instanceof Match.Cast<Declaration> cast && !cast.converts()) {
            return List.of(cast.found());
        }
        problems.add(
                match instanceof Match.Refused<Declaration> refused
                        ? refused.problem().at(refused.wanted())
                        : DefinitionErrors.nothingToOverride(original.toString())
                                .at(original.toString()));
        return List.of();
    }

    /** Adds an original for a class that has no definition yet, but would get one from a bind or from the registry. */
    private @Nullable Declaration implied(TypeKey key, boolean orFromRegistry) {
        Definition<?> definition = boundImplementations.get(key);
        if (definition == null || index.hasType(key.type())) {
            definition = orFromRegistry && !key.isLabelled() ? registries.definitionToOverride(key.type()) : null;
        }
        return definition == null ? null : addOriginal(new Declaration(definition));
    }

    /**
     * Reports each definition of an overriding module that replaced nothing, although it fits the key of an original
     * that is not replaced. The user almost certainly meant the definition to replace that original.
     */
    private void reportMissedOverrides(Set<Declaration> additions) {
        Map<TypeKey, TypeIndex<Declaration>> byLabel = new HashMap<>();
        for (Declaration addition : additions) {
            Definition<?> added = addition.definition();
            if (added.key().hasType()) {
                byLabel.computeIfAbsent(added.key().label(), unused -> new TypeIndex<>())
                        .add(addition, added.types());
            }
        }
        Map<Declaration, TypeKey> missed = new HashMap<>();
        for (Declaration original : originals) {
            TypeIndex<Declaration> alike =
                    byLabel.get(original.definition().key().label());
            if (alike != null && !replaced.contains(original) && !additions.contains(original)) {
                for (TypeKey key : original.definition().keys()) {
                    for (Declaration addition :
                            key.hasType() ? alike.candidatesFor(key.type()) : List.<Declaration>of()) {
                        if (addition.definition().fits(key.type(), true)) {
                            missed.putIfAbsent(addition, key);
                        }
                    }
                }
            }
        }
        for (Declaration addition : additions) {
            TypeKey key = missed.get(addition);
            if (key != null) {
                problems.add(DefinitionErrors.overrideMisses(addition.toString(), key.toString())
                        .at(addition.toString()));
            }
        }
    }

    /**
     * Returns the replacement with the keys, handles and lifetime that it inherits from its targets, or null if later
     * overrides have taken all those keys and handles.
     */
    private @Nullable Declaration replace(List<Declaration> targets, BinderCall.Add override) {
        Definition<?> replacement = override.declaration().definition();
        Definition<?> first = targets.get(0).definition();
        TypeKey known = knownType(replacement, override.original(), first);

        Set<TypeKey> inheritedKeys = new LinkedHashSet<>();
        List<Definition<?>> handles = new ArrayList<>(List.of(replacement));
        List<Definition<?>> incompatibleHandles = new ArrayList<>();
        for (Declaration declaration : targets) {
            Definition<?> target = declaration.definition();
            for (TypeKey key : target.keys()) {
                if (fits(replacement, known, key) && takenKeys.add(key)) {
                    inheritedKeys.add(key);
                }
            }
            if (!fits(replacement, known, target.key())) {
                incompatibleHandles.add(target);
            } else if (takenHandles.add(target)) {
                handles.add(target);
            }
        }
        if (inheritedKeys.isEmpty() && handles.size() == 1) {
            return null;
        }
        // The replacement keeps its own types as keys unless those keys are taken, so that one fake can replace several
        // definitions.
        List<TypeKey> keys = new ArrayList<>();
        for (Type type : replacement.types()) {
            TypeKey key = first.key().withType(type);
            if (inheritedKeys.remove(key) || takeIfFree(key)) {
                keys.add(key);
            }
        }
        keys.addAll(inheritedKeys);
        Definition<?> result = replacement.withKeys(keys.isEmpty() ? List.of(first.key()) : keys);

        Lifetimes.Lifetime lifetime = lifetimeOf(targets.get(0));
        Definition<?> implementation = override.declaration().implementation;
        if (implementation != null) {
            return new Declaration(
                    result,
                    lifetime.applyTo(implementation),
                    override.declaration().parameterized,
                    handles,
                    incompatibleHandles);
        }
        return new Declaration(
                lifetimes.inheritsLifetime(result) ? lifetime.applyTo(result) : result,
                null,
                null,
                handles,
                incompatibleHandles);
    }

    private boolean takeIfFree(TypeKey key) {
        return inherited.exact(key) == null && index.exact(key) == null && takenKeys.add(key);
    }

    /**
     * Returns a key with the replacement's type. A typeless replacement is given the original's type, because the
     * compiler has checked the replacement against that type.
     */
    private static TypeKey knownType(Definition<?> replacement, @Nullable Ref<?> original, Definition<?> target) {
        if (replacement.key().hasType()) {
            return replacement.key();
        }
        return original instanceof Key<?> key ? TypeKey.of(key) : target.key();
    }

    private static boolean fits(Definition<?> replacement, TypeKey known, TypeKey wanted) {
        return !wanted.hasType()
                || replacement.fits(wanted.type(), true)
                || (known.hasType() && Types.fits(known.type(), wanted.type(), true));
    }

    /** Returns the lifetime of an original. An alias without a scope has the lifetime of its target. */
    private Lifetimes.Lifetime lifetimeOf(Declaration original) {
        Set<Declaration> seen = new HashSet<>();
        Declaration declaration = original;
        while (declaration.definition().origin() instanceof Origin.Alias alias
                && declaration.definition().scope().isEmpty()
                && seen.add(declaration)) {
            if (declaration.implementation != null
                    && !index.hasType(declaration.implementation.key().type())) {
                Declaration defined = declaration.parameterized == null ? null : index.exact(declaration.parameterized);
                if (defined == null || defined == declaration) {
                    return lifetimes.of(declaration.implementation, new ArrayList<>());
                }
                declaration = defined;
            } else if (find(alias.target(), declaration) instanceof Match.One<Declaration> next) {
                declaration = next.found();
            }
        }
        return lifetimes.of(declaration.definition(), new ArrayList<>());
    }
}
