package io.github.scopedi.internal.define;

import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.LazyScopeErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.errors.Warnings;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.Annotations;
import io.github.scopedi.internal.wiring.ScopeAnnotation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Works out the scope and sharing of a definition, and whether its modifiers make sense together. */
public final class Lifetimes {
    /**
     * With no scope, an object is unshared and goes with its asker.
     *
     * @param shared whether there is one object for each container of the scope
     */
    public record Lifetime(@Nullable Scope scope, boolean shared) {
        Definition<?> applyTo(Definition<?> definition) {
            Definition<?> scoped = scope == null ? definition : definition.in(scope);
            boolean mustBeShared = definition.isEager() || definition.origin() instanceof Origin.Supplied;
            return shared || mustBeShared ? scoped : scoped.unshared();
        }
    }

    /** The scopes that this builder's or child's definitions may have, widest first. */
    private final List<Scope> scopes;

    private final @Nullable Scope ofSubContainers;
    private final boolean hasSessions;
    private final Map<Class<?>, Scope> annotations;
    private final Warnings warnings;

    Lifetimes(ScopeOrder order, int level, Map<Class<?>, Scope> mapped, @Nullable Lifetimes parent, Warnings warnings) {
        this.scopes = order.from(level);
        this.ofSubContainers = order.next(level) < order.scopes.size() ? order.scopes.get(order.next(level)) : null;
        this.hasSessions = order.scopes.contains(Scope.SESSION);
        this.warnings = warnings;
        this.annotations = ScopeAnnotation.scopesInForce(parent == null ? Map.of() : parent.annotations, scopes.get(0));
        annotations.putAll(mapped);
    }

    /** Returns whether a replacement leaves its scope and sharing to the original. */
    boolean isOpenToInherit(Definition<?> replacement) {
        Origin origin = replacement.origin();
        return !replacement.hasLifetimeOfItsOwn()
                && !(origin instanceof Origin.Value
                        || origin instanceof Origin.Component
                        || origin instanceof Origin.Alias)
                && replacement.scopeMarks(annotations.keySet()).stream().noneMatch(this::canObey);
    }

    private boolean canObey(ScopeAnnotation mark) {
        Scope scope = annotations.get(mark.meaning());
        return mark.mandatory() || (scope != null && scopes.contains(scope));
    }

    /** Returns the scope annotations that count: the binding ones, or else the first of the others that can be obeyed. */
    private List<ScopeAnnotation> marksOf(Definition<?> definition) {
        List<ScopeAnnotation> all = definition.scopeMarks(annotations.keySet());
        if (all.isEmpty() || (all.size() == 1 && canObey(all.get(0)))) {
            return all;
        }
        List<ScopeAnnotation> binding =
                all.stream().filter(ScopeAnnotation::mandatory).toList();
        List<ScopeAnnotation> counted = !binding.isEmpty()
                ? binding
                : all.stream().filter(this::canObey).limit(1).toList();
        for (ScopeAnnotation mark : all) {
            if (counted.isEmpty() && !definition.isMarkedUnshared() && !definition.isEager()) {
                warnings.warn(
                        mark.isOfSession()
                                ? WarningTexts.noSessions(bearerOf(definition), Types.name(mark.kind()))
                                : WarningTexts.unknownScope(bearerOf(definition), Types.name(mark.kind())));
            } else if (!mark.mandatory()
                    && canObey(mark)
                    && !Objects.equals(
                            annotations.get(mark.meaning()),
                            annotations.get(counted.get(0).meaning()))) {
                warnings.warn(WarningTexts.secondScope(
                        bearerOf(definition), mark.toString(), counted.get(0).toString()));
            }
        }
        return counted;
    }

    private static String bearerOf(Definition<?> definition) {
        return definition.origin() instanceof Origin.Method provides
                ? provides.method().toString()
                : Types.name(definition.origin().givenClass());
    }

