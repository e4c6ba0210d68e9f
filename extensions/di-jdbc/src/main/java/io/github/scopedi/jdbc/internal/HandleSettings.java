package io.github.scopedi.jdbc.internal;

import java.sql.Connection;
import java.util.LinkedHashMap;
import java.util.Map;

/** What the application has set on one {@link ConnectionHandle}. These values outlast commits and borrowed connections. */
final class HandleSettings {
    boolean readOnly;

    /** {@code TRANSACTION_NONE} until the application asks for a level. */
    int isolation = Connection.TRANSACTION_NONE;

    /** The latest call for each property. The map is never changed, only replaced. */
    Map<String, Setter> setters = Map.of();

    void put(Setter setter) {
        Map<String, Setter> more = new LinkedHashMap<>(setters);
        more.put(setter.property, setter);
        setters = more;
    }

    void clear() {
        readOnly = false;
        isolation = Connection.TRANSACTION_NONE;
        setters = Map.of();
    }
}
