package io.github.scopedi.internal.plan;

import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.wiring.FactoryMethod;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.internal.wiring.Recipes;
import io.github.scopedi.internal.wiring.Scalars;
import io.github.scopedi.internal.wiring.TypeKey;
import io.github.scopedi.internal.wiring.Types;
import io.github.scopedi.registry.TypeRegistry;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The registries of one plan: which class or factory method makes a type that nothing defines. */
final class Catalog {
    private final @Nullable Catalog parent;
    private final Recipes recipes;

    /** Each type, and whether its public fields are filled. */
    private final Map<Class<?>, Boolean> types = new LinkedHashMap<>();

    private final Map<String, List<Class<?>>> names = new HashMap<>();

    // These two read every class, so they wait until a type is really missing.
    private final Map<Type, List<FactoryMethod>> factories = new HashMap<>();
    private final Map<Class<?>, Set<Type>> implementations = new HashMap<>();
    private volatile boolean indexed;

    Catalog(List<TypeRegistry> registries, Recipes recipes, @Nullable Catalog parent) {
        this.parent = parent;
        this.recipes = recipes;
        for (TypeRegistry registry : registries) {
            for (Class<?> type : registry.types()) {
                types.put(type, registry.fillsPublicFields() || types.getOrDefault(type, false));
            }
        }
        for (Class<?> type : types.keySet()) {
            // Cut from the name, because getSimpleName loads the enclosing class, and that may fail.
            String full = type.getName();
            String dotted = full.replace('$', '.');
            for (String name : new HashSet<>(List.of(full, dotted, dotted.substring(dotted.lastIndexOf('.') + 1)))) {
                names.put(name, Hooks.join(names.getOrDefault(name, List.of()), List.of(type)));
            }
        }
    }

    int size() {
        return types.size();
    }

    boolean lists(Class<?> type) {
        return types.containsKey(type) || (parent != null && parent.lists(type));
    }

    /** Returns the types of this full or simple name, in the nearest plan that has any. */
    List<Class<?>> named(String name) {
        List<Class<?>> found = names.get(name);
        return found != null ? found : parent == null ? List.of() : parent.named(name);
    }

    Problem whyNotOne(String name) {
        List<Class<?>> found = named(name);
        if (!found.isEmpty()) {
            return LookupErrors.ambiguousTypeName(
                    name, found.stream().map(Class::getName).sorted().toList());
        }
        Set<String> known = new HashSet<>();
        for (Catalog catalog = this; catalog != null; catalog = catalog.parent) {
            known.addAll(catalog.names.keySet());
        }
        return LookupErrors.unknownType(name, known);
    }

    /**
     * Chooses how to make a type, among this plan's own registries.
     *
     * @param adopt turns the definition that was chosen into a node
     */
    @Nullable
    Source find(Type wanted, @Nullable Node asker, Function<Definition<?>, Source> adopt) {
        if (types.isEmpty() || Scalars.isScalar(wanted)) {
            return null;
        }
        index();
        Class<?> raw = Types.raw(wanted);
        List<FactoryMethod> makers = factories.getOrDefault(wanted, List.of());
        if (makers.size() > 1) {
            List<String> candidates =
                    makers.stream().map(FactoryMethod::toString).sorted().toList();
            return new Source.Failed(LookupErrors.ambiguousFactory(Types.name(wanted), candidates), Types.name(wanted));
        }
        if (makers.size() == 1) {
            return adopt.apply(Definition.method(TypeKey.of(wanted), makers.get(0), null));
        }
        if (!Types.isAbstract(raw)) {
            boolean askerIsThisClass = asker != null
                    && asker.canonical.source == raw
                    && asker.canonical.key.type().equals(wanted);
            return !types.containsKey(raw) ? null : askerIsThisClass ? asker : adopt.apply(wired(wanted));
        }
        List<Type> found = implementations.getOrDefault(raw, Set.of()).stream()
                .filter(type -> Types.fits(type, wanted, false))
                .filter(type -> asker == null || !asker.canonical.key.equals(TypeKey.of(type)))
                .toList();
        if (found.size() > 1) {
            List<String> candidates =
                    found.stream().map(Type::getTypeName).sorted().toList();
            return new Source.Failed(
                    LookupErrors.ambiguousImplementation(Types.name(wanted), candidates), Types.name(wanted));
        }
        return found.isEmpty() ? null : find(found.get(0), null, adopt);
    }

    private Definition<?> wired(Type type) {
        Definition<?> definition = Definition.wired(type);
        return types.getOrDefault(Types.raw(type), false) ? definition.withPublicFields() : definition;
    }

    /** Returns a definition of this very type with the lifetime that the registry would give it, to be overridden. */
    @Nullable
    Definition<?> standIn(Type type) {
        List<Definition<?>> chosen = new ArrayList<>();
        Source found = find(type, null, definition -> {
            chosen.add(definition);
            return Source.ABSENT;
        });
        if (found == null && !types.containsKey(Types.raw(type))) {
            return null;
        }
        return (chosen.isEmpty() ? wired(type) : chosen.get(0)).withKeys(List.of(TypeKey.of(type)));
    }

    /** Returns the recipes that a {@code define} for this class could reach through the registries. */
    List<Recipe> recipesOf(Class<?> owner) {
        index();
        List<Recipe> found = parent == null ? new ArrayList<>() : parent.recipesOf(owner);
        if (types.containsKey(owner)) {
            found.add(recipes.wired(owner, types.get(owner)));
            Arrays.stream(recipes.factories(owner)).forEach(factory -> found.add(factory.recipe()));
        }
        factories.getOrDefault(owner, List.of()).forEach(factory -> found.add(factory.recipe()));
        return found;
    }

    private void index() {
        if (!indexed) {
            readAll();
        }
    }

    private synchronized void readAll() {
        if (indexed) {
            return;
        }
        for (Class<?> type : types.keySet()) {
            addImplementation(type);
            for (FactoryMethod factory : recipes.factories(type)) {
                Type made = factory.key().type();
                if (!Recipes.hasInjectConstructor(Types.raw(made))) {
                    factories
                            .computeIfAbsent(made, unused -> new ArrayList<>(1))
                            .add(factory);
                    addImplementation(made);
                }
            }
        }
        indexed = true;
    }

    private void addImplementation(Type type) {
        if (!Types.isAbstract(Types.raw(type)) && !Scalars.isScalar(type)) {
            Set<Class<?>> supertypes = new HashSet<>();
            Types.addSupertypes(Types.raw(type), supertypes);
            for (Class<?> supertype : supertypes) {
                if (Types.isAbstract(supertype)) {
                    implementations
                            .computeIfAbsent(supertype, unused -> new HashSet<>())
                            .add(type);
                }
            }
        }
    }
}
