package io.github.scopedi.internal.plan;

import io.github.scopedi.Container;
import io.github.scopedi.Resolver;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.support.Warnings;
import io.github.scopedi.internal.types.Scalars;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.InjectionPoint;
import io.github.scopedi.internal.wiring.InjectionSite;
import io.github.scopedi.internal.wiring.Proxies;
import io.github.scopedi.internal.wiring.Recipes;
import io.github.scopedi.spi.InjectionHook;
import jakarta.inject.Provider;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides what fills one injection point: a provider, an optional, a collection, a default value or a plain object. */
final class InjectionPointLookup {
    /**
     * Looks up a key. A linker searches anew each time, and adds a node for each new registry type that it finds. A
     * complete plan uses its cache.
     */
    interface Finder {
        @Nullable
        Source find(TypeKey key, @Nullable Node dependent);
    }

    private final Lookup lookup;
    private final Blueprint blueprint;
    private final Warnings warnings;
    private final Finder finder;
    private final @Nullable Node dependent;
    private final InjectionPoint point;
    /** The value that {@code define} or {@code defineGlobal} gives to the injection point, or null if there is none. */
    private final @Nullable Object defined;

    /**
     * The innermost key that was looked up, such as the {@code T} of a {@code Provider<T>}. If nothing is found, the
     * error names this key.
     */
    private TypeKey wanted;

    /** Whether the type of the injection point has an {@code Optional} around {@link #wanted}. */
    private boolean isInOptional;

    private InjectionPointLookup(
            NodeTable table, Finder finder, @Nullable Node dependent, InjectionPoint point, Class<?> created) {
        this.lookup = table.lookup;
        this.blueprint = table.blueprint;
        this.warnings = table.blueprint.warnings;
        this.finder = finder;
        this.dependent = dependent;
        this.point = point;
        this.defined = table.blueprint.memberValues.valueFor(point, created);
        this.wanted = point.key();
    }

    /**
     * Returns the source for an injection point. If there is none, returns a {@link Source.Failed}, which is never
     * nested in another source.
     *
     * @param created the type that has the injection point, with its type arguments if it has any
     */
    static Source sourceOf(
            InjectionPoint point, Type created, NodeTable table, Finder finder, @Nullable Node dependent) {
        List<InjectionHook> hooks = table.blueprint.injectionHooks;
        for (int i = hooks.size() - 1; i >= 0; i--) { // a later hook overrides an earlier hook
            if (hooks.get(i).claims(point.element())) {
                return new Source.Foreign(hooks.get(i), point);
            }
        }
        Source source = new InjectionPointLookup(table, finder, dependent, point, Types.raw(created)).resolve(created);
        return source instanceof Source.Failed failed
                ? new Source.Failed(failed.problem().wantedBy(point.toString()), failed.wanted())
                : source;
    }

    private Source resolve(Type created) {
        Type type = Types.resolve(point.key().type(), created);
        if (!Types.isKnown(type)) {
            return point.isLeftAloneIfMissing()
                    ? Source.Constant.ABSENT
                    : fail(DefinitionErrors.unresolvedType("this injection point", Types.name(type)));
        }
        Source found = find(type);
        if (found instanceof Source.Cast cast && cast.ifBlank() == null && point.isOptional()) {
            found = cast.orAbsent();
        }
        if (found != null) {
            if (point.assisted() != null) {
                warnings.warn(WarningTexts.notAssisted(point.toString()));
            }
            Source source = checked(found);
            return blueprint.hasNullableDefinitions ? allowingAbsence(source) : source;
        }
        if (point.isOptional()) {
            lookup.warnOfUnknownArguments(wanted, true, point);
            return Source.Constant.ABSENT;
        }
        return missing();
    }

    /** Returns a source that accepts an absent object, if the injection point can do without the object. */
    private Source allowingAbsence(Source source) {
        if (source instanceof Source.Deferred deferred && (point.isOptional() || point.hasProviderOfNullable())) {
            return givingNull(deferred);
        }
        if (source instanceof Source.Maybe maybe
                && maybe.source() instanceof Source.Deferred deferred
                && point.hasProviderOfNullable()) {
            return new Source.Maybe(givingNull(deferred));
        }
        if (source instanceof Source.Group group && point.hasProviderOfNullable()) {
            List<Source> members = new ArrayList<>(group.members());
            members.replaceAll(member -> member instanceof Source.Deferred deferred ? givingNull(deferred) : member);
            return new Source.Group(group.type(), members, group.names());
        }
        boolean isOneObject = source instanceof Node || source instanceof Source.Cast;
        if (isOneObject && point.defaultText() == null && point.isNullableField()) {
            return new Source.IfPresent(source, InjectionSite.Clear.FIELD);
        }
        return source instanceof Node && point.isOptional() ? new Source.IfPresent(source, null) : source;
    }

