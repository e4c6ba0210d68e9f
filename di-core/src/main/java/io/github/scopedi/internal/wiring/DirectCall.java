package io.github.scopedi.internal.wiring;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Calls a constructor or a method through a method handle, with no array for its arguments. All handles are padded to
 * one signature, so that a single call serves every number of parameters up to that.
 */
final class DirectCall {
    private static final int MOST_PARAMETERS = 6;

    /** Takes the holder, and then {@link #MOST_PARAMETERS} arguments. */
    private final MethodHandle handle;

    private final int parameters;

    private DirectCall(MethodHandle handle, int parameters) {
        this.handle = handle;
        this.parameters = parameters;
    }

    /** Returns null if it has too many parameters, or only reflection may call it. */
    static @Nullable DirectCall of(Executable member) {
        int parameters = member.getParameterCount();
        if (parameters > MOST_PARAMETERS) {
            return null;
        }
        MethodHandle handle;
        try {
            handle = member instanceof Method method
                    ? MethodHandles.lookup().unreflect(method)
                    : MethodHandles.lookup().unreflectConstructor((Constructor<?>) member);
        } catch (IllegalAccessException e) {
            return null;
        }
        handle = handle.asFixedArity().asType(handle.type().generic());
        if (member instanceof Constructor<?> || Modifier.isStatic(member.getModifiers())) {
            handle = MethodHandles.dropArguments(handle, 0, Object.class);
        }
        List<Class<?>> padding = Collections.nCopies(MOST_PARAMETERS - parameters, Object.class);
        return new DirectCall(MethodHandles.dropArguments(handle, 1 + parameters, padding), parameters);
    }

    @Nullable
    Object invoke(@Nullable Object holder, Arguments source) throws Throwable {
        return (Object) handle.invokeExact(
                holder, at(0, source), at(1, source), at(2, source), at(3, source), at(4, source), at(5, source));
    }

    private @Nullable Object at(int index, Arguments source) {
        return index < parameters ? source.argument(index) : null;
    }
}
