package io.github.scopedi.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Finds private fields of this library's own classes. They are needed for atomic access, and to reach the parts of a
 * {@code Key} and a {@code DIException} that are not for users.
 */
public final class Fields {
    private Fields() {}

    public static VarHandle find(Class<?> owner, String name, Class<?> type) {
        try {
            return MethodHandles.privateLookupIn(owner, MethodHandles.lookup()).findVarHandle(owner, name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name, e);
        }
    }
}
