package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.define.Definition;
import io.github.scopedi.internal.define.Entry;
import io.github.scopedi.internal.define.KeyIndex;
import io.github.scopedi.internal.define.Match;
import io.github.scopedi.internal.define.Registered;
import io.github.scopedi.internal.define.Registries;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Answers for the nodes of one plan and its ancestors: by handle, by the index, and else by the registries. A lookup
 * returns null if nothing answers. Its {@code asker} is the node that asks, if any.
 */
final class Lookup {
    final KeyIndex<Node> index;

    private final @Nullable Lookup parent;
    private final Registries registries;
    private final IdentityHashMap<Ref<?>, Source> handles = new IdentityHashMap<>();

    Lookup(Registries registries, @Nullable Lookup parent) {
        this.parent = parent;
        this.registries = registries;
        this.index = new KeyIndex<>(parent == null ? null : parent.index);
    }

    void add(Node node, Entry entry, List<DIException> problems) {
        handles.put(node.definition(), node); // also of a duplicate, which is then reported just once
        Problem duplicate = index.add(node);
        if (duplicate != null) {
            problems.add(duplicate.at(node.toString()));
            return;
        }
        for (Definition<?> handle : entry.handles) {
            handles.put(handle, node);
        }
        for (Definition<?> handle : entry.misfits) {
            Problem problem = LookupErrors.replacementDoesNotFit(handle.toString(), node.toString());
            handles.putIfAbsent(handle, new Source.Failed(problem, handle.toString()));
        }
    }

    @Nullable
    Source byHandle(Ref<?> handle) {
        Source found = handles.get(handle);
        return found != null || parent == null ? found : parent.byHandle(handle);
    }

    @Nullable
    Source byName(String name) {
        return sourceOf(index.find(name));
    }

    @Nullable
    Source byKey(TypeKey key, @Nullable Node asker, Adopter adopter) {
        Source source = sourceOf(index.find(key, asker));
        return source != null ? source : fromRegistry(key, asker, adopter);
    }

    /** Returns what an alias stands for, or why there is nothing. */
    Source targetOf(Node alias, Ref<?> target, Adopter adopter) {
        Source source = target instanceof Key<?> key ? sourceOf(index.find(TypeKey.of(key), alias)) : byHandle(target);
        if (source == null && target instanceof Key<?> key) {
            source = fromRegistry(TypeKey.of(key), null, adopter);
        }
        return source != null ? source : missing(target);
    }

    private @Nullable Source fromRegistry(TypeKey key, @Nullable Node asker, Adopter adopter) {
        Definition<?> asking = asker == null ? null : asker.canonical().definition();
        Match<Registered> match = registries.choose(key, asking);
        if (match instanceof Match.One<Registered> one) {
            return one.found().definition() == asking ? asker : adopter.adopt(one.found());
        }
        return match instanceof Match.Refused<Registered> refused ? failure(refused) : null;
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

    /** Returns all that a collection of this key gathers, aliases too, less the asker. */
    List<Node> fitting(TypeKey key, @Nullable Node asker) {
        List<Node> found = new ArrayList<>(index.fitting(key));
        found.removeIf(node -> node.givesObjectOf(asker));
        return found;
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
        Node asker = index.exact(key);
        if (asker != null) {
            return asker;
        }
        String name = key.name();
        Problem problem = name != null
                ? LookupErrors.unknownName(name, index.nearNames())
                : LookupErrors.unknownKey(key.toString(), index.subclassesOf(Types.raw(key.type())));
        return new Source.Failed(problem, key.toString());
    }
}
