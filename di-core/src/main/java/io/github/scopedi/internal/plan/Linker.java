package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.define.Lifetimes;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.define.RegistryType;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.AssistedFactory;
import io.github.scopedi.internal.wiring.AssistedMethod;
import io.github.scopedi.internal.wiring.InjectionPoint;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.internal.wiring.Recipes;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Connects new nodes to their dependencies, adds a node for each registry type that they need, and checks the result. A
 * new linker is used for each {@code build()}, for each child, and for each registry type that is first requested
 * later. The nodes of new registry types become visible only if the linker found no problem.
 */
final class Linker implements InjectionPointLookup.Finder {
    /**
     * The limit on a chain of generic registry types. Without the limit, linking would never end for a class that needs
     * an ever more deeply nested form of itself, such as a {@code Box<T>} that needs a {@code Box<List<T>>}.
     */
    private static final int MOST_GENERIC_STEPS = Node.MAX_DEPTH / 10;

    private final NodeTable table;
    private final List<DIException> problems;
    private final List<Node> nodes = new ArrayList<>();
    private final Map<RegistryType, Node> registryNodes = new LinkedHashMap<>();

    /**
     * The ancestor's table for each node that this plan stores although its type comes from an ancestor's registry. The
     * node's injection points are resolved in that table, so that a child's definitions never change what the
     * ancestor's registry creates.
     */
    private final Map<Node, NodeTable> resolvedInAncestor = new HashMap<>();

    /**
     * For the alias of each generic {@code bind}: the parameterized class that replaces the raw class as the target.
     */
    private final Map<Node, TypeKey> redirected = new HashMap<>();

    /** The node that is being linked. A registry type that is added meanwhile names this node in its error paths. */
    private @Nullable Node current;

    Linker(NodeTable table, List<DIException> problems) {
        this.table = table;
        this.problems = problems;
    }

    /** Creates the node of a definition, with its lifetime and recipe, and queues the node for linking. */
    Node add(Definition<?> definition) {
        return add(definition, table.blueprint);
    }

    /** Adds a definition that follows the rules of {@code blueprint}, which is this plan's or an ancestor's. */
    private Node add(Definition<?> definition, Blueprint blueprint) {
        Definition<?> inEffect = blueprint.componentNames.inEffect(definition);
        List<Problem> itsProblems = new ArrayList<>(0);
        blueprint.lifetimes.checkModifiers(definition, itsProblems);
        Lifetimes.Lifetime lifetime = table.blueprint.lifetimes.narrow(blueprint.lifetimes.of(definition, itsProblems));
        Recipe recipe = recipeOf(inEffect, blueprint);
        if (recipe != null) {
            itsProblems.addAll(recipe.problems());
            blueprint.warnings.warn(recipe.warnings());
        }
        if (definition.hooks().lifecycle
                && definition.key().hasType()
                && !definition.origin().injectsMembers()) {
            itsProblems.addAll(blueprint
                    .recipes
                    .callbacks(Types.raw(definition.key().type()))
                    .problems());
        }
        Layout.Place place = table.layout.place(
                lifetime.scope(), lifetime.shared() && inEffect.origin().needsSlot());
        Node node = new Node(definition, inEffect, recipe, place, table.size() + nodes.size(), current);
        for (Problem problem : itsProblems) {
            problems.add(problem.at(node.path()));
        }
        nodes.add(node);
        return node;
    }

    private static @Nullable Recipe recipeOf(Definition<?> definition, Blueprint blueprint) {
        Recipes recipes = blueprint.recipes;
        Origin origin = definition.origin();
        if (origin instanceof Origin.Wired) {
            return blueprint.wiredRecipe(origin.givenClass(), definition.fillsPublicFields());
        } else if (origin instanceof Origin.Component) {
            return recipes.members(origin.givenClass(), definition.fillsPublicFields());
        } else if (origin instanceof Origin.Method factory) {
            return factory.method().recipe();
        } else if (origin instanceof Origin.Product product) {
            return product.method().recipe();
        }
        return origin instanceof Origin.Statics ? recipes.statics(origin.givenClass()) : null;
    }

    @Override
    public @Nullable Source find(TypeKey key, @Nullable Node dependent) {
        return tableFor(dependent).lookup.byKey(key, dependent, this);
    }

    private NodeTable tableFor(@Nullable Node dependent) {
        return resolvedInAncestor.getOrDefault(dependent, table);
    }

