package io.github.scopedi.internal.define;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Key;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.support.Warnings;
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
 * Gives a wired class the name in its {@code @Named} annotation. The name is an alias, so the class also keeps its
 * unnamed key. If a definition already has that name, the definition wins and no alias is added.
 */
final class NamedClasses {
    private final Map<TypeKey, Declaration> aliases = new LinkedHashMap<>();

    /** The target of each alias: the handle of a definition, or the key of a bind's implementation class. */
    private final Map<Declaration, Object> targets = new HashMap<>();

    NamedClasses(
            List<Declaration> declarations, List<BinderCall.Add> overrides, KeyIndex<?> inherited, Warnings warnings) {
        for (Declaration declaration : declarations) {
            add(declaration);
        }
        for (BinderCall.Add override : overrides) {
            add(override.declaration());
        }
        if (!aliases.isEmpty()) {
            yieldToDefinitions(declarations, inherited, warnings);
        }
    }

    private void add(Declaration declaration) {
        Definition<?> wired =
                declaration.implementation != null ? declaration.implementation : declaration.definition();
        Class<?> type = wired.origin().givenClass();
        String name =
                wired.origin() instanceof Origin.Wired && !wired.key().isLabelled() ? Annotations.nameOf(type) : null;
        TypeKey key = name == null ? null : wired.key().named(name);
        if (key != null && !aliases.containsKey(key)) {
            Declaration alias =
                    new Declaration(Definition.alias(key, declaration.implementation != null ? Key.of(type) : wired));
            aliases.put(key, alias);
            targets.put(alias, declaration.implementation != null ? wired.key() : wired);
        }
    }

    private void yieldToDefinitions(List<Declaration> declarations, KeyIndex<?> inherited, Warnings warnings) {
        Map<TypeKey, Declaration> byName = new HashMap<>();
        declarations.forEach(
                declaration -> byName.put(declaration.definition().key().label(), declaration));
        for (TypeKey key : List.copyOf(aliases.keySet())) {
            String name = requireNonNull(key.name());
            Declaration other = byName.get(key.label());
            if (other != null || !inherited.named(name).isEmpty()) {
                aliases.remove(key);
                // If the other definition is an alias, it was most likely written for this class, so no warning is
                // needed.
                if (other == null || !other.isAlias()) {
                    warnings.warn(WarningTexts.nameTaken(Types.name(key.type()), name));
                }
            }
        }
    }

    Collection<Declaration> aliases() {
        return aliases.values();
    }

    /** Returns the declarations without the aliases of classes that an override has replaced with something else. */
    List<Declaration> withoutOrphans(List<Declaration> declarations) {
        if (aliases.isEmpty()) {
            return declarations;
        }
        Set<Object> left = new HashSet<>();
        for (Declaration declaration : declarations) {
            left.add(declaration.definition());
            left.addAll(declaration.handles);
            left.addAll(declaration.definition().keys());
            if (declaration.implementation != null) {
                left.add(declaration.implementation.key());
            }
        }
        return declarations.stream()
                .filter(declaration -> !targets.containsKey(declaration) || left.contains(targets.get(declaration)))
                .toList();
    }
}
