package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.Decoration;
import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.define.KeyIndex;
import io.github.scopedi.internal.define.Lifetimes;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.types.Scalars;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Applies decorators. While a plan is built, an instance of this class creates a <i>wrapper</i> node for each
 * decorator, and attaches the wrapper to the decorated node. From then on, {@link #apply} alone decides whether a
 * lookup gets a wrapper.
 *
 * <p>An alias is linked to its undecorated target, because the right wrapper depends on the type that is asked for.
 * {@code apply} looks for that wrapper along the chain of aliases. The exception is an alias whose target is a
 * {@link Source.Cast}. Such an alias always fetches the same node, in order to check or convert the object. So
 * {@link #attach} links that alias again, this time to the wrapper.
 */
final class Decorators {
    private final NodeTable table;
    private final Linker linker;
    private final List<DIException> problems;

    /** The wrappers of each decorated node, the innermost first. */
    private final Map<Node, List<Node>> wrappers = new LinkedHashMap<>();

    Decorators(NodeTable table, Linker linker, List<DIException> problems) {
        this.table = table;
        this.linker = linker;
        this.problems = problems;
    }

    /** Returns the source that a lookup of {@code wanted} gets in place of the undecorated source that it found. */
    static Source apply(Source found, TypeKey wanted) {
        if (found instanceof Source.Cast cast) {
            Node node = cast.node();
            Node decorated = node.key().hasType() ? apply(node, node.key()) : applyToTypeless(node, cast.type());
            return new Source.Cast(decorated, cast.type(), cast.ifBlank());
        }
        return found instanceof Node node ? apply(node, wanted) : found;
    }

    /**
     * Returns the node's outermost wrapper that fits {@code wanted}. If the node is an alias without such a wrapper,
     * the wrappers of its targets are tried next. If no wrapper fits, returns the node itself.
     */
    static Node apply(Node found, TypeKey wanted) {
        Node wrapper = outermost(found.wrappers(), wanted);
        if (wrapper == null && found.isAlias()) {
            wrapper = wrapperOfTarget(found, wanted);
        }
        return wrapper != null ? wrapper : found;
    }

    /**
     * Applies the decorators to the members of a collection, and returns one node for each object. A wrapper takes the
     * place of every member that gives the wrapped object, aliases included.
     */
    static List<Node> applyToAll(List<Node> found, TypeKey wanted) {
        Map<Node, List<Node>> wrappersByCore = new HashMap<>(0);
        for (Node node : found) {
            Node wrapper = apply(node, wanted);
            if (wrapper != node) {
                wrappersByCore
                        .computeIfAbsent(node.core(), unused -> new ArrayList<>(1))
                        .add(wrapper);
            }
        }
        List<Node> members = new ArrayList<>(found.size());
        for (Node node : found) {
            List<Node> around = wrappersByCore.get(node.core());
            if (around == null) {
                members.add(node);
            } else {
                around.stream()
                        .filter(wrapper -> around.stream().noneMatch(outer -> outer.wraps(wrapper)))
                        .forEach(members::add);
            }
        }
        return KeyIndex.distinct(members);
    }

    /**
     * Returns the outermost wrapper of a typeless node that may fit a cast, or else the node. This method also accepts
     * a wrapper that is declared as {@code Object}, or whose object may be text that can be converted. The cast checks
     * the object of such a wrapper when the object is fetched.
     */
    private static Node applyToTypeless(Node node, Class<?> castTo) {
        Node decorated = node;
        for (Node wrapper : node.wrappers()) {
            if (fits(wrapper, TypeKey.of(castTo))
                    || wrapper.declaredClass == Object.class
                    || (Scalars.isScalar(castTo) && wrapper.declaredClass.isAssignableFrom(String.class))) {
                decorated = wrapper;
            }
        }
        return decorated;
    }

    private static @Nullable Node wrapperOfTarget(Node alias, TypeKey wanted) {
        Node last = alias;
        for (Node target = alias.aliasTarget(); target != null; target = target.aliasTarget()) {
            Node wrapper = outermost(target.wrappers(), wanted);
            if (wrapper != null) {
                return wrapper;
            }
            last = target;
        }
        Node checked = checkedTarget(last);
        if (checked == null) {
            return null;
        }
        // The cast already fetches the wrapper for the alias's own type. A lookup by a supertype may also match one of
        // the wrappers around that wrapper.
        List<Node> all = checked.undecorated().wrappers();
        return outermost(all.subList(all.indexOf(checked) + 1, all.size()), wanted);
    }

    /**
     * If the node is an alias that checks the type of its target's object without converting the object, returns that
     * target. Otherwise returns null.
     */
    private static @Nullable Node checkedTarget(Node node) {
        Source.Cast cast = castOf(node);
        return cast != null && !Scalars.isScalar(cast.type()) ? cast.node() : null;
    }

    private static Source.@Nullable Cast castOf(Node node) {
        return node.isAlias() && node.arguments().length > 0 && node.arguments()[0] instanceof Source.Cast cast
                ? cast
                : null;
    }

    private static @Nullable Node outermost(List<Node> innermostFirst, TypeKey wanted) {
        for (int i = innermostFirst.size() - 1; i >= 0; i--) {
            if (fits(innermostFirst.get(i), wanted)) {
                return innermostFirst.get(i);
            }
        }
        return null;
    }

    /**
     * Returns whether a wrapper has the wanted type. The wrapper of a typeless definition always fits, because its type
     * is not known at run time.
     */
    private static boolean fits(Node wrapper, TypeKey wanted) {
        TypeKey key = wrapper.key();
        return !wanted.hasType() || !key.hasType() || Types.fits(key.type(), wanted.type(), true);
    }

    /** Attaches and links the wrappers of this plan, and returns them. The aliases must have been resolved. */
    List<Node> attach() {
        List<Node> added = new ArrayList<>();
        for (Decoration decoration : table.blueprint.decorations) {
            Node original = originalOf(decoration);
            if (original != null) {
                added.add(wrap(original, decoration));
            }
        }
        wrappers.forEach(Node::wrapIn);
        for (Node node : table.lookup.index.own()) {
            Source.Cast cast = castOf(node);
            if (cast != null) {
                node.link(new Source[] {apply(cast, node.key())});
            }
        }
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

        // The decorator of a subtype cannot wrap what the decorator of a supertype returns. So the supertype's wrapper
        // goes outside, whichever decorator was declared first.
        List<Node> others = wrappers.computeIfAbsent(original, unused -> new ArrayList<>(1));
        int place = 0;
        while (place < others.size() && fits(others.get(place), key)) {
            place++;
        }
        others.add(place < others.size() && fits(wrapper, others.get(place).key()) ? place : others.size(), wrapper);
        return wrapper;
    }

    /** Returns the scope and sharing of a node's object. An alias has the scope and sharing of its target. */
    private Lifetimes.Lifetime lifetimeOf(Node original) {
        Node target = original.canonical();
        int level = original.effectiveLevel();
        Node checked = checkedTarget(target);
        if (checked != null) {
            target = checked.canonical();
            level = Math.max(level, checked.effectiveLevel());
        }
        Scope scope =
                level == Node.FLOATING ? null : table.blueprint.scopes.get(Math.max(level, table.blueprint.level));
        return new Lifetimes.Lifetime(scope, target.shared || target.origin instanceof Origin.Value);
    }

    /** Links each wrapper to the object inside it: the next wrapper that fits, or else the original. */
    private static void link(Node original, List<Node> innermostFirst) {
        for (int i = 0; i < innermostFirst.size(); i++) {
            TypeKey key = innermostFirst.get(i).key();
            Node inner = outermost(innermostFirst.subList(0, i), key);
            if (inner == null) {
                inner = wrapperOfTarget(original, key);
            }
            innermostFirst.get(i).link(new Source[] {inner != null ? inner : original});
        }
    }
}
