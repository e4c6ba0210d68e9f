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
import io.github.scopedi.internal.errors.Warnings;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Answers for the nodes of one plan and its ancestors: by handle, by the index, and else by the registries. A lookup
 * returns null if nothing answers. Its {@code asker} is the node that asks, if any. A decorated node is
 * answered by its wrapper, where that has the type asked for.
 */
final class Lookup {
    final KeyIndex<Node> index;

    private final NodeTable table;
    private final @Nullable Lookup parent;
    private final Registries registries;
    private final IdentityHashMap<Ref<?>, Source> handles = new IdentityHashMap<>();

    private final Warnings warnings;

    /** The generic keys for which {@link #warnOfUnknownArguments} has nothing more to say. */
    private final Set<TypeKey> checked = ConcurrentHashMap.newKeySet();

    Lookup(NodeTable table, Blueprint blueprint, @Nullable Lookup parent) {
        this.table = table;
        this.warnings = blueprint.warnings;
        this.parent = parent;
        this.registries = blueprint.registries;
        this.index = new KeyIndex<>(parent == null ? null : parent.index);
    }

    void add(Node node, Declaration declaration, List<DIException> problems) {
        handles.put(node.definition(), node); // also of a duplicate, which is then reported just once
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
        Source found = handles.get(handle);
        return found != null || parent == null
                ? seenAs(found, ((Definition<?>) handle).key())
                : parent.byHandle(handle);
    }

    @Nullable
    Source byName(String name) {
        return seenAs(sourceOf(index.find(name)), TypeKey.NONE);
    }

    @Nullable
    Source byKey(TypeKey key, @Nullable Node dependent, @Nullable Linker linker) {
        Source source = sourceOf(index.find(key, dependent));
        return seenAs(source != null ? source : fromRegistry(key, dependent, linker), key);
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

    /** Returns the node that has this very key, even if it is the asker. */
    @Nullable
    Node exactly(TypeKey key) {
        Node found = index.exact(key);
        return found == null ? null : found.seenAs(key);
    }

    private static @Nullable Source seenAs(@Nullable Source source, TypeKey wanted) {
        if (source instanceof Source.Cast cast) {
            return new Source.Cast(cast.node().seenAs(cast.node().key()), cast.type());
        }
        return source instanceof Node node ? node.seenAs(wanted) : source;
    }

    /** Returns what an alias stands for, or why there is nothing. */
    Source targetOf(Node alias, Ref<?> target, Linker linker) {
        Source source = target instanceof Key<?> key ? sourceOf(index.find(TypeKey.of(key), alias)) : byHandle(target);
        if (source == null && target instanceof Key<?> key) {
            source = fromRegistry(TypeKey.of(key), null, linker);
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

    /** Returns all that a collection of this key gathers, aliases too, less the asker. No wrapper is in their place yet. */
    List<Node> fitting(TypeKey key, @Nullable Node dependent) {
        List<Node> found = new ArrayList<>(index.fitting(key));
        found.removeIf(node -> node.givesObjectOf(dependent));
        return found;
    }

    /** Returns one node for each object among these, with the wrappers in the place of what they wrap. */
    static List<Node> distinct(List<Node> fitting, TypeKey wanted) {
        List<Node> seen = new ArrayList<>(fitting.size());
        Map<Node, List<Node>> wrappers = new HashMap<>(0);
        for (Node node : fitting) {
            Node wrapper = node.seenAs(wanted);
            if (wrapper != node) {
                wrappers.computeIfAbsent(node.core(), unused -> new ArrayList<>(1))
                        .add(wrapper);
            }
        }
        for (Node node : fitting) {
            List<Node> around = wrappers.get(node.core());
            if (around == null) {
                seen.add(node);
            } else {
                around.stream()
                        .filter(wrapper -> around.stream().noneMatch(outer -> outer.wraps(wrapper)))
                        .forEach(seen::add);
            }
        }
        return KeyIndex.distinct(seen);
    }

    /**
     * Warns of each definition that an asker who can do without goes without, only because its type arguments are unknown.
     *
     * @param anyLabel whether a key with no name or qualifier is also meant for the definitions that have one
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

    /** Explains a lookup that found nothing. If only the asker has the key, it gets itself, and so a cycle. */
    Source missing(TypeKey key) {
        Node dependent = index.exact(key);
        if (dependent != null) {
            return dependent;
        }
        String name = key.name();
        Problem problem = name != null
                ? LookupErrors.unknownName(name, index.nearNames())
                : LookupErrors.unknownKey(key.toString(), index.subclassesOf(Types.raw(key.type())));
        return new Source.Failed(problem, key.toString());
    }
}
