package io.github.scopedi.internal.define;

import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.LazyScopeErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.errors.WarningTexts;
import io.github.scopedi.internal.support.Warnings;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.Annotations;
import io.github.scopedi.internal.wiring.ScopeAnnotation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Determines the scope and sharing of a definition, and checks that its modifiers can be combined. */
public final class Lifetimes {
    /**
     * The scope and sharing of an object.
     *
     * @param scope null if the object is unshared and belongs to the container of the dependent object
     * @param shared whether there is one object for each container of the scope
     */
    public record Lifetime(@Nullable Scope scope, boolean shared) {
        Definition<?> applyTo(Definition<?> definition) {
            Definition<?> scoped = scope == null ? definition : definition.in(scope);
            boolean mustBeShared = definition.isEager() || definition.origin() instanceof Origin.Supplied;
            return shared || mustBeShared ? scoped : scoped.unshared();
        }
    }

    /** The scopes that the definitions of this builder or child may have, widest first. */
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

    /** Returns whether a replacement takes its scope and sharing from the definition that it overrides. */
    boolean inheritsLifetime(Definition<?> replacement) {
        Origin origin = replacement.origin();
        return !replacement.hasLifetimeOfItsOwn()
                && !(origin.isExistingObject() || origin instanceof Origin.Alias)
                && replacement.scopeAnnotations(annotations.keySet()).stream().noneMatch(this::canObey);
    }

    private boolean canObey(ScopeAnnotation annotation) {
        Scope scope = annotations.get(annotation.meaning());
        return annotation.mandatory() || (scope != null && scopes.contains(scope));
    }

    /**
     * Returns the scope annotations that apply: the mandatory ones, or else the first one whose scope is available.
     * Logs a warning about an annotation that is ignored.
     */
    private List<ScopeAnnotation> annotationsOf(Definition<?> definition) {
        List<ScopeAnnotation> all = definition.scopeAnnotations(annotations.keySet());
        if (all.isEmpty() || (all.size() == 1 && canObey(all.get(0)))) {
            return all;
        }
        List<ScopeAnnotation> binding =
                all.stream().filter(ScopeAnnotation::mandatory).toList();
        List<ScopeAnnotation> counted = !binding.isEmpty()
                ? binding
                : all.stream().filter(this::canObey).limit(1).toList();
        for (ScopeAnnotation annotation : all) {
            if (counted.isEmpty() && !definition.isMarkedUnshared() && !definition.isEager()) {
                warnings.warn(
                        annotation.isOfSession()
                                ? WarningTexts.noSessions(annotatedElementOf(definition), Types.name(annotation.kind()))
                                : WarningTexts.unknownScope(
                                        annotatedElementOf(definition), Types.name(annotation.kind())));
            } else if (!annotation.mandatory()
                    && canObey(annotation)
                    && !Objects.equals(
                            annotations.get(annotation.meaning()),
                            annotations.get(counted.get(0).meaning()))) {
                warnings.warn(WarningTexts.secondScope(
                        annotatedElementOf(definition),
                        annotation.toString(),
                        counted.get(0).toString()));
            }
        }
        return counted;
    }

    private static String annotatedElementOf(Definition<?> definition) {
        return definition.origin() instanceof Origin.Method provides
                ? provides.method().toString()
                : Types.name(definition.origin().givenClass());
    }

    /**
     * Takes a lifetime that an ancestor determined. If its scope is not available to this child, returns the same
     * lifetime with the child's widest scope instead.
     */
    public Lifetime narrow(Lifetime inAncestor) {
        return inAncestor.scope() == null || scopes.contains(inAncestor.scope())
                ? inAncestor
                : new Lifetime(scopes.get(0), inAncestor.shared());
    }

    /** Warns if the product of an assisted factory has a scope annotation, which has no effect there. */
    public void checkProduct(Class<?> product) {
        for (ScopeAnnotation annotation : ScopeAnnotation.on(product, annotations.keySet())) {
            warnings.warn(WarningTexts.scopeOfProduct(Types.name(product), annotation.toString()));
        }
    }

