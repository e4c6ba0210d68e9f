package io.github.scopedi.servlet.internal.commit;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Calls the methods that Servlet 6.1 has added, as the library is compiled against 6.0. */
final class Servlet61 {
    private static final @Nullable MethodHandle SEND_REDIRECT =
            find(HttpServletResponse.class, "sendRedirect", String.class, int.class, boolean.class);
    private static final @Nullable MethodHandle WRITE = find(ServletOutputStream.class, "write", ByteBuffer.class);

    private Servlet61() {}

    private static @Nullable MethodHandle find(Class<?> owner, String name, Class<?>... parameters) {
        try {
            return MethodHandles.publicLookup().findVirtual(owner, name, MethodType.methodType(void.class, parameters));
        } catch (ReflectiveOperationException e) {
            return null; // then nobody calls ours either
        }
    }

    static void sendRedirect(ServletResponse response, String location, int status, boolean clearBuffer)
            throws IOException {
        call(SEND_REDIRECT, response, location, status, clearBuffer);
    }

    static void write(ServletOutputStream stream, ByteBuffer bytes) throws IOException {
        call(WRITE, stream, bytes);
    }

    private static void call(@Nullable MethodHandle method, Object... arguments) throws IOException {
        try {
            requireNonNull(method).invokeWithArguments(arguments);
        } catch (IOException | RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }
}
