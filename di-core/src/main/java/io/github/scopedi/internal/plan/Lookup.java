package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.Declaration;
import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.define.KeyIndex;
import io.github.scopedi.internal.define.Match;
import io.github.scopedi.internal.define.Registries;
import io.github.scopedi.internal.define.RegistryType;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.support.Warnings;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the nodes of one plan and its ancestors: by handle, in the index of keys, or else in the registries. A lookup
 * returns null if nothing matches. The {@code dependent} parameter is the node that needs the object, or null if the
 * lookup is not for a node. Results go through {@link Decorators#apply} unless a method says that they are undecorated.
 */
final class Lookup {
    final KeyIndex<Node> index;

    /** Whether this plan or an ancestor has a decorator. */
    final boolean hasDecorators;

    private final NodeTable table;
    private final @Nullable Lookup parent;
    private final Registries registries;
    private final IdentityHashMap<Ref<?>, Source> handles = new IdentityHashMap<>();

    private final Warnings warnings;

    /** The generic keys that {@link #warnOfUnknownArguments} has already checked. */
    private final Set<TypeKey> checked = ConcurrentHashMap.newKeySet();

    Lookup(NodeTable table, Blueprint blueprint, @Nullable Lookup parent) {
        this.table = table;
        this.warnings = blueprint.warnings;
        this.parent = parent;
        this.hasDecorators = !blueprint.decorations.isEmpty() || (parent != null && parent.hasDecorators);
        this.registries = blueprint.registries;
        this.index = new KeyIndex<>(parent == null ? null : parent.index);
    }

    void add(Node node, Declaration declaration, List<DIException> problems) {
        handles.put(node.definition(), node); // A duplicate's handle is registered too, to avoid a second error.
        Problem duplicate = index.add(node);
        if (duplicate != null) {
            problems.add(duplicate.at(node.toString()));
            return;
        }
        for (Definition<?> handle : declaration.handles) {
            handles.put(handle, node);
        }
        for (Definition<?> handle : declaration.incompatibleHandles) {
            Problem problem = LookupErrors.replacementDoesNotFit(handle.toString(), node.toString());
            handles.putIfAbsent(handle, new Source.Failed(problem, handle.toString()));
        }
    }

    @Nullable
    Source byHandle(Ref<?> handle) {
        Source found = undecorated(handle);
        return found == null ? null : Decorators.apply(found, ((Definition<?>) handle).key());
    }

    private @Nullable Source undecorated(Ref<?> handle) {
        Source found = handles.get(handle);
        return found != null || parent == null ? found : parent.undecorated(handle);
    }

    @Nullable
    Source byName(String name) {
        Source found = sourceOf(index.find(name));
        return found == null ? null : Decorators.apply(found, TypeKey.NONE);
    }

    /**
     * Looks a key up in the definitions and then in the registries.
     *
     * @param linker the running linker, which adds the node of a new registry type, or null once the plan is complete
     */
    @Nullable
    Source byKey(TypeKey key, @Nullable Node dependent, @Nullable Linker linker) {
        Source found = sourceOf(index.find(key, dependent));
        if (found == null) {
            found = fromRegistry(key, dependent, linker);
        }
        if (found == null || !hasDecorators) {
            return found;
        }
        Source decorated = Decorators.apply(found, key);
        return decorated instanceof Node node
                        && node == found
                        && index.exact(key) != node
                        && !node.givesObjectOf(dependent)
                ? throughDecoratedAlias(node, key)
                : decorated;
    }

    /**
     * Returns the wrapper of an alias of the found node, or else the found node. A lookup by a supertype treats a node
     * and its aliases as one match, and finds whichever was added first. That node may be undecorated although one of
     * the aliases has a wrapper that fits. Only an alias with the same name or qualifier as the key is considered.
     */
    private Node throughDecoratedAlias(Node found, TypeKey key) {
        for (Node other : index.fitting(key)) {
            if (other.canonical() == found.canonical() && other.key().hasLabelOf(key)) {
                Node decorated = Decorators.apply(other, key);
                if (decorated != other) {
                    return decorated;
                }
            }
        }
        return found;
    }

    /** Returns whether a definition or a registry matches a key, even ambiguously. No registry type is linked. */
    boolean defines(TypeKey key) {
        Match<?> match = index.find(key, null);
        if (match == null) {
            match = registries.choose(key, null);
        }
        return match instanceof Match.Refused<?> refused
                ? refused.problem().kind() == DIException.Kind.AMBIGUOUS
                : match != null;
    }

    /** Returns the node that has exactly this key, even if that is the dependent node itself. */
    @Nullable
    Node exactly(TypeKey key) {
        Node found = index.exact(key);
        return found == null ? null : Decorators.apply(found, key);
    }

    /** Returns the undecorated target of an alias, or a {@link Source.Failed} that says why there is none. */
    Source targetOf(Node alias, Ref<?> target, Linker linker) {
        if (target instanceof Key<?> key) {
            return targetOf(alias, TypeKey.of(key), linker);
        }
        Source source = undecorated(target);
        return source != null ? source : missing(target);
    }

    Source targetOf(Node alias, TypeKey target, Linker linker) {
        Source source = sourceOf(index.find(target, alias));
        if (source == null) {
            source = fromRegistry(target, null, linker);
        }
        return source != null ? source : missing(target);
    }

    private @Nullable Source fromRegistry(TypeKey key, @Nullable Node dependent, @Nullable Linker linker) {
        Definition<?> dependentDefinition =
                dependent == null ? null : dependent.canonical().definition();
        Match<RegistryType> match = registries.choose(key, dependentDefinition);
        if (match instanceof Match.One<RegistryType> one) {
            if (one.found().definition() == dependentDefinition) {
                return dependent;
            }
            return linker != null ? linker.nodeFor(one.found()) : table.nodeFor(one.found());
        }
        return match instanceof Match.Refused<RegistryType> refused ? failure(refused) : null;
    }

    private static @Nullable Source sourceOf(@Nullable Match<Node> match) {
        if (match instanceof Match.One<Node> one) {
            return one.found();
        }
        if (match instanceof Match.Cast<Node> cast) {
            return new Source.Cast(cast.found(), cast.type());
        }
        return match instanceof Match.Refused<Node> refused ? failure(refused) : null;
    }

    static Source failure(Match.Refused<?> refused) {
        return new Source.Failed(refused.problem(), refused.wanted());
    }

    /**
     * Returns the undecorated nodes that belong in a collection of this key. Aliases are included, and every node that
     * gives the dependent node's own object is left out.
     */
    List<Node> fitting(TypeKey key, @Nullable Node dependent) {
        List<Node> found = new ArrayList<>(index.fitting(key));
        found.removeIf(node -> node.givesObjectOf(dependent));
        return found;
    }

    /**
     * Warns about each definition that an optional lookup or a collection misses only because the definition's type
     * arguments are unknown.
     *
     * @param anyLabel whether a key without a name or qualifier also matches the definitions that have one
     */
    void warnOfUnknownArguments(TypeKey key, boolean anyLabel, Object dependent) {
        if (key.type() instanceof Class<?> || (!key.isLabelled() && index.mayKeep(key.type()) && !checked.add(key))) {
            return;
        }
        for (Node node : index.ofUnknownArguments(key)) {
            if (!node.isAlias() && (anyLabel || node.key().hasLabelOf(key))) {
                warnings.warn(
                        node.toString(),
                        WarningTexts.typeArgumentsUnknown(node.toString(), Types.name(key.type()), dependent));
            }
        }
    }

    Source missing(String name) {
        return new Source.Failed(LookupErrors.unknownName(name, index.nearNames()), Names.quote(name));
    }

    Source missing(Ref<?> ref) {
        return ref instanceof Key<?> key
                ? missing(TypeKey.of(key))
                : new Source.Failed(LookupErrors.unknownHandle(ref.toString()), ref.toString());
    }

    /**
     * Explains a lookup that found nothing. If the dependent node itself has the key, returns that node, so that the
     * lookup is reported as a cycle.
     */
    Source missing(TypeKey key) {
        Node dependent = index.exact(key);
        if (dependent != null) {
            return dependent;
        }
        String name = key.name();
        Problem problem = name != null
                ? LookupErrors.unknownName(name, index.nearNames())
                : LookupErrors.unknownKey(
                        key.toString(), index.subclassesOf(Types.raw(key.type())), registries.unloadable());
        return new Source.Failed(problem, key.toString());
    }
}
