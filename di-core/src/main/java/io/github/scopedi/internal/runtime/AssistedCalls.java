package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.plan.Source;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.AssistedFactory;
import io.github.scopedi.internal.wiring.InjectionPoint;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Serves the calls to one assisted factory. Each call creates a <i>product</i> in the factory's own container. */
final class AssistedCalls implements AssistedFactory.Products {
    private final Instance factory;

    private AssistedCalls(Instance factory) {
        this.factory = factory;
    }

    /** Returns the object that implements the factory's interface. */
    static Object implement(Instance factory) {
        return factory.node().factory().implement(new AssistedCalls(factory));
    }

    @Override
    public Object create(int method, @Nullable Object[] given) {
        ScopeContainer container = factory.container;
        NodeState state = container.stateOf((Node) factory.node().arguments()[method]);
        Store store = container.store();
        if (store == null) {
            throw container.closedError(factory, state.node.toString());
        }
        Instance product = new Instance(state, container, factory);
        for (Object argument : given) {
            if (argument != null) {
                useIfInStore(product, argument, store);
            }
        }
        return requireNonNull(Creation.create(
                product, store, instance -> state.strategy.constructWith(instance, arguments(instance, given))));
    }

    /** An argument that is an object of the container counts as a dependency, just as an injected object does. */
    private static void useIfInStore(Instance product, Object argument, Store store) {
        Cleanup listed = store.cleanupOf(argument);
        Instance used = listed != null ? listed.instanceUsedBy(product) : store.instanceOf(argument);
        if (used != null) {
            product.useOrInherit(used, store);
        }
    }

    private static @Nullable Object[] arguments(Instance product, @Nullable Object[] given) {
        Source[] sources = product.node().arguments();
        @Nullable Object[] arguments = new Object[sources.length];
        for (int i = 0; i < sources.length; i++) {
            arguments[i] = sources[i] instanceof Source.Given argument ? given[argument.index()] : product.argument(i);
        }
        return arguments;
    }

    /** Returns the types of the parameters that the callers of a plan's assisted factories provide. */
    static List<Class<?>> argumentTypes(Plan plan) {
        Set<Class<?>> types = new LinkedHashSet<>();
        for (Node node : plan.nodes()) {
            if (node.origin instanceof Origin.Assisted) {
                node.declared().forEach(product -> addArgumentTypes(product, types));
            }
        }
        return List.copyOf(types);
    }

    private static void addArgumentTypes(Node product, Set<Class<?>> types) {
        List<InjectionPoint> injectionPoints = requireNonNull(product.recipe).points();
        for (int i = 0; i < injectionPoints.size(); i++) {
            if (product.arguments()[i] instanceof Source.Given) {
                types.add(Types.raw(injectionPoints.get(i).key().type()));
            }
        }
    }
}
