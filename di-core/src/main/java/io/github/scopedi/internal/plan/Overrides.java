package io.github.scopedi.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.DIException;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.plan.Bindings.Statement;
import io.github.scopedi.internal.plan.Definition.Kind;
import io.github.scopedi.internal.wiring.TypeKey;
import io.github.scopedi.internal.wiring.Types;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts replacements in the place of their originals. Each is matched against the originals, never against another
 * replacement, so their order matters only where two want the same key: then the later one gets it.
 */
final class Overrides {
    private final Plan plan;
    private final List<DIException> problems;
    private final KeyIndex index = new KeyIndex(null);
    private final Map<Node, Entry> originals = new LinkedHashMap<>();
    private final Set<Node> replaced = new HashSet<>();
    private final Set<Object> taken = new HashSet<>();

    Overrides(List<Entry> entries, Plan plan, List<DIException> problems) {
        this.plan = plan;
        this.problems = problems;
        entries.forEach(this::addOriginal);
    }

    private Node addOriginal(Entry entry) {
        Node node = new Node(entry.definition, plan);
        index.add(node, entry, new ArrayList<>()); // the plan's own index reports duplicates
        originals.put(node, entry);
        return node;
    }

    List<Entry> apply(List<Statement> overrides) {
        List<List<Node>> targets = new ArrayList<>();
        List<Node> added = new ArrayList<>();
        for (Statement override : overrides) {
            Entry entry = requireNonNull(override.entry());
            List<Node> matched = override.original() == null ? matchByKeys(entry) : new ArrayList<>();
            if (override.original() == null && matched.isEmpty()) {
                added.add(addOriginal(entry));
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
        added.forEach(node -> checkHidesNothing(node, added));

        Map<Node, Deque<Entry>> replacements = new HashMap<>();
        for (int i = overrides.size() - 1; i >= 0; i--) {
            Entry entry = targets.get(i).isEmpty() ? null : replace(targets.get(i), overrides.get(i));
            if (entry != null) {
                replacements
                        .computeIfAbsent(targets.get(i).get(0), unused -> new ArrayDeque<>())
                        .addFirst(entry);
            }
        }
        List<Entry> result = new ArrayList<>();
        originals.forEach((node, entry) -> result.addAll(
                replaced.contains(node) ? replacements.getOrDefault(node, new ArrayDeque<>()) : List.of(entry)));
        return result;
    }

    private List<Node> matchByKeys(Entry entry) {
        Set<Node> matched = new LinkedHashSet<>();
        for (TypeKey key : entry.definition.keys()) {
            Node exact = index.exact(key);
            String name = key.name();
            if (exact == null && name != null) {
                // With no type on one side, the name is all there is to go by.
                index.named(name).stream()
                        .filter(node -> !key.hasType() || !node.key.hasType())
                        .forEach(matched::add);
            } else if (exact != null) {
                matched.add(exact);
            }
        }
        if (matched.isEmpty()) {
            entry.definition.keys().stream()
                    .map(key -> implied(key, false))
                    .filter(Objects::nonNull)
                    .forEach(matched::add);
        }
        return new ArrayList<>(matched);
    }

    private List<Node> matchByRef(Ref<?> original) {
        Source found = index.findDirectly(original, null);
        if (original instanceof Key<?> key && index.exact(TypeKey.of(key)) == null) {
            Node implied = implied(TypeKey.of(key), found == null);
            found = implied != null ? implied : found;
        }
        if (found instanceof Source.Cast cast && !cast.converts()) {
            found = cast.node();
        }
        if (found instanceof Node node) {
            return List.of(node);
        }
        problems.add(
                found instanceof Source.Failed failed
                        ? failed.problem().at(failed.wanted())
                        : DefinitionErrors.nothingToOverride(original.toString())
                                .at(original.toString()));
        return List.of();
    }

    /** Makes an original of a class that has no definition yet, but would get one from a bind or the registry. */
    private @Nullable Node implied(TypeKey key, boolean orRegistered) {
        for (Entry entry : originals.values()) {
            if (entry.brings != null && entry.brings.parts.key.equals(key) && !index.hasType(key.type())) {
                return addOriginal(new Entry(entry.brings, null));
            }
        }
        Definition<?> registered = orRegistered && !key.isLabelled() ? plan.catalog.standIn(key.type()) : null;
        return registered == null ? null : addOriginal(new Entry(registered, null));
    }

    private void checkHidesNothing(Node addition, List<Node> added) {
        for (Node original : originals.keySet()) {
            if (!replaced.contains(original) && original.key.hasLabelOf(addition.key) && !added.contains(original)) {
                for (TypeKey key : original.keys) {
                    if (key.hasType() && addition.key.hasType() && fits(addition.definition, addition.key, key)) {
                        problems.add(DefinitionErrors.overrideMisses(addition.toString(), key.toString())
                                .at(addition.toString()));
                        return;
                    }
                }
            }
        }
    }

    /** Returns null if later overrides have taken all that this one was for. */
    private @Nullable Entry replace(List<Node> targets, Statement override) {
        Entry given = requireNonNull(override.entry());
        Definition<?> replacement = given.definition;
        Node first = targets.get(0);
        TypeKey known = knownType(replacement, override.original(), first);

        Set<TypeKey> inherited = new LinkedHashSet<>();
        List<Definition<?>> handles = new ArrayList<>(List.of(replacement));
        List<Definition<?>> misfits = new ArrayList<>();
        for (Node target : targets) {
            for (TypeKey key : target.keys) {
                if (fits(replacement, known, key) && taken.add(key)) {
                    inherited.add(key);
                }
            }
            if (!fits(replacement, known, target.key)) {
                misfits.add(target.definition);
            } else if (taken.add(target.definition)) {
                handles.add(target.definition);
            }
        }
        if (inherited.isEmpty() && handles.size() == 1) {
            return null;
        }
        // Its own types stay keys too, where they are free: one fake may stand in for several things.
        List<TypeKey> keys = new ArrayList<>();
        for (TypeKey own : replacement.keys()) {
            TypeKey key = first.key.withType(own.hasType() ? own.type() : null);
            if (key.hasType() && (inherited.remove(key) || (plan.index.exact(key) == null && isFree(key)))) {
                keys.add(key);
            }
        }
        keys.addAll(inherited);
        Definition<?> result = replacement.withKeys(keys.isEmpty() ? List.of(first.key) : keys);

        Lifetimes.Lifetime lifetime = lifetimeOf(first);
        if (given.brings != null) {
            return new Entry(result, lifetime.applyTo(given.brings), handles, misfits);
        }
        return new Entry(
                plan.lifetimes.isOpenToInherit(result) ? lifetime.applyTo(result) : result, null, handles, misfits);
    }

    private boolean isFree(TypeKey key) {
        return index.exact(key) == null && taken.add(key);
    }

    /** For a typeless replacement, the compiler has checked it against the type of what it overrides. */
    private static TypeKey knownType(Definition<?> replacement, @Nullable Ref<?> original, Node target) {
        if (replacement.parts.key.hasType()) {
            return replacement.parts.key;
        }
        return original instanceof Key<?> key ? TypeKey.of(key) : target.key;
    }

    private static boolean fits(Definition<?> replacement, TypeKey known, TypeKey wanted) {
        if (!wanted.hasType()) {
            return true;
        }
        return Stream.concat(Stream.of(known), replacement.keys().stream())
                .anyMatch(key -> key.hasType() && Types.fits(key.type(), wanted.type(), true));
    }

    /** Follows aliases to the definition that has a lifetime. */
    private Lifetimes.Lifetime lifetimeOf(Node original) {
        Set<Node> seen = new HashSet<>();
        Node node = original;
        while (node.kind == Kind.ALIAS && node.definition.parts.scope == null && seen.add(node)) {
            Ref<?> target = (Ref<?>) node.source;
            Definition<?> brings = requireNonNull(originals.get(node)).brings;
            if (brings != null && !index.hasType(brings.parts.key.type())) {
                return plan.lifetimes.of(brings, new ArrayList<>());
            }
            if (index.findDirectly(target, node) instanceof Node next) {
                node = next;
            }
        }
        return plan.lifetimes.of(node.definition, new ArrayList<>());
    }
}
