package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Definition.Kind;
import io.github.scopedi.internal.wiring.Scalars;
import io.github.scopedi.internal.wiring.TypeKey;
import io.github.scopedi.internal.wiring.Types;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds definitions by handle, name and type, among a plan's own and its ancestors'. A lookup returns null if nothing
 * answers, and a {@link Source.Failed} if what answers cannot be used.
 */
final class KeyIndex {
    private final @Nullable KeyIndex parent;
    private final List<Node> nodes = new ArrayList<>();
    private final IdentityHashMap<Def<?>, Source> handles = new IdentityHashMap<>();
    private final Map<TypeKey, Node> keys = new HashMap<>();
    private final Map<String, List<Node>> names = new HashMap<>();
    private final Set<Type> unqualifiedTypes = new HashSet<>();

    /** Built on the first lookup that has no exact key, since many applications never make one. */
    private volatile @Nullable Map<Class<?>, List<Node>> bySupertype;

    KeyIndex(@Nullable KeyIndex parent) {
        this.parent = parent;
    }

    void add(Node node, Entry entry, List<DIException> problems) {
        handles.put(node.definition, node);
        for (TypeKey key : node.keys) {
            Node other = exact(key);
            if (other != null) {
                problems.add(DefinitionErrors.duplicate(key.toString(), !keys.containsKey(key))
                        .at(node.toString()));
                return;
            }
        }
        nodes.add(node);

        for (Definition<?> handle : entry.handles) {
            handles.put(handle, node);
        }
        for (Definition<?> handle : entry.misfits) {
            Problem problem = LookupErrors.replacementDoesNotFit(handle.toString(), node.toString());
            handles.putIfAbsent(handle, new Source.Failed(problem, handle.toString()));
        }
        for (TypeKey key : node.keys) {
            keys.put(key, node);
            if (key.hasType() && !key.isQualified()) {
                unqualifiedTypes.add(key.type());
            }
        }
        String name = node.key.name();
        if (name != null) {
            names.put(name, Hooks.join(names.getOrDefault(name, List.of()), List.of(node)));
        }
        Map<Class<?>, List<Node>> built = bySupertype;
        if (built != null) {
            addBySupertype(node, built);
        }
    }

    /** Returns this plan's own nodes, in the order added. */
    List<Node> own() {
        return nodes;
    }

    @Nullable
    Source handle(Def<?> definition) {
        Source found = handles.get(definition);
        return found != null || parent == null ? found : parent.handle(definition);
    }

    @Nullable
    Node exact(TypeKey key) {
        Node found = keys.get(key);
        return found != null || parent == null ? found : parent.exact(key);
    }

    List<Node> named(String name) {
        List<Node> own = names.getOrDefault(name, List.of());
        return parent == null ? own : Hooks.join(parent.named(name), own);
    }

    Set<String> names() {
        Set<String> all = parent == null ? new HashSet<>() : parent.names();
        all.addAll(names.keySet());
        return all;
    }

    /** Returns whether an unqualified definition, named or not, has exactly this type. */
    boolean hasType(Type type) {
        return unqualifiedTypes.contains(type) || (parent != null && parent.hasType(type));
    }

    /** Returns the nodes whose class is a subclass of this one, whatever their type arguments, in the order added. */
    List<Node> subclassesOf(Class<?> type) {
        Map<Class<?>, List<Node>> built = bySupertype;
        if (built == null) {
            built = new HashMap<>();
            for (Node node : nodes) {
                addBySupertype(node, built);
            }
            bySupertype = built;
        }
        List<Node> own = built.getOrDefault(type, List.of());
        return parent == null ? own : Hooks.join(parent.subclassesOf(type), own);
    }

    private static void addBySupertype(Node node, Map<Class<?>, List<Node>> index) {
        Set<Class<?>> supertypes = new HashSet<>();
        for (TypeKey key : node.keys) {
            if (key.hasType()) {
                Types.addSupertypes(Types.raw(key.type()), supertypes);
            }
        }
        for (Class<?> supertype : supertypes) {
            index.computeIfAbsent(supertype, unused -> new ArrayList<>(1)).add(node);
        }
    }

    @Nullable
    Source findByName(String name) {
        List<Node> found = distinct(named(name));
        return found.size() > 1 ? ambiguousName(name, found) : found.isEmpty() ? null : found.get(0);
    }

