package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.wiring.Point;
import io.github.scopedi.internal.wiring.Recipe;
import io.github.scopedi.internal.wiring.Types;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The values that {@code define} and {@code defineGlobal} give to members, a plan's own before its ancestors'. */
final class Defines {
    private final @Nullable Defines parent;
    private final Map<Class<?>, Map<String, Object>> byOwner = new LinkedHashMap<>();
    private final Map<String, Object> global;
    private final boolean empty;

    Defines(Bindings bindings, @Nullable Defines parent) {
        this.parent = parent;
        bindings.defines.forEach((owner, values) -> byOwner.put(owner, new LinkedHashMap<>(values)));
        this.global = new HashMap<>(bindings.globalDefines);
        this.empty = byOwner.isEmpty() && global.isEmpty() && (parent == null || parent.empty);
    }

    /** Returns the value for a point of the class {@code made}, or null if it has none. */
    @Nullable
    Object valueFor(Point point, Class<?> made) {
        String member = empty ? null : point.memberName();
        if (member == null) {
            return null;
        }
        Object value = ownedValue(made, member);
        if (value == null) {
            value = ownedValue(point.declaringClass(), member);
        }
        return value != null || point.key().isLabelled() ? value : globalValue(member);
    }

    private @Nullable Object ownedValue(Class<?> owner, String member) {
        Object value = byOwner.getOrDefault(owner, Map.of()).get(member);
        return value != null || parent == null ? value : parent.ownedValue(owner, member);
    }

    private @Nullable Object globalValue(String member) {
        Object value = global.get(member);
        return value != null || parent == null ? value : parent.globalValue(member);
    }

    /** Reports each {@code define} that no point of its class could ever receive. */
    void check(Plan plan, List<DIException> problems) {
        if (byOwner.isEmpty()) {
            return;
        }
        Map<Class<?>, Set<String>> members = new HashMap<>();
        for (Node node : plan.index.own()) {
            for (Point point : node.recipe == null ? List.<Point>of() : node.recipe.points()) {
                note(point, members.computeIfAbsent(Linker.classOf(node), unused -> new HashSet<>()));
                note(point, members.computeIfAbsent(point.declaringClass(), unused -> new HashSet<>()));
            }
        }
        byOwner.forEach((owner, values) -> {
            Set<String> known = new HashSet<>(members.getOrDefault(owner, Set.of()));
            List<Recipe> recipes = plan.catalog.recipesOf(owner);
            recipes.add(plan.recipes.wired(owner, false));
            recipes.add(plan.recipes.statics(owner));
            recipes.forEach(recipe -> recipe.points().forEach(point -> note(point, known)));
            for (String member : values.keySet()) {
                if (!known.contains(member)) {
                    problems.add(DefinitionErrors.defineMatchesNothing(Types.name(owner), member, known)
                            .at(Types.name(owner)));
                }
            }
        });
    }

    private static void note(Point point, Set<String> names) {
        String name = point.memberName();
        if (name != null) {
            names.add(name);
        }
    }
}
