package io.github.scopedi.internal.define;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.support.Warnings;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.Recipes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of the recorded definitions take part in the plan. It applies {@code lastWins}, defaults, the names of
 * {@code @Named} classes, overrides and generic binds, in that order.
 */
final class Selection {
    private final Recipes recipes;
    private final Registries registries;
    private final Lifetimes lifetimes;
    private final KeyIndex<?> inherited;
    private final List<DIException> problems;
    private final Warnings warnings;

    Selection(
            Recipes recipes,
            Registries registries,
            Lifetimes lifetimes,
            KeyIndex<?> inherited,
            List<DIException> problems,
            Warnings warnings) {
        this.warnings = warnings;
        this.recipes = recipes;
        this.registries = registries;
        this.lifetimes = lifetimes;
        this.inherited = inherited;
        this.problems = problems;
    }

    List<Declaration> choose(SortedCalls sorted, boolean lastWins) {
        List<BinderCall.Add> given = definitionsOf(sorted.application);
        List<BinderCall.Add> overrides = definitionsOf(sorted.overrides);
        List<Declaration> declarations = new ArrayList<>();
        Set<Definition<?>> seen = new HashSet<>();
        for (BinderCall.Add add : withoutUnneededDefaults(lastWins ? withoutReplaced(given) : given)) {
            if (seen.add(add.declaration().definition())) {
                declarations.add(add.declaration());
            }
        }
        NamedClasses names = new NamedClasses(declarations, overrides, inherited, warnings);
        declarations.addAll(names.aliases());
        if (!overrides.isEmpty()) {
            declarations = names.withoutOrphans(
                    new Overrides(declarations, registries, lifetimes, inherited, problems).apply(overrides));
        }
        for (Declaration declaration : declarations) {
            if (declaration.parameterized != null) {
                return new GenericBinds(recipes, registries, inherited).resolve(declarations, names);
            }
        }
        return declarations;
    }

    private List<BinderCall.Add> definitionsOf(List<BinderCall> layer) {
        List<BinderCall.Add> all = new ArrayList<>(layer.size());
        for (BinderCall call : layer) {
            BinderCall.Add add = call instanceof BinderCall.Add given ? given : bind((BinderCall.BindNames) call);
            if (add != null) {
                all.add(add);
            }
        }
        return all;
    }

    private BinderCall.@Nullable Add bind(BinderCall.BindNames names) {
        Class<?> type = typeNamed(names.type());
        Class<?> implementation = typeNamed(names.implementation());
        if (type == null || implementation == null) {
            return null;
        }
        if (!type.isAssignableFrom(implementation)) {
            problems.add(LookupErrors.wrongValue(
                            "the implementation class given to bind", implementation.getName(), type.getName())
                    .at(Types.name(type)));
            return null;
        }
        return new BinderCall.Add(Declaration.binding(TypeKey.of(type), implementation), false, null);
    }

    private @Nullable Class<?> typeNamed(String name) {
        Match<Class<?>> match = registries.named(name);
        if (match instanceof Match.Refused<Class<?>> refused) {
            problems.add(refused.problem().at(refused.wanted()));
        }
        return match instanceof Match.One<Class<?>> one ? one.found() : null;
    }

    private static List<BinderCall.Add> withoutReplaced(List<BinderCall.Add> given) {
        Deque<BinderCall.Add> kept = new ArrayDeque<>();
        Set<TypeKey> later = new HashSet<>();
        for (int i = given.size() - 1; i >= 0; i--) {
            BinderCall.Add add = given.get(i);
            List<TypeKey> claims = add.isDefault() ? List.of() : claims(add);
            if (Collections.disjoint(later, claims)) {
                kept.addFirst(add);
            }
            later.addAll(claims);
        }
        return new ArrayList<>(kept);
    }

    private List<BinderCall.Add> withoutUnneededDefaults(List<BinderCall.Add> given) {
        Set<TypeKey> taken = null; // Computed at the first default, because most builders have none.
        List<BinderCall.Add> kept = new ArrayList<>(given.size());
        for (BinderCall.Add add : given) {
            if (add.isDefault()) {
                taken = taken != null ? taken : claimsBesideDefaults(given);
                if (!Collections.disjoint(taken, claims(add))
                        || claims(add).stream().anyMatch(this::isInherited)) {
                    continue;
                }
                taken.addAll(claims(add));
            }
            kept.add(add);
        }
        return kept;
    }

    private static Set<TypeKey> claimsBesideDefaults(List<BinderCall.Add> given) {
        Set<TypeKey> taken = new HashSet<>();
        given.stream().filter(add -> !add.isDefault()).forEach(add -> taken.addAll(claims(add)));
        return taken;
    }

    private boolean isInherited(TypeKey claim) {
        String name = claim.name();
        return name != null ? !inherited.named(name).isEmpty() : inherited.exact(claim) != null;
    }

    /**
     * Returns the keys by which a definition conflicts with other definitions under {@code lastWins} and with defaults.
     * A named definition claims only its name, which all its keys share. Any other definition claims all its keys.
     */
    private static List<TypeKey> claims(BinderCall.Add add) {
        Definition<?> definition = add.declaration().definition();
        String name = definition.key().name();
        return name != null ? List.of(TypeKey.NONE.named(name)) : definition.keys();
    }
}
