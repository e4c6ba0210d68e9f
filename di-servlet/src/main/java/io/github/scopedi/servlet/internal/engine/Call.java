package io.github.scopedi.servlet.internal.engine;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * A public method or constructor of an engine's class, which a WAR cannot see and so cannot be compiled against. Its receiver, if it
 * has one, is its first argument.
 */
final class Call {
    private final MethodHandle handle;

    Call(Class<?> owner, String name, Class<?>... parameters) throws ReflectiveOperationException {
        this(MethodHandles.publicLookup().unreflect(owner.getMethod(name, parameters)));
    }

    Call(Constructor<?> constructor) throws ReflectiveOperationException {
        this(MethodHandles.publicLookup().unreflectConstructor(constructor));
    }

    private Call(MethodHandle exact) {
        // Padded to one signature, so that no call needs an array.
        int count = exact.type().parameterCount();
        this.handle = MethodHandles.dropArguments(
                exact.asType(exact.type().generic()), count, Collections.nCopies(3 - count, Object.class));
    }

    /** Returns one call that gives this one's result to the next, which takes no other argument. */
    Call then(Call next) {
        return new Call(
                MethodHandles.filterReturnValue(handle, MethodHandles.insertArguments(next.handle, 1, null, null)));
    }

    /** Returns the result, which must not be null. */
    Object get(@Nullable Object first) {
        return requireNonNull(with(first, null, null));
    }

    /** Calls a method that may reach the client, and throws that method's own {@code IOException}. */
    void send(Object receiver) throws IOException {
        try {
            with(receiver, null, null);
        } catch (IllegalStateException e) {
            if (e.getCause() instanceof IOException failure) {
                throw failure;
            }
            throw e;
        }
    }

    @Nullable
    Object with(@Nullable Object first, @Nullable Object second, @Nullable Object third) {
        try {
            return (Object) handle.invokeExact(first, second, third);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }
}