    /** Returns a provider whose {@code get()} gives null for an absent object. */
    private static Source givingNull(Source.Deferred deferred) {
        Source target = deferred.source();
        if (target instanceof Source.Cast cast) {
            return new Source.Deferred(cast.ifBlank() == null ? cast.orAbsent() : cast, deferred.type());
        }
        return new Source.Deferred(new Source.IfPresent(target, null), deferred.type());
    }

    /**
     * Warns if an optional injection point is filled only because its class lies in an autowired package. An optional
     * dependency usually stands for a feature that should stay off until the application defines it.
     */
    private void warnIfWiredByAccident(Node node, TypeKey key) {
        if (node.origin instanceof Origin.Wired wired
                && node.isFloating()
                && blueprint.registries.haveOnlyPackageOf(wired.givenClass())
                && (isInOptional || point.isOptional())
                && lookup.index.find(key, dependent) == null
                && !Recipes.isWrittenForInjection(wired.givenClass())) {
            warnings.warn(WarningTexts.optionalWiredOnDemand(point.toString(), Types.name(wired.givenClass())));
        }
    }

    /** Explains why nothing was found, with advice for this kind of injection point. */
    private Source missing() {
        Source missing = lookup.missing(wanted);
        if (!(missing instanceof Source.Failed failed)) {
            return missing;
        }
        if (defined != null && Scalars.isBlank(defined, Types.raw(wanted.type()))) {
            return fail(LookupErrors.blank("the value given to define or defineGlobal", Types.name(wanted.type())));
        }
        if (point.assisted() != null) {
            return fail(LookupErrors.useAFactory(failed.problem()));
        }
        Class<?> raw = Types.raw(wanted.type());
        Type element = raw == Collection.class || raw == Iterable.class
                ? Types.argument(wanted.type(), 0)
                : Types.componentOf(wanted.type());
        if (wanted.name() != null) {
            return missing;
        }
        if (elementOf(wanted.type()) != null) {
            return fail(LookupErrors.scalarCollection(wanted.toString()));
        }
        return element == null || Scalars.isScalar(element)
                ? missing
                : fail(LookupErrors.useAList(failed.problem(), Types.name(element)));
    }

    private @Nullable Source find(Type type) {
        TypeKey key = type == point.key().type() ? point.key() : point.key().withType(type);
        wanted = key;
        Class<?> raw = Types.raw(key.type());
        if (raw.isInstance(defined)) {
            return new Source.Constant(defined);
        }
        if (raw == Optional.class || Proxies.isProvider(raw)) {
            return wrapped(key, raw);
        }
        if (defined != null && !Scalars.isBlank(defined, raw)) {
            return defined instanceof String text && Scalars.isScalar(raw)
                    ? converted(text, raw, "the value given to define or defineGlobal")
                    : fail(LookupErrors.wrongValue(
                            "the value given to define or defineGlobal",
                            Types.name(defined.getClass()),
                            Types.name(type)));
        }
        if (!key.isLabelled() && (raw == Resolver.class || raw == Container.class)) {
            return raw == Resolver.class ? Source.Context.RESOLVER : Source.Context.CONTAINER;
        }
        String text = point.defaultText();
        Source fallback = text == null ? null : converted(text, raw, "@IfMissing");
        if (fallback instanceof Source.Failed) {
            return fallback; // An invalid default is reported now, even if the default is not needed yet.
        }
        Source found = finder.find(key, dependent);
        if (found == null) {
            found = Source.Context.withoutDefinition(key);
        }
        if (found instanceof Node node && blueprint.registries.areOpenEnded()) {
            warnIfWiredByAccident(node, key);
        }
        if (found instanceof Node && fallback instanceof Source.Constant ifAbsent && blueprint.hasNullableDefinitions) {
            return new Source.IfPresent(found, ifAbsent.value());
        }
        if (found instanceof Source.Cast cast && fallback instanceof Source.Constant ifBlank) {
            return new Source.Cast(cast.node(), cast.type(), ifBlank);
        }
        if (found == null && fallback == null && defined instanceof String blank && raw == Character.class) {
            return converted(blank, raw, "the value given to define or defineGlobal");
        }
        return found != null ? found : fallback != null ? fallback : group(key);
    }

