package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.define.Entry;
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

/** Takes a blueprint's definitions through the phases of planning, and throws all that is wrong. */
final class Planner {
    private final Nodes nodes;
    private final List<DIException> problems;
    private final Linker linker;

    /** The nodes that a container turns to by itself. The components are in dependency order. */
    record Specials(List<Node> components, List<Node> statics, List<Node> finders) {}

    Planner(Nodes nodes, List<DIException> problems) {
        this.nodes = nodes;
        this.problems = problems;
        this.linker = new Linker(nodes, problems);
    }

    Specials run() {
        Blueprint blueprint = nodes.blueprint;
        for (Entry entry : blueprint.entries) {
            add(entry);
        }
        for (Entry entry : blueprint.entries) {
            if (entry.brings != null && blueprint.needsBrought(entry.brings, nodes.lookup.index)) {
                add(new Entry(entry.brings));
            }
        }
        List<Node> statics = new ArrayList<>();
        for (Class<?> type : blueprint.statics) {
            statics.add(linker.add(Definition.statics(type)));
        }
        List<Node> finders = new ArrayList<>(0);
        for (int level = 1; blueprint.generation == 0 && blueprint.order.isLazy(level); level++) {
            finders.add(linker.add(Definition.finder(blueprint.order, level)));
        }
        linker.linkAliases();
        nodes.lookup.index.complete();
        if (!blueprint.decorations.isEmpty()) {
            nodes.addWrappers(new Wrapping(nodes, linker, problems).run());
        }
        List<Node> ordered = linker.linkPoints();
        checkMemberValues(blueprint.memberValues.own());
        linker.commit();

        List<Node> components = new ArrayList<>();
        for (Node node : ordered) {
            if (node.origin instanceof Origin.Component) {
                components.add(node);
            }
        }
        return new Specials(List.copyOf(components), List.copyOf(statics), finders);
    }

    private void add(Entry entry) {
        Node node = linker.add(entry.definition());
        if (!entry.handles.isEmpty()) {
            node.markAsReplacement();
        }
        nodes.lookup.add(node, entry, problems);
    }

    /** Reports each {@code define} that no point of its class could ever receive. */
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
        for (Node node : nodes.lookup.index.own()) {
            for (InjectionPoint point : node.recipe == null ? List.<InjectionPoint>of() : node.recipe.points()) {
                note.accept(node.madeClass(), point);
                note.accept(point.declaringClass(), point);
            }
        }
        values.forEach((owner, given) -> {
            for (Recipe recipe : nodes.blueprint.registries.recipesOf(owner)) {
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
