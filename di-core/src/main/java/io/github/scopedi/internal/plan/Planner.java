package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.plan.Definition.Kind;
import io.github.scopedi.internal.wiring.TypeKey;
import io.github.scopedi.internal.wiring.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Turns what a builder or a child's modules said into a checked {@link Plan}. */
public final class Planner {
    private final Plan plan;
    private final List<DIException> problems = new ArrayList<>();
    private final Linker linker;

    private Planner(Plan plan) {
        this.plan = plan;
        this.linker = new Linker(plan, problems);
    }

    /** Plans the container of the widest scope, or throws all that is wrong. */
    public static Plan plan(Bindings bindings, List<Scope> scopes, boolean lastWins) {
        Planner planner = new Planner(new Plan(bindings, scopes, 0, lastWins, null));
        Set<Scope> seen = new HashSet<>();
        for (Scope scope : scopes) {
            if (!seen.add(scope)) {
                planner.problems.add(
                        DefinitionErrors.repeatedScope(scope.name()).exception());
            }
        }
        return planner.run(bindings);
    }

    /** Plans a child of a container at this level, or throws all that is wrong. */
    public static Plan planChild(Plan parent, int level, String name, DIModule... modules) {
        Bindings bindings = new Bindings(parent.recipes);
        bindings.install(modules);
        // The outermost builder goes last and so wins: it is the one that a test has in hand.
        for (Plan ancestor = parent; ancestor != null; ancestor = ancestor.parent) {
            ancestor.childOverrides.getOrDefault(name, List.of()).forEach(bindings::override);
        }
        return new Planner(new Plan(bindings, parent.scopes, level, parent.lastWins, parent)).run(bindings);
    }

    private Plan run(Bindings bindings) {
        List<Entry> entries = Selection.of(bindings, plan, problems);
        for (Entry entry : entries) {
            add(entry);
        }
        for (Entry entry : entries) {
            if (entry.brings != null && isStillNeeded(entry.brings)) {
                add(new Entry(entry.brings, null));
            }
        }
        for (Class<?> type : bindings.statics) {
            plan.statics.add(linker.add(Definition.step(Kind.STATICS, TypeKey.of(type), type)));
        }
        List<Node> ordered = linker.link();
        plan.defines.check(plan, problems);
        linker.commit();
        for (Node node : ordered) {
            if (node.kind == Kind.COMPONENT) {
                addSteps(node);
                plan.components.add(node);
            }
        }
        plan.freeze();
        return plan;
    }

    private void add(Entry entry) {
        Node node = linker.add(entry.definition);
        plan.index.add(node, entry, problems);
        if (node.kind == Kind.COMPONENT) {
            mergeWithOtherNames(node);
        }
    }

    /** One object starts and closes once, so its second name becomes an alias and hands its hooks over. */
    private void mergeWithOtherNames(Node node) {
        Node first = plan.componentOf(node.source);
        if (first == null) {
            plan.componentsByObject.put(node.source, node);
            return;
        }
        if (first.plan == plan) {
            first.hooks = first.hooks.merge(node.hooks);
            if (node.definition.parts.publicFields) {
                first.recipe = node.recipe;
            }
        }
        node.kind = Kind.ALIAS;
        node.shared = false;
        node.recipe = null;
        node.arguments = new Source[] {first};
    }

    private boolean isStillNeeded(Definition<?> wired) {
        Class<?> type = (Class<?>) wired.parts.source;
        if (plan.index.hasType(type)) {
            return false;
        }
        if (Types.isAbstract(type)) {
            return plan.index.subclassesOf(type).isEmpty() && !plan.catalog.lists(type);
        }
        // The registry knows its factory and its public fields, but not a lifetime that an override passed on.
        return wired.parts.scope != null || wired.parts.unshared || !plan.catalog.lists(type);
    }

    /** Components start in stages. Each stage is a node, so the engine runs it once, whoever needs it first. */
    private void addSteps(Node component) {
        Node injection = step(Kind.INJECTION, component);
        injection.arguments = new Source[component.arguments.length];
        Arrays.setAll(injection.arguments, i -> unstarted(component.arguments[i]));
        component.steps = List.of(injection, step(Kind.POST_CONSTRUCTION, component));
    }

    private Node step(Kind kind, Node component) {
        Node step = new Node(Definition.step(kind, component.key, component.source), plan);
        plan.place(step, plan.scopes.get(plan.level), true);
        step.canonical = component;
        step.recipe = component.recipe;
        return step;
    }

    /** Components are injected into each other as they are, before any of them has started. */
    private static Source unstarted(Source source) {
        if (source instanceof Node node && node.canonical.kind == Kind.COMPONENT) {
            return new Source.Constant(node.canonical.source);
        }
        if (source instanceof Source.Maybe maybe) {
            return new Source.Maybe(unstarted(maybe.source()));
        }
        if (source instanceof Source.Group group) {
            return new Source.Group(
                    group.type(),
                    group.members().stream().map(Planner::unstarted).toList(),
                    group.names());
        }
        return source;
    }
}
