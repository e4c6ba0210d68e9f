package io.github.scopedi.internal.define;

import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.errors.NearNames;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.internal.wiring.Recipes;
import io.github.scopedi.registry.TypeRegistry;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The registries of a builder or child and of its ancestors: which class or method makes a type that nothing defines. */
public final class Registries {
    /** Those that list anything, the nearest first. */
    private final List<Registry> layers;

    private final @Nullable Registry own;
    private final Recipes recipes;
    private volatile @Nullable NearNames nearNames;

    Registries(List<TypeRegistry> given, Recipes recipes, int generation, @Nullable Registries parent) {
        this.recipes = recipes;
        this.own = given.isEmpty() ? null : new Registry(given, recipes, generation);
        this.layers = Lists.concat(own == null ? List.of() : List.of(own), parent == null ? List.of() : parent.layers);
    }

    /** Returns how many types this builder's or child's own may come to make. */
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

    /** Returns whether there is no telling how many types they may make. */
    public boolean areOpenEnded() {
        return !layers.isEmpty() && layers.stream().anyMatch(Registry::hasPackages);
    }

    /** An ancestor's packages do not count, as a class that a child binds may well need the child's definitions. */
    boolean list(Class<?> type) {
        return (own != null && own.has(type)) || layers.stream().anyMatch(layer -> layer.lists(type));
    }

    private <R> @Nullable R nearest(Function<Registry, @Nullable R> answer) {
        R found = null;
        for (int i = 0; found == null && i < layers.size(); i++) {
            found = answer.apply(layers.get(i));
        }
        return found;
    }

    /** Returns the only type of this full or simple name, in the nearest layer that has any. */
    public Match<Class<?>> named(String name) {
        List<Class<?>> found = nearest(layer -> layer.named(name));
        if (found != null && found.size() == 1) {
            return new Match.One<>(found.get(0));
        }
        Problem problem = found != null
                ? LookupErrors.ambiguousTypeName(
                        name, found.stream().map(Class::getName).sorted().toList())
                : LookupErrors.unknownType(name, nearNames());
        return new Match.Refused<>(problem, Names.quote(name));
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

    /** Chooses how to make what a key asks for; null if no registry can. */
    public @Nullable Match<RegistryType> choose(TypeKey wanted, @Nullable Definition<?> dependent) {
        return layers.isEmpty() || wanted.isLabelled()
                ? null
                : nearest(layer -> layer.choose(wanted.type(), dependent));
    }

    /** Returns a definition of this very type with the lifetime that the own registry would give it, to be overridden. */
    @Nullable
    Definition<?> definitionToOverride(Type type) {
        return own == null ? null : own.definitionToOverride(type);
    }

    /** Returns the recipes that a {@code define} for this class could reach, with or without a registry. */
    public List<Recipe> recipesOf(Class<?> owner) {
        List<Recipe> found = new ArrayList<>(List.of(recipes.wired(owner, false), recipes.statics(owner)));
        layers.forEach(layer -> found.addAll(layer.recipesOf(owner)));
        return found;
    }
}
