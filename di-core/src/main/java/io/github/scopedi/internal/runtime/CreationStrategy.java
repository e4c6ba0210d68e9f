package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.scopedi.Factory;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.spi.InjectionHook;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Constructs the objects of one node. {@link #of} chooses the strategy once for each node. */
interface CreationStrategy {
    /** Fetches the dependencies and constructs the object. A null result is an error, which the caller reports. */
    @Nullable
    Object construct(Instance instance) throws Throwable;

    /** Constructs the product of an assisted factory, whose arguments the caller has already collected. */
    default @Nullable Object constructWith(Instance instance, @Nullable Object[] arguments) throws Throwable {
        return requireNonNull(instance.node().recipe).create(null, arguments);
    }

    static CreationStrategy of(Node node, Plan plan) {
        CreationStrategy plain = forOrigin(node, plan);
        return node.definition().isNullable() ? new AllowNull(plain) : plain;
    }

    private static CreationStrategy forOrigin(Node node, Plan plan) {
        Origin origin = node.origin;
        Recipe recipe = node.recipe;
        if (origin instanceof Origin.OfFactory ofFactory) {
            return new RunFactory(ofFactory.factory());
        } else if (origin instanceof Origin.Component) {
            return Components::prepare;
        } else if (origin instanceof Origin.Method method) {
            return new CallRecipe(requireNonNull(recipe), method.receiver());
        } else if (origin instanceof Origin.Wrapper wrapper) {
            return instance -> {
                Object inner = instance.fetch(instance.container.stateOf((Node) node.arguments()[0]));
                return inner == Absent.OBJECT ? inner : wrapper.decorator().wrap(inner, new Deps(instance));
            };
        } else if (origin instanceof Origin.Finder finder) {
            return instance -> LazyScopes.runFinder(finder, instance);
        } else if (origin instanceof Origin.Assisted) {
            return AssistedCalls::implement;
        } else if (recipe == null) {
            return new NeverCreated();
        }
        List<InjectionHook> hooks = hooksWithMembersIn(origin, plan.blueprint.injectionHooks);
        if (hooks.isEmpty()) {
            return new CallRecipe(recipe, null);
        }
        return new ConstructWithHooks(recipe, hooks);
    }

    private static List<InjectionHook> hooksWithMembersIn(Origin origin, List<InjectionHook> installed) {
        if (installed.isEmpty() || !origin.constructs()) {
            return List.of();
        }
        return installed.stream()
                .filter(hook -> hook.hasMembersIn(origin.givenClass()))
                .toList();
    }

    // The common strategies are classes, because on a cold start the JVM takes as long to link one lambda as to load
    // five classes.

    /** Runs the factory that was given to {@code Def.of}. */
    record RunFactory(Factory<?> factory) implements CreationStrategy {
        @Override
        public @Nullable Object construct(Instance instance) throws Exception {
            return factory.create(new Deps(instance));
        }
    }

    /** Turns the null of a nullable definition's factory into the marker of an absent object. */
    record AllowNull(CreationStrategy factory) implements CreationStrategy {
        @Override
        public Object construct(Instance instance) throws Throwable {
            return requireNonNullElse(factory.construct(instance), Absent.OBJECT);
        }
    }

    /** Calls a constructor, or a factory method of {@code target}. The target is null for a static method. */
    record CallRecipe(Recipe recipe, @Nullable Object target) implements CreationStrategy {
        @Override
        public @Nullable Object construct(Instance instance) throws Throwable {
            return recipe.create(target, instance);
        }
    }

    /** Calls a constructor, and lets each hook inject its members before {@code @PostConstruct}. */
    record ConstructWithHooks(Recipe recipe, List<InjectionHook> hooks) implements CreationStrategy {
        @Override
        public Object construct(Instance instance) throws Throwable {
            return constructWith(
                    instance, new Deps(instance).evaluate(instance.node().arguments()));
        }

        @Override
        public Object constructWith(Instance instance, @Nullable Object[] arguments) throws Throwable {
            Object object = recipe.construct(null, arguments);
            Deps deps = new Deps(instance);
            for (InjectionHook hook : hooks) {
                hook.injectFields(object, deps);
            }
            recipe.injectConstructed(object, arguments);
            for (InjectionHook hook : hooks) {
                hook.injectMembers(object, deps);
            }
            recipe.postConstruct(object);
            return object;
        }
    }

    /** The strategy of values, aliases and supplied objects, which {@link Creation#fetch} never has to create. */
    record NeverCreated() implements CreationStrategy {
        @Override
        public Object construct(Instance instance) {
            throw new IllegalStateException(instance.node() + " has no factory.");
        }
    }
}
