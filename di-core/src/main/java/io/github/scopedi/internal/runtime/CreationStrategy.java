package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Factory;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.wiring.CoInjector;
import io.github.scopedi.internal.wiring.Recipe;
import org.jspecify.annotations.Nullable;

/** How the object of one node is constructed. {@link #of} chooses the strategy once for each node. */
interface CreationStrategy {
    /** Fetches the dependencies and constructs the object. A null result is an error, which the caller reports. */
    @Nullable
    Object construct(Instance instance) throws Throwable;

    static CreationStrategy of(Node node, Plan plan) {
        Origin origin = node.origin;
        Recipe recipe = node.recipe;
        if (origin instanceof Origin.Lambda lambda) {
            return new RunFactory(lambda.factory());
        } else if (origin instanceof Origin.Component) {
            return Components::prepare;
        } else if (origin instanceof Origin.Method method) {
            return new CallRecipe(requireNonNull(recipe), method.holder());
        } else if (origin instanceof Origin.Wrapper wrapper) {
            return instance -> wrapper.decorator().wrap(requireNonNull(instance.argument(0)), new Deps(instance));
        } else if (origin instanceof Origin.Finder finder) {
            return instance -> LazyScopes.runFinder(finder, instance);
        } else if (origin instanceof Origin.Assisted) {
            return AssistedCalls::implement;
        } else if (recipe != null && origin.constructs() && hasForeignMembers(node, plan)) {
            return instance -> construct(instance, new Deps(instance).evaluate(node.arguments()));
        }
        return recipe != null ? new CallRecipe(recipe, null) : new NeverCreated();
    }

    /** Calls the constructor of a class with these arguments, and lets other frameworks fill their own members. */
    static @Nullable Object construct(Instance instance, @Nullable Object[] arguments) throws Throwable {
        Recipe recipe = requireNonNull(instance.node().recipe);
        Plan plan = instance.state.plan;
        if (!hasForeignMembers(instance.node(), plan)) {
            return recipe.create(null, arguments);
        }
        Object object = recipe.createUnstarted(null, arguments);
        requireNonNull(plan.blueprint.coInjector).fill(object, new Deps(instance));
        recipe.postConstruct(object);
        return object;
    }

    private static boolean hasForeignMembers(Node node, Plan plan) {
        CoInjector other = plan.blueprint.coInjector;
        return other != null && other.hasMembersIn(node.origin.givenClass());
    }

    // The common strategies are classes, because linking a lambda slows a cold start as much as loading five classes.

    /** Runs the factory that was given to {@code Def.of}. */
    record RunFactory(Factory<?> factory) implements CreationStrategy {
        @Override
        public @Nullable Object construct(Instance instance) throws Exception {
            return factory.create(new Deps(instance));
        }
    }

    /** Calls a constructor, or a factory method of {@code target}. The target is null for a static method. */
    record CallRecipe(Recipe recipe, @Nullable Object target) implements CreationStrategy {
        @Override
        public @Nullable Object construct(Instance instance) throws Throwable {
            return recipe.create(target, instance);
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
