package io.github.scopedi.internal.define;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Key;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.errors.Warnings;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.Annotations;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Gives a wired class the name in its {@code @Named}. That is an alias, so the class keeps its key without a name; and it
 * yields to a definition that has the name.
 */
final class ClassNames {
    private final Map<TypeKey, Entry> aliases = new LinkedHashMap<>();

    /** What each alias stands for: the handle of a definition, or the key of a class that a bind brings along. */
    private final Map<Entry, Object> targets = new HashMap<>();

    ClassNames(List<Entry> entries, List<Statement.Add> overrides, KeyIndex<?> inherited, Warnings warnings) {
        for (Entry entry : entries) {
            add(entry);
        }
        for (Statement.Add override : overrides) {
            add(override.entry());
        }
        if (!aliases.isEmpty()) {
            yieldToDefinitions(entries, inherited, warnings);
        }
    }

    private void add(Entry entry) {
        Definition<?> wired = entry.brings != null ? entry.brings : entry.definition();
        Class<?> type = wired.origin().givenClass();
        String name =
                wired.origin() instanceof Origin.Wired && !wired.key().isLabelled() ? Annotations.nameOf(type) : null;
        TypeKey key = name == null ? null : wired.key().named(name);
        if (key != null && !aliases.containsKey(key)) {
            Entry alias = new Entry(Definition.alias(key, entry.brings != null ? Key.of(type) : wired));
            aliases.put(key, alias);
            targets.put(alias, entry.brings != null ? wired.key() : wired);
        }
    }

    private void yieldToDefinitions(List<Entry> entries, KeyIndex<?> inherited, Warnings warnings) {
        Map<TypeKey, Entry> byName = new HashMap<>();
        entries.forEach(entry -> byName.put(entry.definition().key().label(), entry));
        for (TypeKey key : List.copyOf(aliases.keySet())) {
            String name = requireNonNull(key.name());
            Entry other = byName.get(key.label());
            if (other != null || !inherited.named(name).isEmpty()) {
                aliases.remove(key);
                if (other == null || !other.isAlias()) { // an alias most likely says the same by hand
                    warnings.warn(WarningTexts.nameTaken(Types.name(key.type()), name));
                }
            }
        }
    }

    Collection<Entry> aliases() {
        return aliases.values();
    }

    /** Leaves out the aliases of classes that overrides have replaced by something else. */
    List<Entry> withoutOrphans(List<Entry> entries) {
        if (aliases.isEmpty()) {
            return entries;
        }
        Set<Object> left = new HashSet<>();
        for (Entry entry : entries) {
            left.add(entry.definition());
            left.addAll(entry.handles);
            left.addAll(entry.definition().keys());
            if (entry.brings != null) {
                left.add(entry.brings.key());
            }
        }
        return entries.stream()
                .filter(entry -> !targets.containsKey(entry) || left.contains(targets.get(entry)))
                .toList();
    }
}
