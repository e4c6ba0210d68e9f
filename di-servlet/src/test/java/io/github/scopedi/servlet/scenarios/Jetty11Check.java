package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.EnumSet;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.api.Test;

/** Runs only in the system tests, on Jetty 11. The tests are compiled against Jetty 12, hence the reflection. */
class Jetty11Check {
    @Test
    void aServlet5ServerIsRefusedAtStart() throws Exception {
        Filter filter =
                new DIFilter(Container.builder().install(DI.servletModule()).build());
        Class<?> holderType = Class.forName("org.eclipse.jetty.servlet.FilterHolder");
        Object context = Class.forName("org.eclipse.jetty.servlet.ServletContextHandler")
                .getConstructor()
                .newInstance();
        context.getClass()
                .getMethod("addFilter", holderType, String.class, EnumSet.class)
                .invoke(
                        context,
                        holderType.getConstructor(Filter.class).newInstance(filter),
                        "/*",
                        EnumSet.allOf(DispatcherType.class));
        Server jetty = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        jetty.setHandler((Handler) context);
        // di-servlet-javax runs this check on Jetty 10, which is Jetty 11 with the old package names.
        String refusal = Filter.class.getName().startsWith("javax.")
                ? "supports Tomcat 9, but the server is \"jetty/10.0"
                : "needs Servlet 6.0 or later, but \"jetty/11.0";
        try {
            assertThatThrownBy(jetty::start).hasStackTraceContaining(refusal);
        } finally {
            jetty.stop();
        }
    }
}
