package io.github.scopedi.servlet.engines;

import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRegistration;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.jetty.server.handler.ContextHandler;

/** The engines under test. The build says which of them the current class path is for. */
public enum Engine {
    JETTY_12_0("jetty/12.0", 0),
    JETTY_EE10("jetty/12.1", 0),
    JETTY_EE11("jetty/12.1", 1),
    /** Runs in di-servlet-javax, which renames the Servlet API in the compiled tests. */
    TOMCAT_9("Tomcat/9.0", 0),
    TOMCAT_10("Tomcat/10.1", 0),
    TOMCAT_11("Tomcat/11.0", 1),
    UNDERTOW("Undertow - 2.3", 0);

    public final String serverInfo;
    public final int servletMinorVersion;

    Engine(String serverInfo, int servletMinorVersion) {
        this.serverInfo = serverInfo;
        this.servletMinorVersion = servletMinorVersion;
    }

    public static Stream<Engine> available() {
        return Stream.of(System.getProperty("engines", "JETTY_EE10,TOMCAT_10,UNDERTOW")
                        .split(",", -1))
                .map(Engine::valueOf);
    }

    public boolean isJetty() {
        return this == JETTY_12_0 || this == JETTY_EE10 || this == JETTY_EE11;
    }

    public boolean isTomcat() {
        return this == TOMCAT_9 || this == TOMCAT_10 || this == TOMCAT_11;
    }

    /** Returns a context of Jetty's that is set up in code alone. */
    public ContextHandler embeddedJettyContext(ServletContainerInitializer code) {
        return this == JETTY_EE11 ? JettyEe11.embedded(code) : JettyServer.embeddedEe10(code);
    }

    /** Starts a server without applications. */
    public Server start() throws Exception {
        Logs.install();
        return switch (this) {
            case JETTY_12_0, JETTY_EE10 -> new JettyServer(JettyServer::ee10);
            case JETTY_EE11 -> new JettyServer(JettyEe11::webApp);
            case TOMCAT_9, TOMCAT_10, TOMCAT_11 -> new TomcatServer();
            case UNDERTOW -> new UndertowServer();
        };
    }

    private String jspClass(String ofTomcat, String ofJetty) {
        return isTomcat()
                ? "org.apache.jasper.servlet." + ofTomcat
                : "org.eclipse.jetty.ee%d.%s".formatted(10 + servletMinorVersion, ofJetty);
    }

    private String jspServlet() {
        return jspClass("JspServlet", "jsp.JettyJspServlet");
    }

    /** Returns whether the server's own JSP support is on the class path. */
    public boolean hasJsp() {
        return this != UNDERTOW && Engine.class.getResource("/" + jspServlet().replace('.', '/') + ".class") != null;
    }

    /** Has the server's own JSP support serve the application's pages. */
    public void addJsp(ServletContext context) {
        try {
            Class.forName(jspClass("JasperInitializer", "apache.jsp.JettyJasperInitializer"))
                    .asSubclass(ServletContainerInitializer.class)
                    .getConstructor()
                    .newInstance()
                    .onStartup(Set.of(), context);
        } catch (ReflectiveOperationException | ServletException e) {
            throw new IllegalStateException(e);
        }
        context.addServlet("jsp", jspServlet()).addMapping("*.jsp");
    }

    /** Has the engine's own servlet serve the application's files. */
    public void addFileServlet(ServletContext context) {
        if (this != UNDERTOW) { // which always has one
            String name = isTomcat()
                    ? "org.apache.catalina.servlets.DefaultServlet"
                    : "org.eclipse.jetty.ee%d.servlet.DefaultServlet".formatted(10 + servletMinorVersion);
            ServletRegistration.Dynamic files = context.addServlet("default", name);
            files.setAsyncSupported(true);
            files.addMapping("/");
        }
    }
}
