package io.github.scopedi.jaxrs.suite;

import jakarta.ws.rs.core.Application;

/** The JAX-RS implementations under test. The build says which of them is on the class path. */
enum Jaxrs {
    JERSEY_3("jersey-server-3.1."),
    JERSEY_4("jersey-server-4.0."),
    RESTEASY_6("resteasy-core-6.2."),
    RESTEASY_7("resteasy-core-7.0.");

    static final Jaxrs CURRENT = valueOf(System.getProperty("jaxrs", "JERSEY_3"));

    /** The beginning of the name of the implementation's core jar. */
    final String jar;

    Jaxrs(String jar) {
        this.jar = jar;
    }

    boolean isJersey() {
        return this == JERSEY_3 || this == JERSEY_4;
    }

    /** Returns the elements of {@code web.xml} that serve an application below {@code /api}. */
    String servlet(Class<? extends Application> application) {
        return """
            <servlet><servlet-name>rest</servlet-name><servlet-class>%s</servlet-class>
              <init-param><param-name>jakarta.ws.rs.Application</param-name><param-value>%s</param-value></init-param>
              <init-param><param-name>resteasy.servlet.mapping.prefix</param-name><param-value>/api</param-value></init-param>
              <load-on-startup>1</load-on-startup><async-supported>true</async-supported></servlet>
            <servlet-mapping><servlet-name>rest</servlet-name><url-pattern>/api/*</url-pattern></servlet-mapping>
            """.formatted(
                        isJersey()
                                ? "org.glassfish.jersey.servlet.ServletContainer"
                                : "org.jboss.resteasy.plugins.server.servlet.HttpServlet30Dispatcher",
                        application.getName());
    }
}
