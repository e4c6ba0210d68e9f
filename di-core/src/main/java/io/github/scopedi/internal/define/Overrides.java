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
 * Puts replacements in the place of their originals. Each is matched against the originals, never against another
 * replacement, so their order matters only where two want the same key: then the later one gets it.
 */
final class Overrides {
    private final Registries registries;
    private final Lifetimes lifetimes;
    private final KeyIndex<?> inherited;
    private final List<DIException> problems;

    private final List<Entry> originals = new ArrayList<>();
    private final KeyIndex<Entry> index = new KeyIndex<>(null);
    private final IdentityHashMap<Ref<?>, Entry> byHandle = new IdentityHashMap<>();
    private final Map<TypeKey, Definition<?>> broughtByBinds = new HashMap<>();

    private final Set<Entry> replaced = new HashSet<>();
    private final Set<TypeKey> takenKeys = new HashSet<>();
    private final Set<Definition<?>> takenHandles = new HashSet<>();

    Overrides(
            List<Entry> entries,
            Registries registries,
            Lifetimes lifetimes,
            KeyIndex<?> inherited,
            List<DIException> problems) {
        this.registries = registries;
        this.lifetimes = lifetimes;
        this.inherited = inherited;
        this.problems = problems;
        entries.forEach(this::addOriginal);
    }

    private Entry addOriginal(Entry entry) {
        originals.add(entry);
        index.add(entry); // a duplicate is reported by the plan
        byHandle.put(entry.definition(), entry);
        if (entry.brings != null) {
            broughtByBinds.putIfAbsent(entry.brings.key(), entry.brings);
        }
        return entry;
    }

