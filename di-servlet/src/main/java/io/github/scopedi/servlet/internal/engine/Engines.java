package io.github.scopedi.servlet.internal.engine;

import io.github.scopedi.servlet.internal.errors.Problems;
import jakarta.servlet.ServletContext;

/** Recognises the engine. */
public final class Engines {
    private Engines() {}

    /** Looks up what is needed of the engine, which may have to be while a filter starts. */
    public static Engine of(ServletContext context) {
        try {
            for (Class<?> type = context.getClass(); type != null; type = type.getSuperclass()) {
                String name = type.getName();
                if (name.startsWith("org.eclipse.jetty.")
                        && type.getPackageName().endsWith(".servlet")) {
                    return new JettyEngine(type);
                } else if (name.startsWith("org.apache.catalina.")) {
                    return TomcatEngine.listeningTo(context);
                } else if (name.startsWith("io.undertow.")) {
                    return UndertowEngine.listeningTo(type, context);
                }
            }
            Problems.warnOfUnknownEngine(context.getServerInfo(), "it is not Jetty, Tomcat or Undertow");
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            Problems.warnOfUnknownEngine(context.getServerInfo(), e.toString());
        }
        return Engine.UNKNOWN;
    }
}
