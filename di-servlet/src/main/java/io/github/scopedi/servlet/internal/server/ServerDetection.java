package io.github.scopedi.servlet.internal.server;

import static java.util.Objects.requireNonNullElse;

import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.errors.Problems.Capability;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;

/**
 * Recognises the server. The hooks for the end of a request and for the sending of a response are looked up separately,
 * so the commit guarantee still holds on a server where the filter cannot detect the end of a request.
 */
public final class ServerDetection {
    private static final String UNRECOGNISED = "it is not Jetty, Tomcat or Undertow";

    /** Whether this class is in di-servlet-javax, which is built from these sources by renaming the Servlet API. */
    private static final boolean JAVAX = ServletRequest.class.getName().startsWith("javax.");

    private enum Kind {
        JETTY,
        TOMCAT,
        UNDERTOW,
        OTHER
    }

    private final ServletContext context;
    private final Kind kind;

    /** The server's own class among the superclasses of the context. */
    private final Class<?> contextType;

    private final Capabilities capabilities;

    private ServerDetection(ServletContext context) {
        Class<?> type = context.getClass();
        while (kindOf(type) == Kind.OTHER && type.getSuperclass() != Object.class) {
            type = type.getSuperclass();
        }
        this.context = context;
        this.kind = kindOf(type);
        this.contextType = type;
        this.capabilities = new Capabilities(nameOfServer(context), type.getClassLoader());
    }

    private static Kind kindOf(Class<?> type) {
        String name = type.getName();
        if (name.startsWith("org.eclipse.jetty.") && type.getPackageName().endsWith(".servlet")) {
            return Kind.JETTY;
        }
        // GlassFish has Tomcat's package names, but neither Tomcat's connector nor its behaviour.
        if (name.startsWith("org.apache.catalina.")
                && Capabilities.ifPresent(
                                () -> Class.forName("org.apache.coyote.Request", false, type.getClassLoader()))
                        != null) {
            return Kind.TOMCAT;
        }
        return name.startsWith("io.undertow.") ? Kind.UNDERTOW : Kind.OTHER;
    }

    private static String nameOfServer(ServletContext context) {
        return requireNonNullElse(context.getServerInfo(), context.getClass().getName());
    }

    /**
     * Returns the adapter for a web application's server. Some servers allow this call only while filters start.
     *
     * @throws io.github.scopedi.DIException if this build of the library is known not to work on the server
     */
    public static ServerAdapter of(ServletContext context) {
        ServerDetection detection = new ServerDetection(context);
        detection.requireSupported();
        return detection.adapter();
    }

    /**
     * Rejects Servlet 5, but no lower version. Mock contexts report all kinds of low versions and still work, and no
     * real server before Servlet 5 has the jakarta packages.
     */
    private void requireSupported() {
        if (JAVAX) {
            // The code for Jetty and Undertow is written for the versions that have the jakarta packages.
            if (kind == Kind.TOMCAT ? context.getMajorVersion() < 4 : kind != Kind.OTHER) {
                throw Problems.notTomcat9(nameOfServer(context));
            }
        } else if (context.getMajorVersion() == 5 || !RequestIds.areInServletApi()) {
            throw Problems.servletTooOld(nameOfServer(context));
        }
    }

    private ServerAdapter adapter() {
        return switch (kind) {
            case JETTY -> adapterOr(contextType.getPackageName(), () -> new JettyAdapter(contextType));
            case TOMCAT ->
                adapterOr(TomcatAdapter.WRAPPER_PACKAGE, () -> TomcatAdapter.listeningTo(context, capabilities));
            case UNDERTOW ->
                adapterOr(
                        "io.undertow.servlet.spec",
                        () -> UndertowAdapter.listeningTo(contextType, context, capabilities));
            case OTHER -> {
                capabilities.warn(Capability.REQUEST_END, UNRECOGNISED);
                yield ServerAdapter.UNKNOWN;
            }
        };
    }

    /** A server that does not report the end of a request still has wrappers that the filter must stay above. */
    private ServerAdapter adapterOr(String wrapperPackage, Capabilities.Lookup<ServerAdapter> lookup) {
        ServerAdapter found = capabilities.find(Capability.REQUEST_END, lookup);
        return found != null ? found : new DispatchOnlyAdapter(wrapperPackage);
    }

    /**
     * Returns the factory for the channels of a web application's responses. Only an application that commits needs
     * channels.
     */
    public static ResponseChannel.Factory channelsOf(ServletContext context) {
        return new ServerDetection(context).channels();
    }

    private ResponseChannel.Factory channels() {
        return switch (kind) {
            case JETTY -> JettyChannel.factory(contextType.getPackageName(), capabilities);
            case TOMCAT -> TomcatChannel.factory(capabilities);
            case UNDERTOW -> UndertowChannel.factory(capabilities);
            case OTHER -> {
                capabilities.warn(Capability.BUFFERING, UNRECOGNISED);
                capabilities.warn(Capability.CUTTING_OFF, UNRECOGNISED);
                yield (request, watcher) -> new ResponseChannel(request);
            }
        };
    }
}
