package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Decoration;
import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.define.Lifetimes;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.types.TypeKey;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives each decorator a node, and hangs that on the node that it decorates, where lookups come upon it. */
final class Decorators {
    private final NodeTable table;
    private final Linker linker;
    private final List<DIException> problems;

    /** For each decorated node, the innermost first. */
    private final Map<Node, List<Node>> wrappers = new LinkedHashMap<>();

    Decorators(NodeTable table, Linker linker, List<DIException> problems) {
        this.table = table;
        this.linker = linker;
        this.problems = problems;
    }

    /** Returns the new nodes. Aliases must have been followed. */
    List<Node> run() {
        List<Node> added = new ArrayList<>();
        for (Decoration decoration : table.blueprint.decorations) {
            Node original = originalOf(decoration);
            if (original != null) {
                added.add(wrap(original, decoration));
            }
        }
        wrappers.forEach(Node::wrapIn);
        wrappers.forEach(Decorators::link);
        return added;
    }

    private @Nullable Node originalOf(Decoration decoration) {
        Ref<?> ref = decoration.original();
        Source found =
                ref instanceof Key<?> ? table.lookup.byKey(decoration.key(), null, linker) : table.lookup.byHandle(ref);
        if (found instanceof Source.Cast cast && !cast.node().key().hasType()) {
            found = cast.node();
        }
        if (found instanceof Node node && node.generation == table.blueprint.generation) {
            return node;
        }
        problems.add(
                found instanceof Source.Failed failed
                        ? failed.problem().at(failed.wanted())
                        : DefinitionErrors.nothingToDecorate(ref.toString()).at(ref.toString()));
        return null;
    }

    private Node wrap(Node original, Decoration decoration) {
        TypeKey wanted = decoration.key();
        TypeKey key = original.key().withType(wanted.hasType() ? wanted.type() : null);
        Definition<?> definition = Definition.wrapper(key, decoration.decorator(), lifetimeOf(original));
        boolean eager = original.definition().isEager() && definition.isShared();
        Node wrapper = linker.add(eager ? definition.eager() : definition);

        // A wrapper of a supertype cannot be wrapped as the subtype, so it has to stay further out.
        List<Node> others = wrappers.computeIfAbsent(original, unused -> new ArrayList<>(1));
        int place = 0;
        while (place < others.size() && others.get(place).serves(key)) {
            place++;
        }
        others.add(place < others.size() && wrapper.serves(others.get(place).key()) ? place : others.size(), wrapper);
        return wrapper;
    }

    private Lifetimes.Lifetime lifetimeOf(Node original) {
        Node created = original.canonical();
        int level = original.effectiveLevel();
        Scope scope =
                level == Node.FLOATING ? null : table.blueprint.scopes.get(Math.max(level, table.blueprint.level));
        return new Lifetimes.Lifetime(scope, created.shared || created.origin instanceof Origin.Value);
    }

    private static void link(Node original, List<Node> innermostFirst) {
        for (int i = 0; i < innermostFirst.size(); i++) {
            TypeKey key = innermostFirst.get(i).key();
            Node target = original.aliased();
            Node inner = target == null || target.seenAs(key) == target ? original : target.seenAs(key);
            for (Node earlier : innermostFirst.subList(0, i)) {
                inner = earlier.serves(key) ? earlier : inner;
            }
            innermostFirst.get(i).link(new Source[] {inner});
        }
    }
}
