package io.github.scopedi.internal.types;

import org.jspecify.annotations.Nullable;

/** Recognises {@code javax.sql.DataSource} by its name, because {@code di-core} does not need the module {@code java.sql}. */
public final class DataSources {
    private DataSources() {}

    /** This method runs for each resource that a request gives to {@code manage}, so it builds no set of supertypes. */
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
