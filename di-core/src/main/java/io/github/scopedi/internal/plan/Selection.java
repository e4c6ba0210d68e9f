package io.github.scopedi.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.plan.Bindings.Role;
import io.github.scopedi.internal.plan.Bindings.Statement;
import io.github.scopedi.internal.wiring.TypeKey;
import io.github.scopedi.internal.wiring.Types;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides which of the definitions that were given take part: last wins, then defaults, then overrides. */
final class Selection {
    private Selection() {}

    static List<Entry> of(Bindings bindings, Plan plan, List<DIException> problems) {
        List<Statement> statements = new ArrayList<>();
        List<Statement> overrides = new ArrayList<>();
        boolean hasDefaults = false;
        for (Statement given : bindings.statements) {
            Statement statement = given.entry() != null ? given : bindByName(given, plan, problems);
            if (statement != null) {
                (statement.role() == Role.OVERRIDE ? overrides : statements).add(statement);
                hasDefaults |= statement.role() == Role.DEFAULT;
            }
        }
        if (plan.lastWins) {
            statements = withoutReplaced(statements);
        }
        if (hasDefaults) {
            statements = withoutSpareDefaults(statements, plan);
        }
        List<Entry> entries = new ArrayList<>();
        Set<Definition<?>> seen = new HashSet<>();
        for (Statement statement : statements) {
            Entry entry = requireNonNull(statement.entry());
            if (seen.add(entry.definition)) {
                entries.add(entry);
            }
        }
        return overrides.isEmpty() ? entries : new Overrides(entries, plan, problems).apply(overrides);
    }

    private static @Nullable Statement bindByName(Statement statement, Plan plan, List<DIException> problems) {
        List<Class<?>> classes = new ArrayList<>();
        for (String name : statement.names()) {
            List<Class<?>> found = plan.catalog.named(name);
            if (found.size() == 1) {
                classes.add(found.get(0));
            } else {
                problems.add(plan.catalog.whyNotOne(name).at(Names.quote(name)));
            }
        }
        if (classes.size() < 2) {
            return null;
        }
        Class<?> type = classes.get(0);
        Class<?> implementation = classes.get(1);
        if (!type.isAssignableFrom(implementation)) {
            problems.add(LookupErrors.wrongValue("the class that is bound", implementation.getName(), type.getName())
                    .at(Types.name(type)));
            return null;
        }
        return new Statement(statement.role(), Entry.binding(TypeKey.of(type), implementation), List.of(), null);
    }

    private static List<Statement> withoutReplaced(List<Statement> statements) {
        Deque<Statement> kept = new ArrayDeque<>();
        Set<Object> later = new HashSet<>();
        for (int i = statements.size() - 1; i >= 0; i--) {
            Statement statement = statements.get(i);
            if (statement.role() == Role.DEFAULT) {
                kept.addFirst(statement);
                continue;
            }
            if (Collections.disjoint(later, claims(statement))) {
                kept.addFirst(statement);
            }
            later.addAll(claims(statement));
        }
        return new ArrayList<>(kept);
    }

    private static List<Statement> withoutSpareDefaults(List<Statement> statements, Plan plan) {
        Set<Object> taken = new HashSet<>();
        for (Statement statement : statements) {
            if (statement.role() != Role.DEFAULT) {
                taken.addAll(claims(statement));
            }
        }
        List<Statement> kept = new ArrayList<>();
        for (Statement statement : statements) {
            List<Object> claims = claims(statement);
            if (statement.role() != Role.DEFAULT
                    || claims.stream().noneMatch(claim -> taken.contains(claim) || isInherited(claim, plan))) {
                kept.add(statement);
                taken.addAll(claims);
            }
        }
        return kept;
    }

    /** The plan's own index is still empty, so whatever it finds is an ancestor's. */
    private static boolean isInherited(Object claim, Plan plan) {
        return claim instanceof TypeKey key
                ? plan.index.exact(key) != null
                : !plan.index.named((String) claim).isEmpty();
    }

    /** Returns the definition's name if it has one, since all its keys have it too; or else its keys. */
    private static List<Object> claims(Statement statement) {
        Definition<?> definition = requireNonNull(statement.entry()).definition;
        String name = definition.parts.key.name();
        return name != null ? List.of(name) : List.copyOf(definition.keys());
    }
}
