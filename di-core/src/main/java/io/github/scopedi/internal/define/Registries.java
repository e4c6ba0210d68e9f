package io.github.scopedi.internal.define;

import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.errors.NearNames;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.support.Warnings;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.internal.wiring.Recipes;
import io.github.scopedi.registry.TypeRegistry;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The registries of a builder or child and of its ancestors. They choose the constructor or factory method for a type
 * that no definition provides.
 */
public final class Registries {
    /** One registry for each builder or child that called {@code autowire}, the nearest first. */
    private final List<Registry> layers;

    private final @Nullable Registry own;
    private final Recipes recipes;
    private volatile @Nullable NearNames nearNames;

    Registries(
            List<TypeRegistry> given, Recipes recipes, Warnings warnings, int generation, @Nullable Registries parent) {
        this.recipes = recipes;
        this.own = given.isEmpty() ? null : new Registry(given, recipes, warnings, generation);
        this.layers = Lists.concat(own == null ? List.of() : List.of(own), parent == null ? List.of() : parent.layers);
    }

    /** Estimates how many types the registry of this builder or child, without the ancestors', may create. */
    public int ownSize() {
        return own == null ? 0 : own.size();
    }

    public int size() {
        int size = 0;
        for (Registry layer : layers) {
            size += layer.size();
        }
        return size;
    }

    /** Returns whether the listed classes keep the class loaders of this type alive. */
    public boolean keepLoadersOf(Type type) {
        return layers.stream().anyMatch(layer -> layer.loaders.cover(type));
    }

    /** Returns whether a class lies in one of the packages that were given to {@code ofPackages}. */
    public boolean havePackageOf(Class<?> type) {
        return layers.stream().anyMatch(layer -> layer.hasPackageOf(type));
    }

    /** Returns whether a class is wired only because it lies in a package that was given to {@code ofPackages}. */
    public boolean haveOnlyPackageOf(Class<?> type) {
        return havePackageOf(type) && layers.stream().noneMatch(layer -> layer.lists(type));
    }

    /** Returns whether any registry has packages, in which case the number of types has no known limit. */
    public boolean areOpenEnded() {
        return !layers.isEmpty() && layers.stream().anyMatch(Registry::hasPackages);
    }

    /**
     * Returns whether a registry lists a class, or this builder's or child's own packages contain it. The packages of
     * an ancestor do not count, because a class that a child binds may need the child's definitions.
     */
    boolean has(Class<?> type) {
        return (own != null && own.has(type)) || layers.stream().anyMatch(layer -> layer.lists(type));
    }

    private <R> @Nullable R nearest(Function<Registry, @Nullable R> query) {
        R found = null;
        for (int i = 0; found == null && i < layers.size(); i++) {
            found = query.apply(layers.get(i));
        }
        return found;
    }

    /** Returns the only type with this full or simple name, in the nearest registry that has the name. */
    public Match<Class<?>> named(String name) {
        List<Class<?>> found = nearest(layer -> layer.named(name));
        if (found != null && found.size() == 1) {
            return new Match.One<>(found.get(0));
        }
        Problem problem = found != null
                ? LookupErrors.ambiguousTypeName(
                        name, found.stream().map(Class::getName).sorted().toList())
                : unknown(name);
        return new Match.Refused<>(problem, Names.quote(name));
    }

    private Problem unknown(String name) {
        return unloadable().entrySet().stream()
                .filter(type -> Registry.namesOf(type.getKey()).contains(name))
                .findFirst()
                .map(type -> DefinitionErrors.unreadable(type.getKey(), type.getValue()))
                .orElseGet(() -> LookupErrors.unknownType(name, nearNames()));
    }

    /** Returns the classes that the generated registries could not load, by their full names. */
    public Map<String, LinkageError> unloadable() {
        Map<String, LinkageError> all = new TreeMap<>();
        layers.forEach(layer -> all.putAll(layer.unloadable));
        return all;
    }

    private NearNames nearNames() {
        NearNames known = nearNames;
        if (known == null) {
            known = new NearNames(
                    layers.stream().flatMap(layer -> layer.names().stream()).toList());
            nearNames = known;
        }
        return known;
    }

    /** Chooses how to create the object for a key. Returns null if no registry can create it. */
    public @Nullable Match<RegistryType> choose(TypeKey wanted, @Nullable Definition<?> dependent) {
        return layers.isEmpty() || wanted.isLabelled()
                ? null
                : nearest(layer -> layer.choose(wanted.type(), dependent));
    }

    /**
     * Returns a definition of exactly this type for an override to replace, or null if this builder's or child's own
     * registry does not know the type. The definition has the lifetime that the registry would give the type.
     */
    @Nullable
    Definition<?> definitionToOverride(Type type) {
        return own == null ? null : own.definitionToOverride(type);
    }

    /**
     * Returns the recipes whose injection points a {@code define} for this class could fill. The class's own recipes
     * are included even if no registry has the class.
     */
    public List<Recipe> recipesOf(Class<?> owner) {
        List<Recipe> found = new ArrayList<>(List.of(recipes.wired(owner, false), recipes.statics(owner)));
        layers.forEach(layer -> found.addAll(layer.recipesOf(owner)));
        return found;
    }
}
