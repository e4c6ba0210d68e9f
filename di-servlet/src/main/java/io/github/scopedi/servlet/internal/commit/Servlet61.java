package io.github.scopedi.servlet.internal.commit;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Calls the methods that Servlet 6.1 has added, because the library is compiled against 6.0. */
final class Servlet61 {
    private static final @Nullable MethodHandle SEND_REDIRECT =
            find(HttpServletResponse.class, "sendRedirect", void.class, String.class, int.class, boolean.class);
    private static final @Nullable MethodHandle WRITE =
            find(ServletOutputStream.class, "write", void.class, ByteBuffer.class);
    private static final @Nullable MethodHandle READ =
            find(ServletInputStream.class, "read", int.class, ByteBuffer.class);

    private Servlet61() {}

    private static @Nullable MethodHandle find(Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
        try {
            return MethodHandles.publicLookup().findVirtual(owner, name, MethodType.methodType(result, parameters));
        } catch (ReflectiveOperationException e) {
            // Servlet 6.0 lacks the method, so the overriding method is never called either.
            return null;
        }
    }

    static void sendRedirect(ServletResponse response, String location, int status, boolean clearBuffer)
            throws IOException {
        call(SEND_REDIRECT, response, location, status, clearBuffer);
    }

    static void write(ServletOutputStream stream, ByteBuffer bytes) throws IOException {
        call(WRITE, stream, bytes);
    }

    static int read(ServletInputStream stream, ByteBuffer bytes) throws IOException {
        return (Integer) requireNonNull(call(READ, stream, bytes));
    }

    private static @Nullable Object call(@Nullable MethodHandle method, Object... arguments) throws IOException {
        try {
            return requireNonNull(method).invokeWithArguments(arguments);
        } catch (IOException | RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }
}
