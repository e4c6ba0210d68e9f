package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.ServletRequest;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Tells apart the requests for which a server reuses the same request object. Servlet 6 has {@code getRequestId} for
 * that, but di-servlet-javax is compiled against Servlet 4, which lacks the method. On Servlet 4, the id is an object
 * that this class stores in the request, and that the server drops when it recycles the request.
 */
final class RequestIds {
    private static final String NAME = "io.github.scopedi.requestId";

    private static final @Nullable MethodHandle GET_REQUEST_ID =
            Capabilities.ifPresent(() -> MethodHandles.publicLookup()
                    .findVirtual(ServletRequest.class, "getRequestId", MethodType.methodType(String.class)));

    /** Works on every server, but on Servlet 4 the application could remove the attribute that holds the id. */
    static final RequestIds PORTABLE = new RequestIds((request, id) -> request.setAttribute(NAME, id));

    private final BiConsumer<ServletRequest, Object> storeId;

    private RequestIds(BiConsumer<ServletRequest, Object> storeId) {
        this.storeId = storeId;
    }

    /**
     * Stores the id in the request of Tomcat's connector, where {@code getAttribute} finds the id but no filter can
     * list or remove it. When Tomcat drops an HTTP/2 stream, it recycles only that request, and not the servlet's
     * request.
     */
    static RequestIds ofTomcat(Capabilities tomcat) {
        RequestIds hidden = Capabilities.ifPresent(() -> {
            TomcatNotes notes = new TomcatNotes(tomcat);
            ServerMethod getCoyoteRequest =
                    new ServerMethod(tomcat.type("org.apache.catalina.connector.Request"), "getCoyoteRequest");
            ServerMethod setAttribute = new ServerMethod(
                    tomcat.type("org.apache.coyote.Request"), "setAttribute", String.class, Object.class);
            return new RequestIds((request, id) -> {
                Object own = notes.behind(request);
                if (own == null) {
                    request.setAttribute(NAME, id);
                } else {
                    setAttribute.with(getCoyoteRequest.get(own), NAME, id);
                }
            });
        });
        return hidden != null ? hidden : PORTABLE;
    }

    static boolean areInServletApi() {
        return GET_REQUEST_ID != null;
    }

    /** Returns the id of a request that is being served. */
    Object of(ServletRequest request) {
        Object id = read(request);
        if (id == null) {
            id = new Object();
            storeId.accept(ServerAdapter.innermost(request), id);
        }
        return id;
    }

    /**
     * Returns whether the server has recycled the request since it had the given id. Any thread may call this method.
     */
    boolean isRecycled(ServletRequest request, Object id) {
        try {
            return !id.equals(read(request));
        } catch (RuntimeException discarded) {
            // Tomcat can be configured to detach the facade from the recycled request.
            return true;
        }
    }

    private static @Nullable Object read(ServletRequest request) {
        if (GET_REQUEST_ID == null) {
            return ServerAdapter.innermost(request).getAttribute(NAME);
        }
        try {
            return String.valueOf((String) GET_REQUEST_ID.invokeExact(request));
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }
}
