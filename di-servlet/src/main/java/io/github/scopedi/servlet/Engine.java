package io.github.scopedi.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The true end of a request, which the Servlet API leaves to each engine. */
interface Engine {
    /** Any other engine: a request ends with its dispatch or its async cycle. */
    Engine UNKNOWN = (request, life) -> null;

    /**
     * Arranges one call of {@link RequestLife#engineEnded}.
     *
     * @return null if there will be no such call
     */
    @Nullable
    End awaitEnd(HttpServletRequest request, RequestLife life);

    /** Whether the engine sometimes ends a request without a word, so that {@link End#wasMissed} must be asked. */
    default boolean dropsRequests() {
        return false;
    }

    /** Called when the application's listeners have heard of an async error. */
    default void afterAsyncError(AsyncContext context) {}

    /** Recognises the engine, and looks up what is needed of it. Call it while a filter starts. */
    static Engine of(ServletContext context) {
        try {
            for (Class<?> type = context.getClass(); type != null; type = type.getSuperclass()) {
                String name = type.getName();
                if (name.startsWith("org.eclipse.jetty.")
                        && type.getPackageName().endsWith(".servlet")) {
                    return new JettyEngine(type);
                } else if (name.startsWith("org.apache.catalina.")) {
                    return TomcatEngine.listeningTo(context);
                } else if (name.startsWith("io.undertow.")) {
                    return new UndertowEngine(type, context);
                }
            }
            Problems.warnOfUnknownEngine(context.getServerInfo(), "it is not Jetty, Tomcat or Undertow");
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            Problems.warnOfUnknownEngine(context.getServerInfo(), e.toString());
        }
        return UNKNOWN;
    }

    /** The awaited end of one request. It runs the closing of the container on a thread that may block. */
    interface End extends Executor {
        /** Whether the engine is done with the request, though it has not said so. Any thread may ask. */
        default boolean wasMissed() {
            return false;
        }
    }
}
