package io.github.scopedi.jaxrs.differential;

/** The JAX-RS implementations. The build says which one the class path has. */
enum Implementation {
    JERSEY("org.glassfish.jersey.servlet.ServletContainer"),
    RESTEASY("org.jboss.resteasy.plugins.server.servlet.HttpServlet30Dispatcher");

    static final Implementation CURRENT =
            System.getProperty("jaxrs", "JERSEY_3").startsWith("JERSEY") ? JERSEY : RESTEASY;

    /** Jersey 4.0 alone no longer chooses among several constructors that have annotated parameters. */
    static final boolean IS_JERSEY_4 = "JERSEY_4".equals(System.getProperty("jaxrs"));

    final String servletClass;

    Implementation(String servletClass) {
        this.servletClass = servletClass;
    }

    /** Chooses an expected value where the two implementations disagree with each other. */
    static <T> T either(T onJersey, T onResteasy) {
        return CURRENT == JERSEY ? onJersey : onResteasy;
    }
}
