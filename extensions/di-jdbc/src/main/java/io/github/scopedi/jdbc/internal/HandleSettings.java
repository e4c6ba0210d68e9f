package io.github.scopedi.jdbc.internal;

import java.sql.Connection;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What the application has set on one {@link ConnectionHandle}. These values outlast commits and borrowed connections.
 */
final class HandleSettings {
    boolean readOnly;

    /** {@code TRANSACTION_NONE} until the application asks for a level. */
    int isolation = Connection.TRANSACTION_NONE;

    /** The latest setter call for each property. The map is never changed, only replaced. */
    Map<String, Setter> setters = Map.of();

    void put(Setter setter) {
        Map<String, Setter> more = new LinkedHashMap<>(setters);
        more.put(setter.property, setter);
        setters = more;
    }

    /** Returns these setters, and those of {@code defaults} for all other properties. */
    Map<String, Setter> settersOver(HandleSettings defaults) {
        if (setters.isEmpty() || defaults.setters.isEmpty()) {
            return setters.isEmpty() ? defaults.setters : setters;
        }
        Map<String, Setter> both = new LinkedHashMap<>(defaults.setters);
        both.putAll(setters);
        return both;
    }

    void clear() {
        readOnly = false;
        isolation = Connection.TRANSACTION_NONE;
        setters = Map.of();
    }
}
