package io.github.scopedi.internal.define;

import io.github.scopedi.Action;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.LazyScopeErrors;
import io.github.scopedi.internal.support.Warnings;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.internal.wiring.Recipes;
import io.github.scopedi.spi.InjectionHook;
import java.lang.reflect.Constructor;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The definitions and settings of one {@code build()} or one child, after defaults and overrides have been applied. A
 * child's blueprint includes the settings that the child inherits, so other classes need not ask the ancestors. This
 * class is immutable.
 */
public final class Blueprint {
    public final ScopeOrder order;

    /** The scopes of {@link #order}, widest first. */
    public final List<Scope> scopes;

    /** The level of the widest scope that this blueprint's own definitions can have. See {@link ScopeOrder}. */
    public final int level;

    /** How deeply the container is nested as a child: zero for a builder, one for its children, and so on. */
    public final int generation;

    public final Recipes recipes;
    public final Lifetimes lifetimes;
    public final Registries registries;
    public final MemberValues memberValues;
    public final List<Declaration> declarations;
    public final ComponentNames componentNames;
    public final List<Class<?>> statics;
    public final List<Action<Resolver>> onStart;
    public final List<Decoration> decorations;

    /** The injection hooks of the ancestors, followed by this blueprint's own, without duplicates. */
    public final List<InjectionHook> injectionHooks;

    /** The listeners of the ancestors, followed by this blueprint's own, without duplicates. */
    public final List<ContainerListener> listeners;

    public final boolean allowsNarrowerProviders;

    /** Whether this blueprint or an ancestor has a definition whose object may be absent. */
    public final boolean hasNullableDefinitions;

    public final Warnings warnings;

    private final boolean lastWins;
    private final Map<String, List<DIModule>> childOverrides;

    private Blueprint(
            Bindings bindings,
            List<Scope> listed,
            int level,
            boolean lastWins,
            @Nullable Blueprint parent,
            KeyIndex<?> inherited,
            List<DIException> problems,
            Warnings warnings) {
        SortedCalls sorted = bindings.sortedCalls();
        Settings settings = sorted.settings;
        this.order = parent == null ? ScopeOrder.of(listed, settings.lazyScopes, problems) : parent.order;
        this.scopes = order.scopes;
        this.level = level;
        this.lastWins = lastWins;
        this.generation = parent == null ? 0 : parent.generation + 1;
        this.recipes = bindings.recipes;
        this.statics = List.copyOf(settings.statics);
        this.onStart = List.copyOf(settings.onStart);
        this.decorations = List.copyOf(settings.decorations);
        this.injectionHooks = chain(parent == null ? List.of() : parent.injectionHooks, settings.injectionHooks);
        this.listeners = chain(parent == null ? List.of() : parent.listeners, settings.listeners);
        this.allowsNarrowerProviders =
                settings.allowsNarrowerProviders() || (parent != null && parent.allowsNarrowerProviders);
        this.warnings = warnings;
        warnings.warn(settings.warnings);
        this.childOverrides = settings.childOverrides;
        this.lifetimes = new Lifetimes(
                order, level, settings.scopeAnnotations, parent == null ? null : parent.lifetimes, warnings);
        this.registries = new Registries(
                settings.registries, recipes, warnings, generation, parent == null ? null : parent.registries);
        this.memberValues = new MemberValues(settings, parent == null ? null : parent.memberValues);
        this.declarations =
                new Selection(recipes, registries, lifetimes, inherited, problems, warnings).choose(sorted, lastWins);
        this.hasNullableDefinitions = (parent != null && parent.hasNullableDefinitions) || anyIsNullable(declarations);
        this.componentNames = new ComponentNames(declarations, parent == null ? null : parent.componentNames);
        if (parent != null) {
            for (Scope lazy : settings.lazyScopes.keySet()) {
                problems.add(LazyScopeErrors.addedByChild(lazy.name()).exception());
            }
            // The outermost builder's overrides come last and so win, because a test controls that builder.
            parent.childOverrides.forEach((name, modules) -> childOverrides.merge(name, modules, Lists::concat));
        }
    }

    private static boolean anyIsNullable(List<Declaration> declarations) {
        for (Declaration declaration : declarations) {
            if (declaration.definition().isNullable()) {
                return true;
            }
        }
        return false;
    }

    private static <T> List<T> chain(List<T> inherited, List<T> own) {
        return own.isEmpty() ? inherited : List.copyOf(new LinkedHashSet<>(Lists.concat(inherited, own)));
    }

    /** Creates the blueprint of a builder, and adds any mistakes to {@code problems}. */
    public static Blueprint of(
            Bindings bindings, List<Scope> scopes, boolean lastWins, List<DIException> problems, Warnings warnings) {

        return new Blueprint(bindings, scopes, 0, lastWins, null, new KeyIndex<Declaration>(null), problems, warnings);
    }

    /** Configures the modules of a child whose parent container has this level, and creates the child's blueprint. */
    public Blueprint child(
            int childLevel, String name, DIModule[] modules, KeyIndex<?> inherited, List<DIException> problems) {
        Bindings bindings = new Bindings(recipes);
        bindings.install(modules);
        childOverrides.getOrDefault(name, List.of()).forEach(bindings::override);
        return new Blueprint(bindings, scopes, childLevel, lastWins, this, inherited, problems, warnings);
    }

    /** Returns how to construct and inject a wired class, with the constructor that a hook chooses, if any. */
    public Recipe wiredRecipe(Class<?> type, boolean publicFields) {
        for (int i = injectionHooks.size() - 1; i >= 0; i--) {
            Constructor<?> chosen = injectionHooks.get(i).constructorOf(type);
            if (chosen != null && !Types.isAbstract(type) && !Recipes.hasInjectConstructor(type)) {
                return Recipes.wiredWith(chosen, publicFields);
            }
        }
        return recipes.wired(type, publicFields);
    }

    /** Returns whether the implementation class of a {@code bind} must be wired, because nothing else provides it. */
    public boolean needsImplementation(Definition<?> wired, KeyIndex<?> index) {
        Class<?> type = wired.origin().givenClass();
        if (index.hasType(type)) {
            return false;
        }
        if (Types.isAbstract(type)) {
            return index.subclassesOf(type).isEmpty() && !registries.has(type);
        }
        // Prefer the registry, which knows the class's factory method and public fields. But the registry does not know
        // a lifetime that the class inherited through an override.
        return wired.hasLifetimeOfItsOwn() || !registries.has(type);
    }
}
