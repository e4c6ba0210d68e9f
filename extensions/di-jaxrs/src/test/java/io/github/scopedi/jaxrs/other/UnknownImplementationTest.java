package io.github.scopedi.jaxrs.other;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.engines.WebApp;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Application;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Runs with Apache CXF on the class path. */
class UnknownImplementationTest {
    /** CXF requires a resource before it configures any feature. */
    public static final class WithResource extends Application {
        @Override
        public Set<Class<?>> getClasses() {
            return Set.of(DIFeature.class, Hello.class);
        }
    }

    @Path("hello")
    public static final class Hello {
        @GET
        public String get() {
            return "hello";
        }
    }

    @Test
    void stopsTheDeploymentAndSaysWhichImplementationsWork() throws Exception {
        String servlet = """
            <servlet><servlet-name>rest</servlet-name>
              <servlet-class>org.apache.cxf.jaxrs.servlet.CXFNonSpringJaxrsServlet</servlet-class>
              <init-param><param-name>jakarta.ws.rs.Application</param-name><param-value>%s</param-value></init-param>
              <load-on-startup>1</load-on-startup></servlet>
            """.formatted(WithResource.class.getName());
        try (Server server = Engine.JETTY_EE10.start();
                Container application =
                        Container.builder().install(Rest.module()).build()) {
            WebApp app = WebApp.of("/app", servlet, (classes, context) -> new DIFilter(application).register(context));

            assertThatThrownBy(() -> server.deploy(app))
                    .rootCause()
                    .isInstanceOf(DIException.class)
                    .hasMessageContainingAll("org.apache.cxf", "fix:", "Jersey", "RESTEasy");
        }
    }
}
