package io.github.scopedi.internal.define;

import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.Annotations;
import java.util.List;
import java.util.Map;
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

    private final Map<Class<?>, Scope> annotations;

    Lifetimes(List<Scope> scopes, Map<Class<?>, Scope> mapped, @Nullable Lifetimes parent) {
        this.scopes = scopes;
        this.annotations = Annotations.scopesInForce(parent == null ? Map.of() : parent.annotations, scopes.get(0));
        annotations.putAll(mapped);
    }

    /** Returns whether a replacement leaves its scope and sharing to the original. */
    boolean isOpenToInherit(Definition<?> replacement) {
        Origin origin = replacement.origin();
        return !replacement.hasLifetimeOfItsOwn()
                && !(origin instanceof Origin.Value
                        || origin instanceof Origin.Component
                        || origin instanceof Origin.Alias)
                && replacement.scopeAnnotations(annotations.keySet()).isEmpty();
    }

    /** After a flaw it still returns a usable lifetime, so that checking can go on. */
    public Lifetime of(Definition<?> definition, List<Problem> flaws) {
        Origin origin = definition.origin();
        List<Class<?>> marks = definition.scopeAnnotations(annotations.keySet());
        boolean shared = definition.isShared(marks) && !(origin instanceof Origin.Alias);
        Scope scope = definition.scope().orElse(null);
        if (marks.size() > 1) {
            flaws.add(DefinitionErrors.contradiction(
                    definition.toString(), "@" + Types.name(marks.get(0)), "@" + Types.name(marks.get(1))));
            return new Lifetime(null, false);
        }
        if (marks.size() == 1) {
            scope = annotations.get(marks.get(0));
            if (scope == null) {
                Object owner = origin instanceof Origin.Method provides ? provides.method() : definition;
                flaws.add(DefinitionErrors.unknownScopeAnnotation(owner.toString(), Types.name(marks.get(0))));
                return new Lifetime(null, false);
            }
        } else if (scope == null && origin instanceof Origin.Supplied) {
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
        Problem label = Annotations.flawOf(definition.key());
        if (label != null) {
            flaws.add(label);
        }
    }
}
