package io.github.scopedi.hibernate;

import jakarta.persistence.Query;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.query.CommonQueryContract;
import org.hibernate.query.SelectionQuery;
import org.jspecify.annotations.Nullable;

/**
 * The proxy for a query or a loader of the request's session. Each call goes through {@link HibernateSession#use}, like
 * a call on the session itself.
 */
final class QueryProxy implements Proxies.Handler {
    private static final ClassValue<Class<?>[]> INTERFACES = new ClassValue<>() {
        @Override
        protected Class<?>[] computeValue(Class<?> type) {
            List<Class<?>> found = new ArrayList<>();
            for (Class<?> next = type; next != null; next = next.getSuperclass()) {
                for (Class<?> candidate : next.getInterfaces()) {
                    if (Modifier.isPublic(candidate.getModifiers())
                            && !candidate.isSealed()
                            && !found.contains(candidate)) {
                        found.add(candidate);
                    }
                }
            }
            return found.toArray(Class<?>[]::new);
        }
    };

    private final Object query;
    private final HibernateSession requestSession;

    private QueryProxy(Object query, HibernateSession requestSession) {
        this.query = query;
        this.requestSession = requestSession;
    }

    /** Returns a proxy if a method has returned a query or a loader, such as that of {@code byNaturalId}. */
    static @Nullable Object wrapIfQuery(@Nullable Object result, Method method, HibernateSession requestSession) {
        Class<?> type = method.getReturnType();
        if (result == null || !isQuery(type)) {
            return result;
        }
        // The proxy has all the interfaces of Hibernate's class, so that the application's casts keep working.
        return Proxies.create(new QueryProxy(result, requestSession), INTERFACES.get(result.getClass()));
    }

    /**
     * Recognises a loader by its name, because the loaders have no common supertype and Hibernate is removing them one
     * by one.
     */
    private static boolean isQuery(Class<?> type) {
        return type.isInterface()
                && (Query.class.isAssignableFrom(type)
                        || CommonQueryContract.class.isAssignableFrom(type)
                        || type.getName().endsWith("LoadAccess"));
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Object handle(Object proxy, Method method, Object[] arguments) throws Throwable {
        Object result = requestSession.use(() -> call(method, arguments));
        if (result != query) {
            return wrapIfQuery(result, method, requestSession);
        }
        boolean getsProxy = method.getName().equals("unwrap")
                ? Proxies.isServedBy(proxy, arguments[0])
                : method.getReturnType().isInstance(proxy);
        return getsProxy ? proxy : query;
    }

    /**
     * Forwards a call, and turns the query's caching off while the {@link CacheGuard} blocks puts. A query may have a
     * cache mode of its own, which would override the guard's mode.
     */
    private @Nullable Object call(Method method, Object[] arguments) throws Throwable {
        if (requestSession.cache().blocksPuts()
                && !isQuery(method.getReturnType())
                && query instanceof SelectionQuery<?> selection
                && selection.isCacheable()) {
            selection.setCacheable(false);
            try {
                return Proxies.forward(query, method, arguments);
            } finally {
                selection.setCacheable(true);
            }
        }
        return Proxies.forward(query, method, arguments);
    }

    @Override
    public String toString() {
        return query.toString();
    }
}
