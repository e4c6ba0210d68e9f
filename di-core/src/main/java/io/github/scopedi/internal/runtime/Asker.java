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
import io.github.scopedi.internal.plan.Source.Failed;
import io.github.scopedi.internal.plan.Traits;
import io.github.scopedi.internal.wiring.Point;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.internal.wiring.Types;
import jakarta.inject.Provider;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Whoever asks for objects: a container, a factory's {@code deps}, or the unscoped view. It looks up, then fetches. */
@SuppressWarnings("unchecked") // the plan has matched the type
abstract class Asker implements Resolver {
    /** Returns the plan that answers its lookups. */
    abstract Plan plan();

    /** Returns the definition that is asking, if it is one. */
    @Nullable
    Node node() {
        return null;
    }

    /** Returns the definitions that led to this asker, followed by {@code further}. */
    List<String> path(String... further) {
        return List.of(further);
    }

    /** Returns the narrowest level that it can reach. */
    int level() {
        return container().level();
    }

    abstract Object fetch(Node node);

    @Override
    public abstract LiveContainer container();

    @Override
    public <T> T get(Ref<T> ref) {
        Source source = plan().find(ref, node());
        return (T) (source instanceof Node node ? fetch(node) : require(source != null ? source : plan().missing(ref)));
    }

    @Override
    public final <T> T get(Class<T> type) {
        Source source = plan().find(type, node());
        return (T) (source instanceof Node node ? fetch(node) : get(Key.of(type)));
    }

    @Override
    public final Object get(String name) {
        Source source = plan().find(name);
        return source instanceof Node node ? fetch(node) : require(source != null ? source : plan().missing(name));
    }

    @Override
    public final <T> T get(String name, Class<T> type) {
        Source source = plan().find(name, type, node());
        return (T) (source instanceof Node node ? fetch(node) : get(Key.of(type).named(name)));
    }

    @Override
    public final <T> Optional<T> find(Ref<T> ref) {
        container().requireUsable(this);
        Source source = plan().find(ref, node());
        return source == null ? Optional.empty() : Optional.of((T) require(source));
    }

    @Override
    public final <T> Provider<T> provider(Ref<T> ref) {
        container().requireUsable(this);
        Source found = plan().find(ref, node());
        Source source = found != null ? found : plan().missing(ref);
        if (source instanceof Failed failed) {
            throw failure(failed);
        }
        Node asking = node();
        if (asking != null) {
            asking.learn(source instanceof Source.Cast cast ? cast.node() : (Node) source);
        }
        return (Provider<T>) require(new Source.Deferred(source));
    }

    @Override
    public final <T> List<T> all(Key<T> key) {
        container().requireUsable(this);
        return (List<T>)
                require(new Source.Group(List.class, List.copyOf(plan().all(key, node(), level())), List.of()));
    }

    @Override
    public <T extends AutoCloseable> T manage(T resource) {
        container()
                .register(
                        new Closer(null, resource, Traits.ofResource(requireNonNull(resource, "resource")), true),
                        this);
        return resource;
    }

    @Override
    public final <T> T inject(T object) {
        Class<?> type = object.getClass();
        Recipe recipe = plan().recipes.members(type, false);
        @Nullable Object[] arguments = arguments(recipe, type, new ArrayList<>());
        try {
            recipe.inject(object, arguments);
        } catch (Throwable thrown) {
            throw LifecycleErrors.threw(thrown, () -> path(Types.name(type)));
        }
        return object;
    }

    @Override
    public final @Nullable Object call(Object target, String method, @Nullable Object... given) {
        Class<?> type = target instanceof Class<?> statics ? statics : target.getClass();
        Recipe recipe = plan().recipes.callables(target).named(requireNonNull(method, "method"));
        @Nullable Object[] arguments = arguments(recipe, type, new ArrayList<>(Arrays.asList(given)));
        try {
            return recipe.make(target, arguments);
        } catch (Throwable thrown) {
            throw LifecycleErrors.threw(thrown, () -> path(recipe.toString()));
        }
    }

    /** Fills the points of a recipe that has no definition: from {@code given} if one fits, or else by lookup. */
    private @Nullable Object[] arguments(Recipe recipe, Class<?> type, List<@Nullable Object> given) {
        container().requireUsable(this);
        List<DIException> problems = new ArrayList<>(0);
        for (Problem flaw : recipe.flaws()) {
            problems.add(flaw.at(path(Types.name(type))));
        }
        Source[] sources = new Source[recipe.points().size()];
        for (int i = 0; i < sources.length; i++) {
            Point point = recipe.points().get(i);
            Object argument = takeFirst(given, Types.raw(point.key().type()));
            sources[i] = argument != null ? new Source.Constant(argument) : plan().sourceOf(point, type, node());
            if (sources[i] instanceof Failed failed) {
                problems.add(failed.problem().at(path(Types.name(type), failed.wanted())));
            }
        }
        if (!problems.isEmpty()) {
            throw Problem.combine(problems);
        }
        return evaluate(sources);
    }

    private static @Nullable Object takeFirst(List<@Nullable Object> given, Class<?> type) {
        for (int i = 0; i < given.size(); i++) {
            if (type.isInstance(given.get(i))) {
                return given.remove(i);
            }
        }
        return null;
    }

    @Override
    public final Object make(String typeName) {
        return require(plan().typeNamed(requireNonNull(typeName, "typeName"), node()));
    }

    final @Nullable Object[] evaluate(Source[] sources) {
        @Nullable Object[] objects = new Object[sources.length];
        for (int i = 0; i < sources.length; i++) {
            objects[i] = sources[i] instanceof Node node ? fetch(node) : evaluate(sources[i]);
        }
        return objects;
    }

    private Object require(Source source) {
        return requireNonNull(evaluate(source));
    }

    private @Nullable Object evaluate(Source source) {
        if (source instanceof Node node) {
            return fetch(node);
        } else if (source instanceof Source.Constant constant) {
            return constant.value();
        } else if (source instanceof Source.Cast cast) {
            return cast(cast, fetch(cast.node()));
        } else if (source instanceof Source.Deferred deferred) {
            return (Provider<Object>) () -> require(deferred.source());
        } else if (source instanceof Source.Maybe maybe) {
            return Optional.ofNullable(evaluate(maybe.source()));
        } else if (source instanceof Source.Group group) {
            return gather(group);
        } else if (source instanceof Failed failed) {
            throw failure(failed);
        }
        return source == Source.Context.RESOLVER ? this : container();
    }

    final Object cast(Source.Cast cast, Object object) {
        Object result = cast.apply(object);
        if (result == null) {
            throw cast.whyNot(object).at(path(cast.node().toString()));
        }
        return result;
    }

    private Object gather(Source.Group group) {
        List<Object> objects = new ArrayList<>(group.members().size());
        for (Source member : group.members()) {
            objects.add(require(member));
        }
        if (group.type() == List.class) {
            return Collections.unmodifiableList(objects);
        }
        if (group.type() == Set.class) {
            return Collections.unmodifiableSet(new LinkedHashSet<>(objects));
        }
        Map<String, Object> byName = new LinkedHashMap<>();
        for (int i = 0; i < objects.size(); i++) {
            byName.put(group.names().get(i), objects.get(i));
        }
        return Collections.unmodifiableMap(byName);
    }

    private DIException failure(Failed failed) {
        container().requireUsable(this);
        return failed.problem().at(path(failed.wanted()));
    }
}
