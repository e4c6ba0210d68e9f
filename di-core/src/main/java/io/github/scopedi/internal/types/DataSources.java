package io.github.scopedi.internal.types;

import org.jspecify.annotations.Nullable;

/**
 * Recognises {@code javax.sql.DataSource} by its name, so that {@code di-core} does not need the module
 * {@code java.sql}.
 */
public final class DataSources {
    private DataSources() {}

    /**
     * Returns whether a class is or implements {@code DataSource}. This method runs for each resource that a request
     * gives to {@code manage}, so it walks the supertypes without collecting them in a set.
     */
    public static boolean isDataSource(@Nullable Class<?> type) {
        if (type == null || type == Object.class) {
            return false;
        }
        for (Class<?> extended : type.getInterfaces()) {
            if (isDataSource(extended)) {
                return true;
            }
        }
        return type.getName().equals("javax.sql.DataSource") || isDataSource(type.getSuperclass());
    }
}
