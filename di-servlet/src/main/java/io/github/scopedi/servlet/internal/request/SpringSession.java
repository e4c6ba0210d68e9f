package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.servlet.internal.errors.Problems;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpSession;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the library knows about Spring Session 3. Spring Session sends no event when a session is invalidated
 * or expires, and every {@code getSession} call reads its store and extends the session's life. Its request attributes
 * show what a request has done with the session, and reading them has neither effect.
 */
public final class SpringSession {
    private static final String REPOSITORY = "org.springframework.session.SessionRepository";
    private static final String CURRENT_SESSION = REPOSITORY + ".CURRENT_SESSION";
    private static final String REQUEST_WRAPPER =
            "org.springframework.session.web.http.SessionRepositoryFilter$SessionRepositoryRequestWrapper";

    private SpringSession() {}

    static boolean isAttribute(@Nullable String name) {
        return CURRENT_SESSION.equals(name) || REPOSITORY.equals(name);
    }

    /** Returns whether a request has passed through Spring Session's filter. */
    public static boolean manages(ServletRequest request) {
        return request.getAttribute(REPOSITORY) != null;
    }

    /** Returns the session that a request has loaded or created, and has not invalidated. */
    public static @Nullable HttpSession currentSession(ServletRequest request) {
        return request.getAttribute(CURRENT_SESSION) instanceof HttpSession session ? session : null;
    }

    /**
     * Saves the session again if Spring Session's filter is behind the library's filter. Spring Session's filter has
     * then saved the session before the {@code onSuccess} actions ran, so their changes would be lost. This method uses
     * reflection, because the only public way to make Spring Session save is to commit the response, and earlier
     * filters may still want to change the response.
     *
     * @param outer the request with the wrappers of later filters
     * @param inner the request that the library's filter has passed on
     */
    static void saveAfterCommit(ServletRequest outer, ServletRequest inner) {
        ServletRequest layer = outer;
        while (layer != inner && layer instanceof ServletRequestWrapper wrapper) {
            if (wrapper.getClass().getName().equals(REQUEST_WRAPPER)) {
                if (!inner.isAsyncStarted() && currentSession(inner) != null) {
                    save(wrapper);
                }
                return;
            }
            layer = wrapper.getRequest();
        }
    }

    private static void save(ServletRequest wrapper) {
        try {
            Method commitSession = wrapper.getClass().getDeclaredMethod("commitSession");
            commitSession.setAccessible(true);
            commitSession.invoke(wrapper);
        } catch (InvocationTargetException e) {
            throw Problems.springSessionNotSaved(e.getTargetException());
        } catch (ReflectiveOperationException e) {
            throw Problems.springSessionNotSaved(e);
        }
    }
}
