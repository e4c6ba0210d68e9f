package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.ServletRequest;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * Stores one value for each request. All web applications can reach the value, but no filter or servlet can see or
 * remove it.
 */
final class TomcatNotes {
    private static final String NAME = "io.github.scopedi.atRequestEnd";

    private final Class<?> facadeType;
    private final ServerMethod getNote;
    private final ServerMethod setNote;

    /** Leads from the facade to Tomcat's request. Null if Tomcat's module is closed, and then an attribute is used. */
    private final @Nullable Field behindFacade;

    TomcatNotes(Capabilities tomcat) throws ReflectiveOperationException {
        facadeType = tomcat.type("org.apache.catalina.connector.RequestFacade");
        Field field = facadeType.getDeclaredField("request");
        behindFacade = field.trySetAccessible() ? field : null;
        getNote = new ServerMethod(field.getType(), "getNote", String.class);
        setNote = new ServerMethod(field.getType(), "setNote", String.class, Object.class);
    }

    @Nullable
    Object get(ServletRequest request) {
        Object own = behind(request);
        return own == null ? request.getAttribute(NAME) : getNote.with(own, NAME, null);
    }

    void set(ServletRequest request, @Nullable Object value) {
        Object own = behind(request);
        if (own == null) {
            request.setAttribute(NAME, value);
        } else {
            setNote.with(own, NAME, value);
        }
    }

    /** Returns Tomcat's own request, or null if that request is not accessible. */
    @Nullable
    Object behind(ServletRequest request) {
        ServletRequest facade = ServerAdapter.innermost(request);
        try {
            return behindFacade != null && facadeType.isInstance(facade) ? behindFacade.get(facade) : null;
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
