package io.github.scopedi.internal.define;

import io.github.scopedi.internal.wiring.InjectionPoint;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The values that {@code define} and {@code defineGlobal} give to members. A child's value hides an ancestor's value
 * for the same member.
 */
public final class MemberValues {
    /** The settings of this builder or child and of its ancestors, nearest first, without those that have no values. */
    private final List<Settings> layers;

    private final Map<Class<?>, Map<String, Object>> own;

    MemberValues(Settings settings, @Nullable MemberValues parent) {
        this.own = settings.memberValues;
        boolean givesAny = !own.isEmpty() || !settings.globalValues.isEmpty();
        this.layers =
                Lists.concat(givesAny ? List.of(settings) : List.of(), parent == null ? List.of() : parent.layers);
    }

    /** Returns the value for an injection point of the class {@code created}, or null if there is none. */
    public @Nullable Object valueFor(InjectionPoint point, Class<?> created) {
        String member = layers.isEmpty() ? null : point.memberName();
        if (member == null) {
            return null;
        }
        Object value = ownedValue(created, member);
        if (value == null) {
            value = ownedValue(point.declaringClass(), member);
        }
        return value != null || point.key().isLabelled() ? value : globalValue(member);
    }

    private @Nullable Object ownedValue(Class<?> owner, String member) {
        Object value = null;
        for (int i = 0; value == null && i < layers.size(); i++) {
            value = layers.get(i).memberValues.getOrDefault(owner, Map.of()).get(member);
        }
        return value;
    }

    private @Nullable Object globalValue(String member) {
        Object value = null;
        for (int i = 0; value == null && i < layers.size(); i++) {
            value = layers.get(i).globalValues.get(member);
        }
        return value;
    }

    /** Returns the values that this builder or child itself gave to {@code define}, by class and member name. */
    public Map<Class<?>, Map<String, Object>> own() {
        return Collections.unmodifiableMap(own);
    }
}
