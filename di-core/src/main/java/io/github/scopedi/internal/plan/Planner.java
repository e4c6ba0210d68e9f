package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.Declaration;
import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.NearNames;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.InjectionPoint;
import io.github.scopedi.internal.wiring.Recipe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Turns the definitions of a blueprint into nodes. The planner adds the nodes, links the aliases, attaches the
 * decorators and links the injection points. If anything is wrong, the planner finally throws one exception with every
 * problem that was found.
 */
final class Planner {
    private final NodeTable table;
    private final List<DIException> problems;
    private final Linker linker;

    /** The components, in dependency order. {@link #run} fills this list and the next two. */
    final List<Node> components = new ArrayList<>();

    /** A node for each class whose static members are injected. */
    final List<Node> statics = new ArrayList<>();

    /** A node for the finder of each lazy scope. The list is empty in the plan of a child. */
    final List<Node> finders = new ArrayList<>(0);

    Planner(NodeTable table, List<DIException> problems) {
        this.table = table;
        this.problems = problems;
        this.linker = new Linker(table, problems);
    }

    void run() {
        Blueprint blueprint = table.blueprint;
        for (Declaration declaration : blueprint.declarations) {
            add(declaration);
        }
        for (Declaration declaration : blueprint.declarations) {
            if (declaration.implementation != null
                    && blueprint.needsImplementation(declaration.implementation, table.lookup.index)) {
                add(new Declaration(declaration.implementation));
            }
        }
        for (Class<?> type : blueprint.statics) {
            statics.add(linker.add(Definition.statics(type)));
        }
        for (int level = 1; blueprint.generation == 0 && blueprint.order.isLazy(level); level++) {
            finders.add(linker.add(Definition.finder(blueprint.order, level)));
        }
        linker.linkAliases();
        table.lookup.index.complete();
        if (table.lookup.hasDecorators) {
            table.addWrappers(new Decorators(table, linker, problems).attach());
        }
        List<Node> ordered = linker.linkInjectionPoints();
        checkMemberValues(blueprint.memberValues.own());
        linker.commit();

        for (Node node : ordered) {
            if (node.origin instanceof Origin.Component) {
                components.add(node);
            }
        }
    }

    private void add(Declaration declaration) {
        Node node = linker.add(declaration.definition());
        if (!declaration.handles.isEmpty()) {
            node.markAsReplacement();
        }
        if (declaration.parameterized != null) {
            linker.redirect(node, declaration.parameterized);
        }
        table.lookup.add(node, declaration, problems);
    }

    /** Reports each {@code define} that matches no injection point of its class. */
    private void checkMemberValues(Map<Class<?>, Map<String, Object>> values) {
        if (values.isEmpty()) {
            return;
        }
        Map<Class<?>, Set<String>> members = new HashMap<>();
        BiConsumer<Class<?>, InjectionPoint> note = (owner, point) -> {
            String name = point.memberName();
            if (name != null) {
                members.computeIfAbsent(owner, unused -> new HashSet<>()).add(name);
            }
        };
        for (Node node : table.lookup.index.own()) {
            for (InjectionPoint point : node.recipe == null ? List.<InjectionPoint>of() : node.recipe.points()) {
                note.accept(node.createdClass(), point);
                note.accept(point.declaringClass(), point);
            }
        }
        values.forEach((owner, given) -> {
            for (Recipe recipe : table.blueprint.registries.recipesOf(owner)) {
                recipe.points().forEach(point -> note.accept(owner, point));
            }
            Set<String> known = members.getOrDefault(owner, Set.of());
            for (String member : given.keySet()) {
                if (!known.contains(member)) {
                    problems.add(DefinitionErrors.defineMatchesNothing(Types.name(owner), member, new NearNames(known))
                            .at(Types.name(owner)));
                }
            }
        });
    }
}