    /** Returns the node of a registry type, and queues a new node for linking if the type has none yet. */
    Source nodeFor(RegistryType type) {
        Node node = registryNodes.getOrDefault(type, table.registryNode(type));
        if (node != null) {
            return node;
        }
        NodeTable keeper = table.keeperOf(type);
        if (keeper != table) {
            return keeper.link(type);
        }
        TypeKey key = type.definition().key();
        if (current != null && !(key.type() instanceof Class<?>) && current.isWantedThrough(MOST_GENERIC_STEPS)) {
            return new Source.Failed(LookupErrors.tooDeep(Node.MAX_DEPTH), key.toString());
        }
        NodeTable ofRegistry = table.ofGeneration(type.generation());
        node = add(type.definition(), ofRegistry.blueprint);
        registryNodes.put(type, node);
        if (ofRegistry != table) {
            resolvedInAncestor.put(node, ofRegistry);
        }
        return node;
    }

    /** Makes the alias of a generic {@code bind} lead to a parameterized class. */
    void redirect(Node alias, TypeKey target) {
        redirected.put(alias, target);
    }

    /**
     * Links the aliases. This is done before the injection points are linked, because every other lookup has to know
     * which keys lead to the same object.
     */
    void linkAliases() {
        List<Node> aliases = new ArrayList<>();
        for (int i = 0; i < nodes.size(); i++) { // The list grows as registry types are added.
            Node node = nodes.get(i);
            if (node.origin instanceof Origin.Alias alias) {
                current = node;
                aliases.add(node);
                try {
                    TypeKey key = redirected.get(node);
                    connect(
                            node,
                            key != null
                                    ? table.lookup.targetOf(node, key, this)
                                    : table.lookup.targetOf(node, alias.target(), this));
                } catch (DIException inAncestor) {
                    problems.addAll(inAncestor.problems());
                }
            }
        }
        for (Node alias : aliases) {
            follow(alias);
        }
        current = null;
    }

    private void follow(Node alias) {
        Set<Node> chain = new HashSet<>();
        Node end = alias;
        while (end.isAlias() && !end.needs().isEmpty() && end.arguments()[0] instanceof Node next) {
            if (!chain.add(end)) {
                return; // CycleCheck reports this cycle.
            }
            if (chain.size() == Node.MAX_DEPTH) {
                problems.add(LookupErrors.tooDeep(Node.MAX_DEPTH).at(alias.path()));
                return;
            }
            end = next;
        }
        alias.resolveAliasTo(end);
    }

    /**
     * Links the injection points of all the added nodes, and checks for cycles and wrong scopes.
     *
     * @return the nodes, each after the nodes that it needs
     */
    List<Node> linkInjectionPoints() {
        for (int i = 0; i < nodes.size(); i++) { // The list grows as registry types are added.
            Node node = nodes.get(i);
            if (node.recipe != null) {
                linkInjectionPoints(node, node.recipe.points());
            } else if (node.origin instanceof Origin.Assisted assisted) {
                linkProducts(node, assisted);
            }
        }
        List<Node> ordered = CycleCheck.order(nodes, problems);
        new ScopeCheck(table.blueprint, problems).run(nodes);
        for (Node node : nodes) {
            DataSourceCheck.run(node, table.blueprint);
        }
        return ordered;
    }

    private void linkInjectionPoints(Node node, List<InjectionPoint> points) {
        current = node;
        Type created = node.declaredClass == node.createdClass() ? node.key().type() : node.createdClass();
        Source[] arguments = new Source[points.size()];
        for (int i = 0; i < arguments.length; i++) {
            try {
                int given = node.origin instanceof Origin.Product product
                        ? product.method().argumentFor(points.get(i))
                        : AssistedMethod.INJECTED;
                arguments[i] = given != AssistedMethod.INJECTED
                        ? new Source.Given(given)
                        : InjectionPointLookup.sourceOf(points.get(i), created, tableFor(node), this, node);
            } catch (DIException inAncestor) {
                problems.addAll(inAncestor.problems());
                arguments[i] = Source.Constant.ABSENT;
            }
        }
        connect(node, arguments);
    }

    private void linkProducts(Node node, Origin.Assisted assisted) {
        current = node;
        AssistedFactory factory = new AssistedFactory(assisted.givenClass(), assisted.implementations());
        factory.problems().forEach(problem -> problems.add(problem.at(node.path())));
        table.blueprint.warnings.warn(factory.warnings());
        List<Node> products = new ArrayList<>();
        for (AssistedMethod method : factory.problems().isEmpty() ? factory.methods() : List.<AssistedMethod>of()) {
            table.blueprint.lifetimes.checkProduct(Types.raw(method.product()));
            products.add(add(node.definition().product(method)));
        }
        node.link(factory, products);
    }

    private void connect(Node node, Source... arguments) {
        for (Source argument : arguments) {
            if (argument instanceof Source.Failed failed) {
                problems.add(failed.problem().at(node.path(failed.wanted())));
            }
        }
        node.link(arguments);
    }

    /** Publishes the nodes of the new registry types, or throws an exception with every problem that was found. */
    void commit() {
        if (!problems.isEmpty()) {
            throw Problem.combine(problems);
        }
        table.publish(registryNodes, nodes.size());
    }
}
