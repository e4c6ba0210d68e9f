package io.github.scopedi.internal.plan;

import io.github.scopedi.RequestScoped;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Definition.Kind;
import io.github.scopedi.internal.plan.Definition.Parts;
import io.github.scopedi.internal.wiring.TypeKey;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out the scope and sharing of a definition, and whether its modifiers make sense together. */
final class Lifetimes {
    /** With no scope, an object is unshared and goes with its asker. */
    record Lifetime(@Nullable Scope scope, boolean shared) {
        Definition<?> applyTo(Definition<?> definition) {
            Definition<?> scoped = scope == null ? definition : definition.in(scope);
            boolean mustBeShared = definition.parts.eager || definition.parts.kind == Kind.SUPPLIED;
            return shared || mustBeShared ? scoped : scoped.unshared();
        }
    }

    /** The scopes that this plan's definitions may have, widest first. */
    private final List<Scope> scopes;

    private final Map<Class<?>, Scope> annotations = new HashMap<>();

    Lifetimes(List<Scope> scopes, Map<Class<?>, Scope> mapped, @Nullable Lifetimes parent) {
        this.scopes = scopes;
        annotations.putAll(parent != null ? parent.annotations : Map.of(RequestScoped.class, Scope.REQUEST));
        annotations.put(Singleton.class, scopes.get(0));
        annotations.putAll(mapped);
    }

    static boolean isShared(Definition<?> definition, boolean annotated) {
        Parts parts = definition.parts;
        return !parts.unshared && (!definition.followsAnnotation() || annotated || parts.scope != null || parts.eager);
    }

    /** Returns whether a replacement leaves its scope and sharing to the original. */
    boolean isOpenToInherit(Definition<?> replacement) {
        Parts parts = replacement.parts;
        return parts.scope == null
                && !parts.unshared
                && parts.kind != Kind.VALUE
                && parts.kind != Kind.COMPONENT
                && parts.kind != Kind.ALIAS
                && annotationsOf(replacement).isEmpty();
    }

    private List<Class<?>> annotationsOf(Definition<?> definition) {
        return definition.parts.scope == null && definition.followsAnnotation()
                ? definition.scopeAnnotations(annotations.keySet())
                : List.of();
    }

    /** After a flaw it still returns a usable lifetime, so that checking can go on. */
    Lifetime of(Definition<?> definition, List<Problem> flaws) {
        Parts parts = definition.parts;
        List<Class<?>> marks = annotationsOf(definition);
        boolean shared = isShared(definition, !marks.isEmpty()) && parts.kind != Kind.ALIAS;
        Scope scope = parts.scope;
        if (marks.size() > 1) {
            flaws.add(DefinitionErrors.contradiction(
                    definition.toString(),
                    "@" + marks.get(0).getSimpleName(),
                    "@" + marks.get(1).getSimpleName()));
            return new Lifetime(null, false);
        }
        if (marks.size() == 1) {
            scope = annotations.get(marks.get(0));
            if (scope == null) {
                Object owner = parts.kind == Kind.METHOD ? parts.source : definition;
                flaws.add(DefinitionErrors.unknownScopeAnnotation(
                        owner.toString(), marks.get(0).getSimpleName()));
                return new Lifetime(null, false);
            }
        } else if (scope == null && parts.kind == Kind.SUPPLIED) {
            if (scopes.size() == 1) {
                flaws.add(DefinitionErrors.noSecondScope(definition.toString()));
            }
            scope = scopes.get(Math.min(1, scopes.size() - 1));
        } else if (scope == null && shared) {
            scope = scopes.get(0);
        }
        if (scope != null && !scopes.contains(scope)) {
            List<String> known = scopes.stream().map(Scope::name).toList();
            flaws.add(DefinitionErrors.unknownScope(definition.toString(), scope.name(), known));
            return new Lifetime(null, false);
        }
        return new Lifetime(scope, shared);
    }

    void checkModifiers(Definition<?> definition, List<Problem> flaws) {
        Parts parts = definition.parts;
        boolean passive = parts.kind == Kind.VALUE || parts.kind == Kind.SUPPLIED || parts.kind == Kind.ALIAS;
        if (passive && parts.hooks.hasActions()) {
            flaws.add(DefinitionErrors.hookNeverRuns(definition.toString(), kindName(parts)));
        }
        if (parts.unshared && (passive || parts.kind == Kind.COMPONENT)) {
            flaws.add(DefinitionErrors.modifierDoesNotApply(definition.toString(), kindName(parts), "unshared()"));
        } else if (parts.unshared && parts.eager) {
            flaws.add(DefinitionErrors.contradiction(definition.toString(), "unshared()", "eager()"));
        }
        if (parts.hooks.keepOpen && parts.hooks.closer != null) {
            flaws.add(DefinitionErrors.contradiction(definition.toString(), "keepOpen()", "closeWith(...)"));
        }
        if (parts.publicFields && parts.kind != Kind.WIRED && parts.kind != Kind.COMPONENT) {
            flaws.add(DefinitionErrors.modifierDoesNotApply(
                    definition.toString(), kindName(parts), "withPublicFields()"));
        }
        if (parts.kind == Kind.COMPONENT && parts.scope != null && scopes.indexOf(parts.scope) > 0) {
            flaws.add(DefinitionErrors.narrowComponent(definition.toString(), parts.scope.name()));
        }
        for (TypeKey other : parts.also) {
            if (other.isLabelled() && !other.hasLabelOf(parts.key)) {
                flaws.add(DefinitionErrors.labelInAs(definition.toString(), other.toString()));
            }
        }
        Problem label = parts.key.flaw();
        if (label != null) {
            flaws.add(label);
        }
    }

    private static String kindName(Parts parts) {
        return parts.kind.name().toLowerCase(Locale.ROOT);
    }
}
