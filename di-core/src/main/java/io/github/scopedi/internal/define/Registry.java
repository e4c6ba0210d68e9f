package io.github.scopedi.internal.define;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.support.Warnings;
import io.github.scopedi.internal.types.RetainedLoaders;
import io.github.scopedi.internal.types.Scalars;
import io.github.scopedi.internal.types.TypeIndex;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.FactoryMethod;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.internal.wiring.Recipes;
import io.github.scopedi.registry.TypeRegistry;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The types that one builder or child gave to {@code autowire}. This class is thread-safe. */
final class Registry {
    /** A guess at how many classes a registry of packages will wire, since the packages are not scanned. */
    private static final int EXPECTED_OF_PACKAGES = 32;

    final RetainedLoaders loaders;
    private final Recipes recipes;
    private final Warnings warnings;
    private final int generation;

    /** The listed types. The value says whether the type's public fields are injected. */
    private final Map<Class<?>, Boolean> types = new LinkedHashMap<>();

    /**
     * The packages whose classes are wired on demand. Each name ends with a dot, and the value says whether public
     * fields are injected.
     */
    private final Map<String, Boolean> packages = new HashMap<>();

    private final Map<String, List<Class<?>>> byName = new HashMap<>();

    /** The classes that a generated registry could not load, by their full names. */
    final Map<String, LinkageError> unloadable = new TreeMap<>();

    private volatile @Nullable Creators creators;

    /**
     * The factory methods and implementations of each type. Finding them reads every listed class, so this object is
     * created only when a type has no definition.
     */
    private static final class Creators {
        final Map<Type, List<FactoryMethod>> factories = new HashMap<>();

        /** The warning for each factory method of a class that cannot be read, by the name of the return type. */
        final Map<String, String> skippedFactories = new HashMap<>();

        private final TypeIndex<Type> concrete = new TypeIndex<>();
        private final Map<Type, Candidates<Type>> implementations = new ConcurrentHashMap<>();

        Creators(Set<Class<?>> listed, Map<String, LinkageError> unloadable, Recipes recipes) {
            unloadable.forEach((name, error) -> noteSkippedFactories(name, error.toString(), listed));
            Set<Type> creatable = new HashSet<>(listed);
            for (Class<?> type : listed) {
                String error = recipes.whyFactoriesAreUnknown(type);
                if (error != null) {
                    noteSkippedFactories(type.getName(), error, Set.of(type));
                }
                for (FactoryMethod factory : recipes.factories(type)) {
                    Type result = factory.key().type();
                    if (!Recipes.hasInjectConstructor(Types.raw(result))) {
                        factories
                                .computeIfAbsent(result, unused -> new ArrayList<>(1))
                                .add(factory);
                        creatable.add(result);
                    }
                }
            }
            factories.values().forEach(several -> several.sort(Comparator.comparing(FactoryMethod::toString)));
            for (Type type : creatable) {
                if (!Types.isAbstract(Types.raw(type)) && !Scalars.isScalar(type)) {
                    concrete.add(type, List.of(type));
                }
            }
        }

        private void noteSkippedFactories(String className, String error, Set<Class<?>> neighbours) {
            FactoryMethod.factoriesInClassFile(className, neighbours)
                    .forEach((result, method) ->
                            skippedFactories.put(result, WarningTexts.factorySkipped(className, method, error)));
        }

        Candidates<Type> implementationsOf(Type wanted, RetainedLoaders loaders) {
            Candidates<Type> known = implementations.get(wanted);
            if (known == null) {
                List<Type> found = fitting(wanted).stream()
                        .sorted(Comparator.comparing(Type::getTypeName))
                        .toList();
                known = new Candidates<>(found, TypeKey::of);
                if (found.size() > 1 && loaders.cover(wanted)) {
                    implementations.put(wanted, known);
                }
            }
            return known;
        }

        /**
         * Returns the concrete types that fit {@code wanted}. A class whose generic supertypes mention a missing class
         * is skipped, and causes an error only if no other class fits.
         */
        private List<Type> fitting(Type wanted) {
            try {
                return concrete.candidatesFor(wanted).stream()
                        .filter(type -> Types.fits(type, wanted, false))
                        .toList();
            } catch (DIException unreadable) {
                List<Type> others = concrete.subclassesOf(Types.raw(wanted)).stream()
                        .filter(type -> isReadableAndFits(type, wanted))
                        .toList();
                if (others.isEmpty()) {
                    throw unreadable;
                }
                return others;
            }
        }

        private static boolean isReadableAndFits(Type type, Type wanted) {
            try {
                return Types.fits(type, wanted, false);
            } catch (DIException unreadable) {
                return false;
            }
        }
    }

    Registry(List<TypeRegistry> given, Recipes recipes, Warnings warnings, int generation) {
        this.warnings = warnings;
        this.recipes = recipes;
        this.generation = generation;
        for (TypeRegistry registry : given) {
            for (Class<?> type : registry.types()) {
                types.put(type, registry.fillsPublicFields() || types.getOrDefault(type, false));
            }
            unloadable.putAll(registry.unloadable());
            for (String name : registry.packages()) {
                packages.merge(name + ".", registry.fillsPublicFields(), Boolean::logicalOr);
            }
        }
        this.loaders = RetainedLoaders.OURS.plusThoseOf(types.keySet());
        for (Class<?> type : types.keySet()) {
            for (String name : namesOf(type.getName())) {
                byName.computeIfAbsent(name, unused -> new ArrayList<>(1)).add(type);
            }
        }
    }