    /**
     * Returns the lifetime of a definition. If the definition is invalid, this method adds a problem and still returns
     * a lifetime, so that the remaining checks can run.
     */
    public Lifetime of(Definition<?> definition, List<Problem> problems) {
        Origin origin = definition.origin();
        List<ScopeAnnotation> found = annotationsOf(definition);
        boolean shared = definition.isShared(!found.isEmpty()) && !(origin instanceof Origin.Alias);
        Scope scope = definition.scope().orElse(null);
        if (found.size() > 1) {
            problems.add(DefinitionErrors.contradiction(
                    definition.toString(), found.get(0).toString(), found.get(1).toString()));
            return new Lifetime(null, false);
        }
        if (found.size() == 1) {
            scope = annotations.get(found.get(0).meaning());
            if (scope == null) {
                problems.add(DefinitionErrors.unknownScopeAnnotation(
                        annotatedElementOf(definition), Types.name(found.get(0).kind())));
                return new Lifetime(null, false);
            }
        } else if (scope == null && origin instanceof Origin.Supplied) {
            if (ofSubContainers == null) {
                problems.add(DefinitionErrors.noSecondScope(definition.toString()));
            }
            scope = ofSubContainers != null ? ofSubContainers : scopes.get(0);
        } else if (scope == null && shared) {
            scope = scopes.get(0);
        }
        if (scope != null && !scopes.contains(scope)) {
            List<String> known = scopes.stream().map(Scope::name).toList();
            problems.add(
                    scope.equals(Scope.SESSION) && !hasSessions
                            ? LazyScopeErrors.noSessions(definition.toString())
                            : DefinitionErrors.unknownScope(definition.toString(), scope.name(), known));
            return new Lifetime(null, false);
        }
        return new Lifetime(scope, shared);
    }

    public void checkModifiers(Definition<?> definition, List<Problem> problems) {
        Origin origin = definition.origin();
        Hooks hooks = definition.hooks();
        boolean component = origin instanceof Origin.Component;
        if (origin.isPassedOn() && hooks.hasActions()) {
            problems.add(DefinitionErrors.hookNeverRuns(definition.toString(), origin.kind()));
        }
        if (definition.isMarkedUnshared() && (origin.isPassedOn() || component)) {
            problems.add(DefinitionErrors.modifierDoesNotApply(definition.toString(), origin.kind(), "unshared()"));
        } else if (definition.isMarkedUnshared() && definition.isEager()) {
            problems.add(DefinitionErrors.contradiction(definition.toString(), "unshared()", "eager()"));
        }
        if (hooks.keepOpen && hooks.closer != null) {
            problems.add(DefinitionErrors.contradiction(definition.toString(), "keepOpen()", "closeWith(...)"));
        }
        if (definition.isNullable() && !(origin instanceof Origin.OfFactory || origin instanceof Origin.Method)) {
            problems.add(DefinitionErrors.modifierDoesNotApply(definition.toString(), origin.kind(), "nullable()"));
        }
        if (definition.fillsPublicFields() && !origin.injectsMembers()) {
            problems.add(
                    DefinitionErrors.modifierDoesNotApply(definition.toString(), origin.kind(), "withPublicFields()"));
        }
        Scope scope = definition.scope().orElse(null);
        if (component && scope != null && scopes.indexOf(scope) > 0) {
            problems.add(DefinitionErrors.narrowComponent(definition.toString(), scope.name()));
        }
        for (TypeKey other : definition.addedKeys()) {
            if (other.isLabelled() && !other.hasLabelOf(definition.key())) {
                problems.add(DefinitionErrors.labelInAs(definition.toString(), other.toString()));
            }
        }
        Problem label = Annotations.problemWith(definition.key());
        if (label != null) {
            problems.add(label);
        }
    }
}