    /** Warns if a class has a scope annotation, though an assisted factory makes it. */
    public void checkProduct(Class<?> product) {
        for (ScopeAnnotation mark : ScopeAnnotation.on(product, annotations.keySet())) {
            warnings.warn(WarningTexts.scopeOfProduct(Types.name(product), mark.toString()));
        }
    }

    /** After a flaw it still returns a usable lifetime, so that checking can go on. */
    public Lifetime of(Definition<?> definition, List<Problem> flaws) {
        Origin origin = definition.origin();
        List<ScopeAnnotation> marks = marksOf(definition);
        boolean shared = definition.isShared(!marks.isEmpty()) && !(origin instanceof Origin.Alias);
        Scope scope = definition.scope().orElse(null);
        if (marks.size() > 1) {
            flaws.add(DefinitionErrors.contradiction(
                    definition.toString(), marks.get(0).toString(), marks.get(1).toString()));
            return new Lifetime(null, false);
        }
        if (marks.size() == 1) {
            scope = annotations.get(marks.get(0).meaning());
            if (scope == null) {
                flaws.add(DefinitionErrors.unknownScopeAnnotation(
                        bearerOf(definition), Types.name(marks.get(0).kind())));
                return new Lifetime(null, false);
            }
        } else if (scope == null && origin instanceof Origin.Supplied) {
            if (ofSubContainers == null) {
                flaws.add(DefinitionErrors.noSecondScope(definition.toString()));
            }
            scope = ofSubContainers != null ? ofSubContainers : scopes.get(0);
        } else if (scope == null && shared) {
            scope = scopes.get(0);
        }
        if (scope != null && !scopes.contains(scope)) {
            List<String> known = scopes.stream().map(Scope::name).toList();
            flaws.add(
                    scope.equals(Scope.SESSION) && !hasSessions
                            ? LazyScopeErrors.noSessions(definition.toString())
                            : DefinitionErrors.unknownScope(definition.toString(), scope.name(), known));
            return new Lifetime(null, false);
        }
        return new Lifetime(scope, shared);
    }

    public void checkModifiers(Definition<?> definition, List<Problem> flaws) {
        Origin origin = definition.origin();
        Hooks hooks = definition.hooks();
        boolean component = origin instanceof Origin.Component;
        boolean passive =
                origin instanceof Origin.Value || origin instanceof Origin.Supplied || origin instanceof Origin.Alias;
        if (passive && hooks.hasActions()) {
            flaws.add(DefinitionErrors.hookNeverRuns(definition.toString(), origin.kind()));
        }
        if (definition.isMarkedUnshared() && (passive || component)) {
            flaws.add(DefinitionErrors.modifierDoesNotApply(definition.toString(), origin.kind(), "unshared()"));
        } else if (definition.isMarkedUnshared() && definition.isEager()) {
            flaws.add(DefinitionErrors.contradiction(definition.toString(), "unshared()", "eager()"));
        }
        if (hooks.keepOpen && hooks.closer != null) {
            flaws.add(DefinitionErrors.contradiction(definition.toString(), "keepOpen()", "closeWith(...)"));
        }
        if (definition.fillsPublicFields() && !component && !(origin instanceof Origin.Wired)) {
            flaws.add(
                    DefinitionErrors.modifierDoesNotApply(definition.toString(), origin.kind(), "withPublicFields()"));
        }
        Scope scope = definition.scope().orElse(null);
        if (component && scope != null && scopes.indexOf(scope) > 0) {
            flaws.add(DefinitionErrors.narrowComponent(definition.toString(), scope.name()));
        }
        for (TypeKey other : definition.addedKeys()) {
            if (other.isLabelled() && !other.hasLabelOf(definition.key())) {
                flaws.add(DefinitionErrors.labelInAs(definition.toString(), other.toString()));
            }
        }
        Problem label = Annotations.problemWith(definition.key());
        if (label != null) {
            flaws.add(label);
        }
    }
}