    /**
     * Returns the names by which a class can be looked up. The simple name is cut from the full name, because
     * {@link Class#getSimpleName} loads the enclosing class and may fail.
     */
    static Set<String> namesOf(String fullName) {
        String dotted = fullName.replace('$', '.');
        return new HashSet<>(List.of(fullName, dotted, dotted.substring(dotted.lastIndexOf('.') + 1)));
    }

    private Creators creators() {
        Creators known = creators;
        if (known == null) {
            synchronized (this) {
                known = creators;
                if (known == null) {
                    known = new Creators(types.keySet(), unloadable, recipes);
                    creators = known;
                }
            }
        }
        return known;
    }

    /** Returns how many types this registry may create. For packages the number is a guess. */
    int size() {
        return types.size() + (hasPackages() ? EXPECTED_OF_PACKAGES : 0);
    }

    boolean lists(Class<?> type) {
        return types.containsKey(type);
    }

    boolean hasPackages() {
        return !packages.isEmpty();
    }

    /** Returns whether this registry lists the type, or would wire it as a class of one of its packages. */
    boolean has(Class<?> type) {
        return lists(type) || (!Types.isAbstract(type) && hasPackageOf(type));
    }

    boolean hasPackageOf(Class<?> type) {
        return hasPackages() && packagesOf(type).findAny().isPresent();
    }

    private boolean fillsPublicFields(Class<?> type) {
        return types.getOrDefault(type, false)
                || (hasPackages() && packagesOf(type).anyMatch(Map.Entry::getValue));
    }

    private Stream<Map.Entry<String, Boolean>> packagesOf(Class<?> type) {
        return packages.entrySet().stream().filter(root -> type.getName().startsWith(root.getKey()));
    }

    Set<String> names() {
        return byName.keySet();
    }

    @Nullable
    List<Class<?>> named(String name) {
        return byName.get(name);
    }

    /**
     * Chooses how to create a type, or returns null if this registry cannot create the type. If a class needs itself,
     * the result is {@code dependent}, so that the lookup is reported as a cycle.
     */
    @Nullable
    Match<RegistryType> choose(Type wanted, @Nullable Definition<?> dependent) {
        if (Scalars.isScalar(wanted)) {
            return null;
        }
        warnOfSkippedFactory(Types.raw(wanted));
        List<FactoryMethod> factories = creators().factories.getOrDefault(wanted, List.of());
        if (factories.size() > 1) {
            return new Match.Refused<>(
                    LookupErrors.ambiguousFactory(Types.name(wanted), factories), Types.name(wanted));
        }
        if (factories.size() == 1) {
            return chosen(Definition.method(TypeKey.of(wanted), factories.get(0), null));
        }
        Class<?> raw = Types.raw(wanted);
        if (!Types.isAbstract(raw)) {
            return !has(raw)
                    ? null
                    : chosen(dependent != null && isWiredAs(dependent, wanted) ? dependent : wired(wanted));
        }
        List<Type> found =
                creators().implementationsOf(wanted, loaders).without(dependent == null ? null : dependent.key());
        if (found.size() > 1) {
            return new Match.Refused<>(
                    LookupErrors.ambiguousImplementation(Types.name(wanted), found), Types.name(wanted));
        }
        return found.isEmpty() ? null : choose(found.get(0), null);
    }

    /**
     * Warns if the factory method for a type is in a class that cannot be read. Without the warning, the container
     * would silently call the type's constructor instead of the factory method.
     */
    private void warnOfSkippedFactory(Class<?> wanted) {
        Map<String, String> skipped = creators().skippedFactories;
        String warning = skipped.isEmpty() ? null : skipped.get(wanted.getName());
        if (warning != null && !Recipes.hasInjectConstructor(wanted)) {
            warnings.warn(warning);
        }
    }

    private static boolean isWiredAs(Definition<?> definition, Type type) {
        return (definition.origin() instanceof Origin.Wired || definition.origin() instanceof Origin.Statics)
                && definition.origin().givenClass() == Types.raw(type)
                && definition.key().type().equals(type);
    }

    private Match<RegistryType> chosen(Definition<?> definition) {
        return new Match.One<>(new RegistryType(definition, generation));
    }

    private Definition<?> wired(Type type) {
        Definition<?> definition = Definition.wired(type);
        return fillsPublicFields(Types.raw(type)) ? definition.withPublicFields() : definition;
    }

    @Nullable
    Definition<?> definitionToOverride(Type type) {
        Match<RegistryType> match = choose(type, null);
        if (match == null && !lists(Types.raw(type))) {
            return null;
        }
        Definition<?> creatable =
                match instanceof Match.One<RegistryType> one ? one.found().definition() : wired(type);
        return creatable.withKeys(List.of(TypeKey.of(type)));
    }

    List<Recipe> recipesOf(Class<?> owner) {
        List<Recipe> found = new ArrayList<>();
        if (has(owner)) {
            found.add(recipes.wired(owner, fillsPublicFields(owner)));
            Arrays.stream(recipes.factories(owner)).forEach(factory -> found.add(factory.recipe()));
        }
        creators().factories.getOrDefault(owner, List.of()).forEach(factory -> found.add(factory.recipe()));
        return found;
    }
}
