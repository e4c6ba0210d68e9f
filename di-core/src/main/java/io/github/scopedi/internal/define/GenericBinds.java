package io.github.scopedi.internal.define;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Key;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.InjectionPoint;
import io.github.scopedi.internal.wiring.Recipes;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether {@code bind(new Key<Repo<String>>() {}, Store.class)} leads to {@code Store<String>} or to the raw
 * class {@code Store}. The first of these rules that applies decides:
 *
 * <ol>
 *   <li>If a definition or a registry's factory method provides the raw class, the bind leads to the raw class.
 *   <li>If a definition provides {@code Store<String>}, the bind leads to that definition.
 *   <li>If an injection point of the class mentions a type variable, the class is wired as {@code Store<String>}.
 *   <li>Otherwise the type arguments cannot affect the object. The raw class is wired, so that all binds of a singleton
 *       share one object.
 * </ol>
 *
 * The rules are applied after overriding, because an override can add or remove the definitions that they ask about.
 */
final class GenericBinds {
    private final Recipes recipes;
    private final Registries registries;
    private final KeyIndex<?> inherited;

    /**
     * The declarations so far. A bind of a generic class to itself, such as {@code Store<String>} to {@code Store}, is
     * left out, because such a bind provides nothing until it has been decided.
     */
    private final KeyIndex<Declaration> index = new KeyIndex<>(null);

    /** The parameterized types that binds now lead to, by raw class. */
    private final Map<Type, Set<TypeKey>> targets = new HashMap<>();

    /** The raw classes that binds still lead to. */
    private final Set<Type> rawTargets = new HashSet<>();

    private final Map<TypeKey, Declaration> toWire = new LinkedHashMap<>();

    GenericBinds(Recipes recipes, Registries registries, KeyIndex<?> inherited) {
        this.recipes = recipes;
        this.registries = registries;
        this.inherited = inherited;
    }

    /** Returns the declarations with each generic bind decided, followed by the classes that have to be wired. */
    List<Declaration> resolve(List<Declaration> declarations, NamedClasses names) {
        for (Declaration declaration : declarations) {
            if (!bindsOwnType(declaration)) {
                index.add(declaration); // The plan reports a duplicate.
            }
        }
        List<Declaration> decided = new ArrayList<>();
        for (Declaration declaration : declarations) {
            Declaration bind = declaration.parameterized == null ? declaration : decide(declaration);
            if (bind.implementation != null) {
                rawTargets.add(bind.implementation.key().type());
            }
            decided.add(bind);
        }
        List<Declaration> result = new ArrayList<>();
        Set<Declaration> nameAliases = new HashSet<>(names.aliases());
        for (Declaration declaration : decided) {
            if (nameAliases.contains(declaration)) {
                addNameAliases(declaration, result);
            } else {
                result.add(declaration);
                declaration.definition().keys().forEach(toWire::remove);
            }
        }
        result.addAll(toWire.values());
        return result;
    }

    private static boolean bindsOwnType(Declaration bind) {
        return bind.parameterized != null && bind.definition().types().contains(bind.parameterized.type());
    }

    private Declaration decide(Declaration bind) {
        Definition<?> alias = bind.definition();
        Definition<?> raw = requireNonNull(bind.implementation);
        TypeKey target = requireNonNull(bind.parameterized);
        Class<?> type = raw.origin().givenClass();
        boolean isTarget = alias.keys().contains(target);
        boolean defined = !isTarget && isDefined(target, bind);
        Definition<?> wired = isDefined(raw.key().type()) ? null : wiredAs(target, raw);
        if (wired == null || !(defined || injectsTypeVariable(wired))) {
            return bind.with(alias, raw, null);
        }
        targets.computeIfAbsent(type, unused -> new LinkedHashSet<>()).add(target);
        if (isTarget) {
            Set<TypeKey> keys = new LinkedHashSet<>(List.of(target));
            keys.addAll(alias.keys());
            return bind.with(wired.withKeys(List.copyOf(keys)), null, null);
        }
        // A bind of a class to its own parameterized type needs a wired definition even if a registry has the class.
        // Otherwise several such aliases would find each other before they found the registry's class.
        if (!defined && (raw.hasLifetimeOfItsOwn() || !registries.has(type) || bindsOwnType(bind))) {
            toWire.putIfAbsent(target, new Declaration(wired));
        }
        return bind.with(alias, null, target);
    }

    private boolean isDefined(Type type) {
        return index.hasType(type) || inherited.hasType(type);
    }

    /**
     * Returns whether a definition provides the target. An abstract target cannot be wired, so in that case any other
     * definition that fits the target counts too.
     */
    private boolean isDefined(TypeKey target, Declaration bind) {
        return isDefined(target.type())
                || (Types.isAbstract(Types.raw(target.type()))
                        && !bindsOwnType(bind)
                        && (index.find(target, bind) != null || inherited.find(target, null) != null));
    }

    /** Returns the definition that would wire the target, or null if a registry has a factory for the raw class. */
    private @Nullable Definition<?> wiredAs(TypeKey target, Definition<?> raw) {
        Definition<?> wired = raw.withKeys(List.of(target));
        Class<?> type = raw.origin().givenClass();
        Match<RegistryType> match = registries.has(type) ? registries.choose(raw.key(), null) : null;
        if (!(match instanceof Match.One<RegistryType> one)) {
            return wired;
        }
        Definition<?> listed = one.found().definition();
        if (listed.origin() instanceof Origin.Method) {
            return null;
        }
        return listed.fillsPublicFields() ? wired.withPublicFields() : wired;
    }

    private boolean injectsTypeVariable(Definition<?> wired) {
        Class<?> type = wired.origin().givenClass();
        if (Types.isAbstract(type)) {
            return false;
        }
        for (InjectionPoint point :
                recipes.wired(type, wired.fillsPublicFields()).points()) {
            if (!Types.isKnown(Types.resolve(point.key().type(), type))) {
                return true;
            }
        }
        return false;
    }

    /** Gives the name in a class's {@code @Named} to each form of the class that a bind leads to. */
    private void addNameAliases(Declaration ofRawClass, List<Declaration> result) {
        TypeKey name = ofRawClass.definition().key();
        Set<TypeKey> parameterized = targets.getOrDefault(name.type(), Set.of());
        if (parameterized.isEmpty() || rawTargets.contains(name.type())) {
            result.add(ofRawClass);
            return;
        }
        for (TypeKey target : parameterized) {
            TypeKey key = name.withType(target.type());
            if (index.exact(key) == null) {
                result.add(ofRawClass.with(Definition.alias(key, Key.of(Types.raw(key.type()))), null, target));
            }
        }
    }
}
