package io.github.scopedi.internal.wiring;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Calls a constructor or a method through a method handle that fetches each argument itself. Reflection would allocate
 * an array for each call, and a request would then allocate more than its performance target allows.
 */
final class DirectCall {
    /** The handle, whose two parameters are the object to call the method on and the {@link Arguments}. */
    private final MethodHandle handle;

    private DirectCall(MethodHandle handle) {
        this.handle = handle;
    }

    /**
     * Returns a direct call of the member, or null if only reflection can call the member. That happens, for example,
     * if the member has nearly as many parameters as the JVM allows.
     */
    static @Nullable DirectCall of(Executable member) {
        try {
            return new DirectCall(takingArguments(member));
        } catch (ReflectiveOperationException | IllegalArgumentException e) {
            return null;
        }
    }

    private static MethodHandle takingArguments(Executable member) throws ReflectiveOperationException {
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        MethodHandle call = member instanceof Method method
                ? lookup.unreflect(method)
                : lookup.unreflectConstructor((Constructor<?>) member);
        call = call.asFixedArity().asType(call.type().generic());
        if (member instanceof Constructor<?> || Modifier.isStatic(member.getModifiers())) {
            call = MethodHandles.dropArguments(call, 0, Object.class);
        }
        MethodHandle argument =
                lookup.findVirtual(Arguments.class, "argument", MethodType.methodType(Object.class, int.class));
        MethodHandle[] fetchers = new MethodHandle[member.getParameterCount()];
        Arrays.setAll(fetchers, index -> MethodHandles.insertArguments(argument, 1, index));
        // The call gets the target first, and then every fetcher gets the same Arguments.
        int[] argumentOrder = new int[1 + fetchers.length];
        Arrays.fill(argumentOrder, 1, argumentOrder.length, 1);
        return MethodHandles.permuteArguments(
                MethodHandles.filterArguments(call, 1, fetchers),
                MethodType.methodType(Object.class, Object.class, Arguments.class),
                argumentOrder);
    }

    @Nullable
    Object invoke(@Nullable Object target, Arguments source) throws Throwable {
        return (Object) handle.invokeExact(target, source);
    }
}
