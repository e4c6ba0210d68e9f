package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Definition.Kind;
import io.github.scopedi.internal.wiring.FactoryMethod;
import io.github.scopedi.internal.wiring.Point;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.internal.wiring.TypeKey;
import io.github.scopedi.internal.wiring.Types;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Connects new nodes to what they need, taking in registry types on the way, and checks the result. One linker serves
 * one {@code build()}, or one registry type that is first asked for later. What it took in counts only if all is well.
 */
final class Linker {
    /** Finding near names reads all names, so a flood of missing ones gets only so many. */
    private static final int SUGGESTIONS = 50;

    private final Plan plan;
    private final List<DIException> problems;
    private final List<Node> nodes = new ArrayList<>();
    private final Map<TypeKey, Node> adopted = new LinkedHashMap<>();
    private @Nullable Node current;

    Linker(Plan plan, List<DIException> problems) {
        this.plan = plan;
        this.problems = problems;
    }

    boolean serves(Plan other) {
        return plan == other;
    }

    boolean maySuggest() {
        return problems.size() < SUGGESTIONS;
    }

    /** Gives a definition its lifetime and its recipe, and queues it for linking. */
    Node add(Definition<?> definition) {
        Node node = new Node(definition, plan);
        node.wantedBy = current;
        List<Problem> flaws = new ArrayList<>(0);
        plan.lifetimes.checkModifiers(definition, flaws);
        Lifetimes.Lifetime lifetime = plan.lifetimes.of(definition, flaws);
        plan.place(node, lifetime.scope(), lifetime.shared() && node.kind != Kind.VALUE);
        boolean publicFields = definition.parts.publicFields;
        Recipe recipe = switch (node.kind) {
            case WIRED -> plan.recipes.wired((Class<?>) node.source, publicFields);
            case COMPONENT -> plan.recipes.members(node.source.getClass(), publicFields);
            case METHOD -> ((FactoryMethod) node.source).recipe();
            case STATICS -> plan.recipes.statics((Class<?>) node.source);
            default -> null;
        };
        if (recipe != null) {
            flaws.addAll(recipe.flaws());
        }
        node.recipe = recipe;
        for (Problem flaw : flaws) {
            problems.add(flaw.at(node.path()));
        }
        nodes.add(node);
        return node;
    }

    /** Returns the node of a registry type, adding one if it is new. */
    Source adopt(Definition<?> definition) {
        TypeKey key = definition.parts.key;
        Node node = plan.adopted.get(key);
        if (node == null) {
            node = adopted.get(key);
        }
        if (node == null) {
            // Only a generic class that needs an ever longer form of itself can go on for ever.
            if (current != null
                    && !(key.type() instanceof Class<?>)
                    && current.path().size() >= Node.MAX_DEPTH / 10) {
                return new Source.Failed(LookupErrors.tooDeep(Node.MAX_DEPTH), key.toString());
            }
            node = add(definition);
            adopted.put(key, node);
        }
        return node;
    }

    /**
     * Links all that was added.
     *
     * @return the nodes, each after those that it needs
     */
    List<Node> link() {
        // Aliases come first, since every other lookup has to know which keys lead to one object.
        List<Node> aliases = new ArrayList<>();
        for (Node node : nodes) {
            if (node.kind == Kind.ALIAS) {
                aliases.add(node);
            }
        }
        for (Node alias : aliases) {
            linkAlias(alias);
        }
        for (Node alias : aliases) {
            followAlias(alias);
        }
        for (int i = 0; i < nodes.size(); i++) { // it grows as registry types are taken in
            linkPoints(nodes.get(i));
        }
        current = null;
        List<Node> ordered = CycleCheck.order(nodes, problems);
        ScopeCheck.run(nodes, problems);
        return ordered;
    }

    /** Publishes the registry types that were taken in, or throws every problem that was found. */
    void commit() {
        if (!problems.isEmpty()) {
            throw Problem.combine(problems);
        }
        plan.publish(adopted);
    }

    private void linkAlias(Node alias) {
        current = alias;
        Source target = alias.arguments.length > 0 ? alias.arguments[0] : null;
        if (target == null) {
            try {
                target = plan.findTarget((Ref<?>) alias.source, alias, this);
            } catch (DIException inAncestor) {
                problems.addAll(inAncestor.problems());
                return;
            }
        }
        connect(alias, new Source[] {target});
    }

    private void followAlias(Node alias) {
        Set<Node> chain = new HashSet<>();
        Node end = alias;
        while (end.kind == Kind.ALIAS && !end.needs.isEmpty() && end.arguments[0] instanceof Node next) {
            if (!chain.add(end)) {
                return; // the cycle check reports it
            }
            if (chain.size() == Node.MAX_DEPTH) {
                problems.add(LookupErrors.tooDeep(Node.MAX_DEPTH).at(alias.path()));
                return;
            }
            end = next;
        }
        alias.canonical = end;
    }

    private void linkPoints(Node node) {
        Recipe recipe = node.recipe;
        if (recipe == null) {
            return;
        }
        current = node;
        Type made = node.key.hasType() && Types.raw(node.key.type()) == classOf(node) ? node.key.type() : classOf(node);
        List<Point> points = recipe.points();
        Source[] arguments = new Source[points.size()];
        for (int i = 0; i < arguments.length; i++) {
            try {
                arguments[i] = PointLookup.sourceOf(points.get(i), made, plan, this, node);
            } catch (DIException inAncestor) {
                problems.addAll(inAncestor.problems());
                arguments[i] = Source.ABSENT;
            }
        }
        connect(node, arguments);
    }

    /** Returns the class of the object that a node with a recipe makes or injects. */
    static Class<?> classOf(Node node) {
        return switch (node.kind) {
            case COMPONENT -> node.source.getClass();
            case METHOD -> node.key.hasType() ? Types.raw(node.key.type()) : Object.class;
            default -> (Class<?>) node.source;
        };
    }

    private void connect(Node node, Source[] arguments) {
        Set<Node> needs = new LinkedHashSet<>();
        Set<Node> all = new LinkedHashSet<>();
        for (Source argument : arguments) {
            if (argument instanceof Source.Failed failed) {
                problems.add(failed.problem().at(node.path(failed.wanted())));
            }
            collect(argument, needs, all);
        }
        node.arguments = arguments;
        node.needs = List.copyOf(needs);
        node.declare(all);
    }

    private static void collect(Source source, Set<Node> needs, Set<Node> all) {
        if (source instanceof Node node) {
            needs.add(node);
            all.add(node);
        } else if (source instanceof Source.Cast cast) {
            collect(cast.node(), needs, all);
        } else if (source instanceof Source.Maybe maybe) {
            collect(maybe.source(), needs, all);
        } else if (source instanceof Source.Deferred deferred) {
            collect(deferred.source(), all, all);
        } else if (source instanceof Source.Group group) {
            for (Source member : group.members()) {
                collect(member, needs, all);
            }
        }
    }
}