    List<Entry> apply(List<Statement.Add> overrides) {
        List<List<Entry>> targets = new ArrayList<>();
        Set<Entry> additions = new LinkedHashSet<>();
        for (Statement.Add override : overrides) {
            List<Entry> matched = override.original() == null ? matchByKeys(override.entry()) : List.of();
            if (override.original() == null && matched.isEmpty()) {
                additions.add(addOriginal(override.entry()));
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
        checkHideNothing(additions);

        Map<Entry, Deque<Entry>> replacements = new HashMap<>();
        for (int i = overrides.size() - 1; i >= 0; i--) {
            Entry entry = targets.get(i).isEmpty() ? null : replace(targets.get(i), overrides.get(i));
            if (entry != null) {
                replacements
                        .computeIfAbsent(targets.get(i).get(0), unused -> new ArrayDeque<>(1))
                        .addFirst(entry);
            }
        }
        List<Entry> result = new ArrayList<>();
        for (Entry original : originals) {
            if (!replaced.contains(original)) {
                result.add(original);
            } else if (replacements.containsKey(original)) {
                result.addAll(replacements.get(original));
            }
        }
        return result;
    }

    private List<Entry> matchByKeys(Entry entry) {
        Set<Entry> matched = new LinkedHashSet<>();
        for (TypeKey key : entry.definition().keys()) {
            Entry exact = index.exact(key);
            String name = key.name();
            if (exact != null) {
                matched.add(exact);
            } else if (name != null) {
                // With no type on one side, the name is all there is to go by.
                matched.addAll(key.hasType() ? oneOrNone(index.exact(key.label())) : index.named(name));
            }
        }
        if (matched.isEmpty()) {
            entry.definition().keys().forEach(key -> matched.addAll(oneOrNone(implied(key, false))));
        }
        return new ArrayList<>(matched);
    }

    private static List<Entry> oneOrNone(@Nullable Entry entry) {
        return entry == null ? List.of() : List.of(entry);
    }

    private @Nullable Match<Entry> find(Ref<?> ref, @Nullable Entry asker) {
        if (ref instanceof Key<?> key) {
            return index.find(TypeKey.of(key), asker);
        }
        Entry entry = byHandle.get(ref);
        return entry == null ? null : new Match.One<>(entry);
    }

    private List<Entry> matchByRef(Ref<?> original) {
        Match<Entry> match = find(original, null);
        Entry implied = original instanceof Key<?> key && index.exact(TypeKey.of(key)) == null
                ? implied(TypeKey.of(key), match == null)
                : null;
        if (implied != null) {
            return List.of(implied);
        } else if (match instanceof Match.One<Entry> one) {
            return List.of(one.found());
        } else if (match instanceof Match.Cast<Entry> cast && !cast.converts()) {
            return List.of(cast.found());
        }
        problems.add(
                match instanceof Match.Refused<Entry> refused
                        ? refused.problem().at(refused.wanted())
                        : DefinitionErrors.nothingToOverride(original.toString())
                                .at(original.toString()));
        return List.of();
    }

    /** Makes an original of a class that has no definition yet, but would get one from a bind or the registry. */
    private @Nullable Entry implied(TypeKey key, boolean orRegistered) {
        Definition<?> definition = broughtByBinds.get(key);
        if (definition == null || index.hasType(key.type())) {
            definition = orRegistered && !key.isLabelled() ? registries.standIn(key.type()) : null;
        }
        return definition == null ? null : addOriginal(new Entry(definition));
    }

    /** Reports each addition that fits a key of an original which stays, as it was surely meant to replace that. */
    private void checkHideNothing(Set<Entry> additions) {
        Map<TypeKey, TypeIndex<Entry>> byLabel = new HashMap<>();
        for (Entry addition : additions) {
            Definition<?> added = addition.definition();
            if (added.key().hasType()) {
                byLabel.computeIfAbsent(added.key().label(), unused -> new TypeIndex<>())
                        .add(addition, added.types());
            }
        }
        Map<Entry, TypeKey> missed = new HashMap<>();
        for (Entry original : originals) {
            TypeIndex<Entry> alike = byLabel.get(original.definition().key().label());
            if (alike != null && !replaced.contains(original) && !additions.contains(original)) {
                for (TypeKey key : original.definition().keys()) {
                    for (Entry addition : key.hasType() ? alike.candidatesFor(key.type()) : List.<Entry>of()) {
                        if (addition.definition().fits(key.type(), true)) {
                            missed.putIfAbsent(addition, key);
                        }
                    }
                }
            }
        }
        for (Entry addition : additions) {
            TypeKey key = missed.get(addition);
            if (key != null) {
                problems.add(DefinitionErrors.overrideMisses(addition.toString(), key.toString())
                        .at(addition.toString()));
            }
        }
    }

    /** Returns null if later overrides have taken all that this one was for. */
    private @Nullable Entry replace(List<Entry> targets, Statement.Add override) {
        Definition<?> replacement = override.entry().definition();
        Definition<?> first = targets.get(0).definition();
        TypeKey known = knownType(replacement, override.original(), first);

        Set<TypeKey> inheritedKeys = new LinkedHashSet<>();
        List<Definition<?>> handles = new ArrayList<>(List.of(replacement));
        List<Definition<?>> misfits = new ArrayList<>();
        for (Entry entry : targets) {
            Definition<?> target = entry.definition();
            for (TypeKey key : target.keys()) {
                if (fits(replacement, known, key) && takenKeys.add(key)) {
                    inheritedKeys.add(key);
                }
            }
            if (!fits(replacement, known, target.key())) {
                misfits.add(target);
            } else if (takenHandles.add(target)) {
                handles.add(target);
            }
        }
        if (inheritedKeys.isEmpty() && handles.size() == 1) {
            return null;
        }
        // Its own types stay keys too, where they are free: one fake may stand in for several things.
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
        Definition<?> brings = override.entry().brings;
        if (brings != null) {
            return new Entry(result, lifetime.applyTo(brings), handles, misfits);
        }
        return new Entry(lifetimes.isOpenToInherit(result) ? lifetime.applyTo(result) : result, null, handles, misfits);
    }

    private boolean takeIfFree(TypeKey key) {
        return inherited.exact(key) == null && index.exact(key) == null && takenKeys.add(key);
    }

    /** For a typeless replacement, the compiler has checked it against the type of what it overrides. */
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

    /** Returns the lifetime of an original; for an alias with no scope, that of what it stands for. */
    private Lifetimes.Lifetime lifetimeOf(Entry original) {
        Set<Entry> seen = new HashSet<>();
        Entry entry = original;
        while (entry.definition().origin() instanceof Origin.Alias alias
                && entry.definition().scope().isEmpty()
                && seen.add(entry)) {
            if (entry.brings != null && !index.hasType(entry.brings.key().type())) {
                return lifetimes.of(entry.brings, new ArrayList<>());
            }
            if (find(alias.target(), entry) instanceof Match.One<Entry> next) {
                entry = next.found();
            }
        }
        return lifetimes.of(entry.definition(), new ArrayList<>());
    }
}
