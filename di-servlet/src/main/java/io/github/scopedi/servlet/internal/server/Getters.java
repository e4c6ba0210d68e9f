package io.github.scopedi.servlet.internal.server;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Calls public getters of a server's classes while the application starts. A WAR cannot be compiled against those
 * classes.
 */
final class Getters {
    private Getters() {}

    /** Calls a getter whose result is never null. */
    static Object read(Object target, String getter) throws ReflectiveOperationException {
        Object result = readNullable(target, getter);
        if (result == null) {
            throw new ReflectiveOperationException(getter + " returned null");
        }
        return result;
    }

    static @Nullable Object readNullable(Object target, String getter) throws ReflectiveOperationException {
        return target.getClass().getMethod(getter).invoke(target);
    }

    /** Calls a getter that returns an array or a collection. */
    static List<?> readAll(Object target, String getter) throws ReflectiveOperationException {
        Object result = read(target, getter);
        return result instanceof Object[] array ? Arrays.asList(array) : List.copyOf((Collection<?>) result);
    }
}
