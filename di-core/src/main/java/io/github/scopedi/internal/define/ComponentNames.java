package io.github.scopedi.internal.define;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Merges all component definitions of the same object into one component. The first definition gets the hooks and
 * public fields of all of them. Each later definition becomes an alias of the first, so lookups count the object once.
 */
public final class ComponentNames {
    private final @Nullable ComponentNames parent;
    private final IdentityHashMap<Object, Definition<?>> firstDefinitions = new IdentityHashMap<>(2);
    private final Map<Definition<?>, Definition<?>> inEffect = new HashMap<>();

    ComponentNames(List<Declaration> declarations, @Nullable ComponentNames parent) {
        this.parent = parent;
        for (Declaration declaration : declarations) {
            Definition<?> definition = declaration.definition();
            if (definition.origin() instanceof Origin.Component component) {
                Definition<?> first = firstDefinitionOf(component.object());
                if (first == null) {
                    firstDefinitions.put(component.object(), definition);
                    continue;
                }
                inEffect.put(definition, Definition.alias(definition.key(), first));
                if (firstDefinitions.containsKey(component.object())) {
                    inEffect.put(first, inEffect(first).withHooksAndFieldsOf(definition));
                }
            }
        }
    }

    private @Nullable Definition<?> firstDefinitionOf(Object object) {
        Definition<?> first = firstDefinitions.get(object);
        return first != null || parent == null ? first : parent.firstDefinitionOf(object);
    }

    /** Returns the merged definition or the alias that replaces this definition, or else the definition itself. */
    public Definition<?> inEffect(Definition<?> definition) {
        return inEffect.isEmpty() ? definition : inEffect.getOrDefault(definition, definition);
    }
}
