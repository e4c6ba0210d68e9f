package io.github.scopedi.internal.plan;

import io.github.scopedi.Container;
import io.github.scopedi.Resolver;
import io.github.scopedi.internal.define.KeyIndex;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.Scalars;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.Point;
import jakarta.inject.Provider;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out what fills one injection point: a provider, an optional, a collection, a default or a plain object. */
final class PointLookup {
    /** Looks a key up: a linker does so afresh, and a finished plan remembers. */
    interface Finder {
        @Nullable
        Source find(TypeKey key, @Nullable Node asker);
    }

    private final Lookup lookup;
    private final Finder finder;
    private final @Nullable Node asker;
    private final Point point;
    private final @Nullable Object defined;

    /** The innermost key that was looked for, which is the one to report if it is missing. */
    private TypeKey wanted;

    private PointLookup(Nodes nodes, Finder finder, @Nullable Node asker, Point point, Class<?> made) {
        this.lookup = nodes.lookup;
        this.finder = finder;
        this.asker = asker;
        this.point = point;
        this.defined = nodes.blueprint.memberValues.valueFor(point, made);
        this.wanted = point.key();
    }

    /**
     * Returns the source for a point; a {@link Source.Failed}, never nested in another, if it has none.
     *
     * @param made the type that has the point, with its type arguments if it has any
     */
    static Source sourceOf(Point point, Type made, Nodes nodes, Finder finder, @Nullable Node asker) {
        Source source = new PointLookup(nodes, finder, asker, point, Types.raw(made)).resolve(made);
        return source instanceof Source.Failed failed
                ? new Source.Failed(failed.problem().wantedBy(point.toString()), failed.wanted())
                : source;
    }

    private Source resolve(Type made) {
        Type type = Types.resolve(point.key().type(), made);
        if (!Types.isKnown(type)) {
            return point.isUnmarkedField()
                    ? Source.Constant.ABSENT
                    : fail(DefinitionErrors.unresolvedType("this point", Types.name(type)));
        }
        Source found = find(type);
        if (found != null) {
            return found;
        }
        if (point.isOptional()) {
            return Source.Constant.ABSENT;
        }
        boolean ofScalars = elementOf(wanted.type()) != null && wanted.name() == null;
        return ofScalars && lookup.index.exact(wanted) == null
                ? fail(LookupErrors.scalarCollection(wanted.toString()))
                : lookup.missing(wanted);
    }

    private @Nullable Source find(Type type) {
        TypeKey key = type == point.key().type() ? point.key() : point.key().withType(type);
        wanted = key;
        Class<?> raw = Types.raw(key.type());
        if (raw.isInstance(defined)) {
            return new Source.Constant(defined);
        }
        if (raw == Provider.class || raw == Optional.class) {
            Node whole = lookup.index.exact(key);
            return whole != null && !whole.givesObjectOf(asker) ? whole : wrapped(type, raw);
        }
        if (defined != null) {
            return defined instanceof String text && Scalars.isScalar(raw)
                    ? converted(text, raw, "the defined value")
                    : fail(LookupErrors.wrongValue(
                            "the defined value", Types.name(defined.getClass()), Types.name(type)));
        }
        if (!key.isLabelled() && (raw == Resolver.class || raw == Container.class)) {
            return raw == Resolver.class ? Source.Context.RESOLVER : Source.Context.CONTAINER;
        }
        String text = point.defaultText();
        Source fallback = text == null ? null : converted(text, raw, "@IfMissing");
        if (fallback instanceof Source.Failed) {
            return fallback; // also while it is not needed, rather than on the day that it is
        }
        Source found = finder.find(key, asker);
        if (found instanceof Source.Cast cast && cast.node().origin instanceof Origin.Value value) {
            return cast.convert(value.object()) == null ? fail(cast.whyNot(value.object())) : cast;
        }
        return found != null ? found : fallback != null ? fallback : group(key);
    }

    private @Nullable Source wrapped(Type type, Class<?> wrapper) {
        Type argument = Types.argument(type, 0);
        if (argument == null) {
            return fail(DefinitionErrors.unresolvedType("this point", Types.name(type)));
        }
        Source inner = find(argument);
        if (inner instanceof Source.Failed) {
            return inner;
        }
        if (wrapper == Optional.class) {
            return inner != null || !point.isUnmarkedField()
                    ? new Source.Maybe(inner != null ? inner : Source.Constant.ABSENT)
                    : null;
        }
        if (inner == null) {
            inner = lookup.index.exact(wanted); // an object may have a provider of itself
        }
        return inner == null ? null : new Source.Deferred(inner);
    }

    private Source converted(String text, Class<?> type, String what) {
        Object value = Scalars.convert(text, type);
        return value != null ? new Source.Constant(value) : fail(Scalars.doesNotConvert(what, type));
    }

    private static @Nullable Type elementOf(Type collection) {
        Class<?> raw = Types.raw(collection);
        if (raw == Map.class) {
            return String.class.equals(Types.argument(collection, 0)) ? Types.argument(collection, 1) : null;
        }
        return raw == List.class || raw == Set.class ? Types.argument(collection, 0) : null;
    }

    private @Nullable Source group(TypeKey key) {
        Type element = elementOf(key.type());
        boolean deferred = element != null && Types.raw(element) == Provider.class;
        if (element != null && deferred) {
            element = Types.argument(element, 0);
        }
        if (element == null || Scalars.isScalar(element) || key.name() != null) {
            return null;
        }
        Class<?> type = Types.raw(key.type());
        List<Node> fitting = lookup.fitting(key.withType(element), asker);
        Map<String, Node> named = new LinkedHashMap<>();
        for (Node node : type == Map.class ? fitting : List.<Node>of()) {
            String name = node.key().name();
            Node other = name == null ? null : named.putIfAbsent(name, node);
            if (name != null && other != null && !other.givesObjectOf(node)) {
                return fail(LookupErrors.ambiguousName(name, List.of(other, node)));
            }
        }
        List<Source> members = new ArrayList<>();
        for (Node node : type == Map.class ? named.values() : KeyIndex.distinct(fitting)) {
            members.add(deferred ? new Source.Deferred(node) : node);
        }
        return members.isEmpty() && point.isUnmarkedField()
                ? null
                : new Source.Group(type, members, List.copyOf(named.keySet()));
    }

    private Source fail(Problem problem) {
        return new Source.Failed(problem, wanted.toString());
    }
}
