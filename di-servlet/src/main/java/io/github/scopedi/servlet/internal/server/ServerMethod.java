package io.github.scopedi.servlet.internal.server;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * A public method or constructor of a server's class. A WAR cannot see such a class, so the library cannot be compiled
 * against it. The receiver of an instance method is the first argument.
 */
final class ServerMethod {
    private final MethodHandle handle;

    ServerMethod(Class<?> owner, String name, Class<?>... parameters) throws ReflectiveOperationException {
        this(MethodHandles.publicLookup().unreflect(owner.getMethod(name, parameters)));
    }

    ServerMethod(Constructor<?> constructor) throws ReflectiveOperationException {
        this(MethodHandles.publicLookup().unreflectConstructor(constructor));
    }

    private ServerMethod(MethodHandle exact) {
        // Every handle is padded to the same three parameters, so that no call needs an array.
        int count = exact.type().parameterCount();
        this.handle = MethodHandles.dropArguments(
                exact.asType(exact.type().generic()), count, Collections.nCopies(3 - count, Object.class));
    }

    /** Returns a method that passes this method's result to the next method, which takes no other argument. */
    ServerMethod then(ServerMethod next) {
        return new ServerMethod(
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
