package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.DIException;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Resolver;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.plan.Source;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.CallArguments;
import io.github.scopedi.internal.wiring.Proxies;
import io.github.scopedi.internal.wiring.Recipe;
import jakarta.inject.Provider;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Implements the lookups of {@link Resolver} on top of {@link #fetch}. The plan finds the {@link Source} for a lookup,
 * and {@link #evaluate(Source)} turns that source into an object. A container, a factory's {@link Deps} and
 * {@link UnscopedResolver} differ only in how they fetch the object of a node.
 */
@SuppressWarnings("unchecked") // the plan has matched the type
interface PlanResolver extends Resolver {
    /** Returns the object of a node, or {@link Absent#OBJECT}. */
    Object fetch(Node node);

    /** Returns the plan in which this resolver looks up definitions. */
    Plan plan();

    /** Returns the container from which this resolver fetches. */
    ScopeContainer base();

    /** Returns the object on whose behalf this resolver fetches, if there is such an object. */
    default @Nullable Instance dependent() {
        return null;
    }

    /** Returns the level of the narrowest scope that this resolver can reach. */
    default int reach() {
        return base().config.level;
    }

    /** Called when this resolver hands out a provider of the source. */
    default void noteProviderOf(Source source) {}

    /** Throws once the container has finished closing. Until then, its closers may still use the resolver. */
    default void requireUsable() {
        if (base().hasClosed()) {
            throw base().closedError(dependent());
        }
    }

    default List<String> path(String... further) {
        return Instance.pathTo(dependent(), further);
    }

    /** Returns the dependent's node, or null if there is no dependent. A lookup by type leaves that node out. */
    default @Nullable Node asking() {
        Instance dependent = dependent();
        return dependent == null ? null : dependent.node();
    }

    @Override
    default <T> T get(Ref<T> ref) {
        Source source = plan().find(ref, asking());
        return (T) (source instanceof Node node ? present(fetch(node), node) : require(sourceOrMissing(source, ref)));
    }

    @Override
    default <T> T get(Class<T> type) {
        Source source = plan().find(type, asking());
        return (T) (source instanceof Node node ? present(fetch(node), node) : get(Key.of(type)));
    }

    @Override
    default Object get(String name) {
        Source source = plan().find(name);
        return source instanceof Node node
                ? present(fetch(node), node)
                : require(source != null ? source : plan().missing(name));
    }

    @Override
    default <T> T get(String name, Class<T> type) {
        Source source = plan().find(name, type, asking());
        return (T)
                (source instanceof Node node
                        ? present(fetch(node), node)
                        : get(Key.of(type).named(name)));
    }

    @Override
    default <T> Optional<T> find(Ref<T> ref) {
        requireUsable();
        Source source = plan().findOptional(ref, asking());
        return source == null ? Optional.empty() : Optional.ofNullable((T) evaluateIfPresent(source));
    }

    @Override
    default <T> Provider<T> provider(Ref<T> ref) {
        requireUsable();
        Source source = sourceOrMissing(plan().find(ref, asking()), ref);
        if (source instanceof Source.Failed failed) {
            throw failure(failed);
        }
        return (Provider<T>) require(new Source.Deferred(source, Provider.class));
    }

    @Override
    default <T> List<T> all(Key<T> key) {
        requireUsable();
        return (List<T>) require(new Source.Group(List.class, plan().all(key, asking(), reach()), List.of()));
    }

    @Override
    default <T> T inject(T object) {
        Class<?> type = object.getClass();
        Recipe recipe = plan().blueprint.recipes.members(type, false);
        @Nullable Object[] arguments = arguments(recipe, type, Map.of());
        try {
            recipe.inject(object, arguments);
        } catch (Throwable thrown) {
            throw LifecycleErrors.threw(thrown, () -> path(Types.name(type)));
        }
        return object;
    }

    @Override
    default @Nullable Object call(Object target, String method, @Nullable Object @Nullable ... given) {
        Class<?> type = target instanceof Class<?> statics ? statics : target.getClass();
        Recipe recipe = plan().blueprint.recipes.callables(target).named(requireNonNull(method, "method"));
        // Java passes a lone null as the array itself.
        @Nullable
        Object[] arguments =
                arguments(recipe, type, CallArguments.match(recipe.points(), given != null ? given : new Object[1]));
        try {
            return recipe.create(target, arguments);
        } catch (Throwable thrown) {
            throw LifecycleErrors.threw(thrown, () -> path(recipe.toString()));
        }
    }

    /**
     * Fills the injection points of a recipe that has no definition: from {@code given} by index, or else by lookup.
     */
    private @Nullable Object[] arguments(Recipe recipe, Class<?> type, Map<Integer, @Nullable Object> given) {
        requireUsable();
        List<DIException> problems = new ArrayList<>(0);
        for (Problem problem : recipe.problems()) {
            problems.add(problem.at(path(Types.name(type))));
        }
        Source[] sources = new Source[recipe.points().size()];
        for (int i = 0; i < sources.length; i++) {
            sources[i] = given.containsKey(i)
                    ? new Source.Constant(given.get(i))
                    : plan().sourceOf(recipe.points().get(i), type, asking());
            if (sources[i] instanceof Source.Failed failed) {
                problems.add(failed.problem().at(path(Types.name(type), failed.wanted())));
            }
        }
        if (!problems.isEmpty()) {
            throw Problem.combine(problems);
        }
        return evaluate(sources);
    }

    @Override
    default Object make(String typeName) {
        return require(plan().typeNamed(requireNonNull(typeName, "typeName"), asking()));
    }

    default @Nullable Object[] evaluate(Source[] sources) {
        @Nullable Object[] objects = new Object[sources.length];
        for (int i = 0; i < sources.length; i++) {
            objects[i] = evaluate(sources[i]);
        }
        return objects;
    }

    default Source sourceOrMissing(@Nullable Source found, Ref<?> ref) {
        return found != null ? found : plan().missing(ref);
    }

    private Object present(Object fetched, Node node) {
        return Absent.require(fetched, node, dependent());
    }

    /** Works like {@link #evaluate(Source)}, but returns null if the object is absent. */
    private @Nullable Object evaluateIfPresent(Source source) {
        Object object = source instanceof Node node ? fetch(node) : evaluate(source);
        return object == Absent.OBJECT ? null : object;
    }

    /**
     * Returns the object, or the fallback if the object is absent. A cast is handled separately, because it has its own
     * result for blank text, and the fallback must not replace that result.
     */
    private @Nullable Object evaluateOrFallBack(Source.IfPresent optional) {
        if (optional.source() instanceof Source.Cast cast) {
            Object object = fetch(cast.node());
            return object == Absent.OBJECT ? optional.fallback() : cast.apply(object, this::path);
        }
        Object object = evaluateIfPresent(optional.source());
        return object != null ? object : optional.fallback();
    }

    private Object require(Source source) {
        return requireNonNull(evaluate(source));
    }

    default @Nullable Object evaluate(Source source) {
        if (source instanceof Node node) {
            return present(fetch(node), node);
        } else if (source instanceof Source.IfPresent optional) {
            return evaluateOrFallBack(optional);
        } else if (source instanceof Source.Constant constant) {
            return constant.value();
        } else if (source instanceof Source.Cast cast) {
            Object object = fetch(cast.node());
            Source.Constant fallback = object == Absent.OBJECT ? cast.ifBlank() : null;
            return fallback != null ? fallback.value() : cast.apply(present(object, cast.node()), this::path);
        } else if (source instanceof Source.Deferred deferred) {
            noteProviderOf(deferred.source());
            return Proxies.provider(deferred.type(), new ContainerProvider(this, deferred.source()));
        } else if (source instanceof Source.Maybe maybe) {
            return Optional.ofNullable(evaluateIfPresent(maybe.source()));
        } else if (source instanceof Source.Group group) {
            return gather(group);
        } else if (source instanceof Source.Foreign foreign) {
            return foreign.hook().valueFor(foreign.point().element(), this);
        } else if (source instanceof Source.Failed failed) {
            throw failure(failed);
        }
        if (source == Source.Context.UNIT_OF_WORK) {
            return base().unitOfWork();
        }
        return source == Source.Context.RESOLVER ? this : container();
    }

    private Object gather(Source.Group group) {
        List<Object> objects = new ArrayList<>(group.members().size());
        Map<String, Object> byName = new LinkedHashMap<>();
        for (int i = 0; i < group.members().size(); i++) {
            Object object = evaluateIfPresent(group.members().get(i));
            if (object != null && group.type() == Map.class) {
                byName.put(group.names().get(i), object);
            } else if (object != null) {
                objects.add(object);
            }
        }
        if (group.type() == List.class) {
            return Collections.unmodifiableList(objects);
        }
        return group.type() == Set.class
                ? Collections.unmodifiableSet(new LinkedHashSet<>(objects))
                : Collections.unmodifiableMap(byName);
    }

    private DIException failure(Source.Failed failed) {
        requireUsable();
        return failed.problem().at(path(failed.wanted()));
    }
}