    /** Tries to convert a {@code Def.value} now, so that a wrong value fails the build. */
    private Source checked(Source source) {
        return source instanceof Source.Cast cast
                        && cast.node().origin instanceof Origin.Value value
                        && !cast.accepts(value.object())
                ? fail(cast.whyNot(value.object()))
                : source;
    }

    /**
     * Returns the source for an {@code Optional} or a provider. A definition of that whole type takes precedence over a
     * definition of the type argument.
     */
    private @Nullable Source wrapped(TypeKey key, Class<?> wrapper) {
        Node whole = lookup.exactly(key);
        if (whole != null && !whole.givesObjectOf(dependent)) {
            return wrapper == Optional.class && blueprint.hasNullableDefinitions
                    ? new Source.IfPresent(whole, Optional.empty())
                    : whole;
        }
        isInOptional |= wrapper == Optional.class;
        Type argument = Types.argument(key.type(), 0);
        Source inner = argument == null ? null : find(argument);
        if (inner == null && wrapper != Optional.class && wrapper != Provider.class) {
            Source implementation = finder.find(key, dependent); // An application class may implement this provider.
            if (implementation != null) {
                return implementation;
            }
        }
        if (argument == null) {
            return fail(DefinitionErrors.unresolvedType("this injection point", Types.name(key.type())));
        }
        return wrapper == Optional.class ? maybe(inner) : deferred(inner, wrapper);
    }

    private @Nullable Source maybe(@Nullable Source inner) {
        if (inner == null) {
            lookup.warnOfUnknownArguments(wanted, true, point);
            return point.isLeftAloneIfMissing() ? null : new Source.Maybe(Source.Constant.ABSENT);
        }
        Source present = checked(inner instanceof Source.Cast cast && cast.ifBlank() == null ? cast.orAbsent() : inner);
        return present instanceof Source.Failed ? present : new Source.Maybe(present);
    }

    private @Nullable Source deferred(@Nullable Source inner, Class<?> type) {
        Source target =
                inner != null ? checked(inner) : lookup.exactly(wanted); // An object may inject a provider of itself.
        return target == null || target instanceof Source.Failed ? target : new Source.Deferred(target, type);
    }

    private Source converted(String text, Class<?> type, String what) {
        Object value = Scalars.convert(text, type);
        return value != null ? new Source.Constant(value) : fail(Scalars.doesNotConvert(what, text, type));
    }

    private static @Nullable Type elementOf(Type collection) {
        Class<?> raw = Types.raw(collection);
        if (raw == Map.class) {
            return String.class.equals(Types.argument(collection, 0)) ? Types.argument(collection, 1) : null;
        }
        return raw == List.class || raw == Set.class ? Types.argument(collection, 0) : null;
    }

    /**
     * Returns the source for a {@code List}, {@code Set} or {@code Map} of all the definitions that fit the element
     * type. Returns null if the container does not collect objects for this key.
     */
    private @Nullable Source group(TypeKey key) {
        Type element = elementOf(key.type());
        Class<?> provider = element != null && Proxies.isProvider(Types.raw(element)) ? Types.raw(element) : null;
        if (element != null && provider != null) {
            element = Types.argument(element, 0);
        }
        if (element == null || Scalars.isScalar(element) || key.name() != null) {
            return null;
        }
        Class<?> type = Types.raw(key.type());
        TypeKey each = key.withType(element);
        lookup.warnOfUnknownArguments(key, false, point);
        lookup.warnOfUnknownArguments(each, true, point);
        List<Node> fitting = lookup.fitting(each, dependent);
        Map<String, Node> named = new LinkedHashMap<>();
        for (Node node : type == Map.class ? fitting : List.<Node>of()) {
            String name = node.key().name();
            Node other = name == null ? null : named.putIfAbsent(name, Decorators.apply(node, each));
            if (name != null && other != null && !other.givesObjectOf(node)) {
                return fail(LookupErrors.ambiguousName(name, List.of(other, node)));
            }
        }
        List<Source> members = new ArrayList<>();
        for (Node node : type == Map.class ? named.values() : Decorators.applyToAll(fitting, each)) {
            members.add(provider != null ? new Source.Deferred(node, provider) : node);
        }
        return members.isEmpty() && point.isLeftAloneIfMissing()
                ? null
                : new Source.Group(type, members, List.copyOf(named.keySet()));
    }

    private Source fail(Problem problem) {
        return new Source.Failed(problem, wanted.toString());
    }
}