    @Nullable
    Source find(TypeKey key, @Nullable Node asker) {
        return find(key, asker, true);
    }

    /** Looks up before aliases are resolved, when it cannot be known which of them are one object. */
    @Nullable
    Source findDirectly(Ref<?> ref, @Nullable Node asker) {
        return ref instanceof Def<?> definition ? handle(definition) : find(TypeKey.of((Key<?>) ref), asker, false);
    }

    private @Nullable Source find(TypeKey key, @Nullable Node asker, boolean aliasesResolved) {
        Node exact = exact(key);
        if (exact != null && (key.isLabelled() || !isAsker(exact, asker))) {
            return exact;
        }
        Problem flaw = key.flaw();
        if (flaw != null) {
            return new Source.Failed(flaw, key.toString());
        }
        String name = key.name();
        if (name != null) {
            return findByNameAndType(name, key);
        }
        List<Node> found = new ArrayList<>(fitting(key, asker));
        if (!key.isQualified()) {
            found.removeIf(node -> node.key.isQualified());
        }
        if (!aliasesResolved && found.stream().anyMatch(node -> node.kind != Kind.ALIAS)) {
            found.removeIf(node -> node.kind == Kind.ALIAS);
        }
        found = distinct(found);
        if (found.size() > 1) {
            return new Source.Failed(LookupErrors.ambiguousKey(key.toString(), Node.labels(found)), key.toString());
        }
        return found.isEmpty() ? null : found.get(0);
    }

    private @Nullable Source findByNameAndType(String name, TypeKey key) {
        List<Node> named = named(name);
        List<Node> found =
                distinct(named.stream().filter(node -> fits(node, key)).toList());
        if (!found.isEmpty()) {
            return found.size() == 1 ? found.get(0) : ambiguousName(name, found);
        }
        Class<?> type = Types.raw(key.type());
        Node typeless = exact(key.withType(null));
        if (typeless != null) {
            return new Source.Cast(typeless, type, false);
        }
        Node text = exact(key.withType(String.class));
        if (text != null && Scalars.isScalar(type)) {
            return new Source.Cast(text, type, true);
        }
        return named.isEmpty()
                ? null
                : new Source.Failed(LookupErrors.wrongType(key.toString(), Node.labels(named)), key.toString());
    }

    private static Source ambiguousName(String name, List<Node> found) {
        return new Source.Failed(LookupErrors.ambiguousName(name, Node.labels(found)), Names.quote(name));
    }

    /** Returns all that fit, aliases too, less the asker. A key with no name or qualifier admits any. */
    List<Node> fitting(TypeKey key, @Nullable Node asker) {
        Class<?> raw = Types.raw(key.type());
        List<Node> found = new ArrayList<>();
        for (Node node : subclassesOf(raw)) {
            if (!isAsker(node, asker)
                    && (!key.isLabelled() || node.key.hasLabelOf(key))
                    && (node.keys.contains(key) || (fits(node, key) && !isSetting(node, raw)))) {
                found.add(node);
            }
        }
        return found;
    }

    private static boolean isSetting(Node node, Class<?> wanted) {
        for (TypeKey key : node.keys) {
            if (key.hasType() && Scalars.isHiddenFrom(key.type(), wanted)) {
                return true;
            }
        }
        return false;
    }

    /** An object does not reveal its type arguments, so under a name or a qualifier they are taken on trust. */
    private static boolean fits(Node node, TypeKey wanted) {
        Kind kind = node.definition.parts.kind;
        boolean erased = wanted.isLabelled() && (kind == Kind.VALUE || kind == Kind.COMPONENT);
        for (TypeKey key : node.keys) {
            if (key.hasType() && Types.fits(key.type(), wanted.type(), erased)) {
                return true;
            }
        }
        return false;
    }

    static boolean isAsker(Node node, @Nullable Node asker) {
        return asker != null && node.canonical == asker.canonical;
    }

    /** Keeps the first of the nodes that give one object. */
    static List<Node> distinct(List<Node> nodes) {
        if (nodes.size() < 2) {
            return nodes;
        }
        Set<Node> seen = new HashSet<>();
        return nodes.stream().filter(node -> seen.add(node.canonical)).toList();
    }
}
