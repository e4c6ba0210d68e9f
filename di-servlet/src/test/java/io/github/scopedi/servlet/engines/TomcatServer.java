package io.github.scopedi.servlet.engines;

import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Hashtable;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.logging.LogRecord;
import java.util.stream.Stream;
import javax.naming.Context;
import javax.naming.NamingException;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.connector.CoyoteAdapter;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.core.StandardServer;
import org.apache.catalina.session.FileStore;
import org.apache.catalina.session.ManagerBase;
import org.apache.catalina.session.PersistentManager;
import org.apache.catalina.startup.ContextConfig;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.valves.rewrite.RewriteValve;
import org.apache.coyote.Request;
import org.apache.coyote.Response;
import org.apache.coyote.http2.Http2Protocol;
import org.apache.naming.NamingContext;
import org.apache.naming.factory.ResourceLinkFactory;
import org.apache.tomcat.util.IntrospectionUtils;
import org.apache.tomcat.util.scan.StandardJarScanner;

public final class TomcatServer implements Server {
    private final Tomcat tomcat = new Tomcat();
    private Path store;
    private Consumer<StandardContext> settings = context -> {};

    TomcatServer() throws IOException, LifecycleException {
        Path base = WebApp.newFolder();
        Files.createDirectory(base.resolve("webapps"));
        tomcat.setBaseDir(base.toString());
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", HOST);
        tomcat.getConnector().addUpgradeProtocol(new Http2Protocol());
        tomcat.getHost();
        tomcat.start();
    }

    /**
     * Runs something after each first dispatch, once Tomcat has looked for its errors and before it turns to the
     * connection. Under load, other threads get in there by chance.
     */
    public void afterEachDispatch(Runnable action) {
        Connector connector = tomcat.getConnector();
        connector.getProtocolHandler().setAdapter(new CoyoteAdapter(connector) {
            @Override
            public void service(Request request, Response response) throws Exception {
                super.service(request, response);
                action.run();
            }
        });
    }

    /** Changes the settings of the applications that are deployed from now on. */
    public void configureContexts(Consumer<StandardContext> more) {
        settings = more;
    }

    /** Has the applications that are deployed from now on read a {@code context.xml}. */
    public void configureContextsFrom(Path contextXml) throws IOException {
        URL url = contextXml.toUri().toURL();
        settings = context -> context.setConfigFile(url);
    }

    /** Offers an object to the applications' resource links. This switches JNDI on until the server stops. */
    @SuppressWarnings({"BanJNDI", "JdkObsolete"}) // Tomcat's context takes a Hashtable, and is local
    public void bindGlobally(String name, Object object) throws NamingException {
        System.setProperty("catalina.useNaming", "true");
        System.setProperty(Context.URL_PKG_PREFIXES, "org.apache.naming");
        NamingContext global = new NamingContext(new Hashtable<>(), "global");
        global.createSubcontext(name.substring(0, name.indexOf('/')));
        global.bind(name, object);
        ((StandardServer) tomcat.getServer()).setGlobalNamingContext(global);
        ResourceLinkFactory.setGlobalContext(global);
    }

    @Override
    public void addUsers(Map<String, String[]> rolesByUser) {
        rolesByUser.forEach((user, roles) -> {
            tomcat.addUser(user, user);
            Stream.of(roles).forEach(role -> tomcat.addRole(user, role));
        });
    }

    @Override
    public int port() {
        return tomcat.getConnector().getLocalPort();
    }

    @Override
    public void deploy(WebApp app) throws LifecycleException {
        StandardContext context = new StandardContext();
        context.setPath(app.contextPath());
        context.setName(app.contextPath());
        context.setDocBase(app.base().toString());
        context.setCrossContext(true);
        if (store != null) {
            FileStore files = new FileStore();
            files.setDirectory(store.toString());
            PersistentManager manager = new PersistentManager();
            manager.setStore(files);
            manager.setMaxIdleSwap(0);
            context.setManager(manager);
        }
        if (app.options().contains(WebApp.Option.COMPRESSION)) {
            tomcat.getConnector().setProperty("compression", "on");
            tomcat.getConnector().setProperty("compressionMinSize", "1");
            // Tomcat 9 has separate settings for HTTP/2, which later versions lack.
            Object http2 = tomcat.getConnector().findUpgradeProtocols()[0];
            IntrospectionUtils.setProperty(http2, "compression", "on");
            IntrospectionUtils.setProperty(http2, "compressionMinSize", "1");
        }
        context.setFireRequestListenersOnForwards(app.options().contains(WebApp.Option.TOMCAT_LISTENERS_ON_FORWARDS));
        if (Files.exists(app.base().resolve("WEB-INF/rewrite.config"))) {
            context.getPipeline().addValve(new RewriteValve());
        }
        // Tomcat's own wait for requests would come before the filter's, and hide it.
        context.setUnloadDelay(20);
        ContextConfig config = new ContextConfig();
        config.setDefaultWebXml(tomcat.noDefaultWebXmlPath());
        context.addLifecycleListener(config);
        ((StandardJarScanner) context.getJarScanner()).setScanClassPath(false);
        context.addServletContainerInitializer(app.code(), null);
        settings.accept(context);
        tomcat.getHost().addChild(context);
        if (!context.getState().isAvailable()) {
            // Tomcat tells the cause only to its log.
            Throwable cause = Logs.all().stream()
                    .map(LogRecord::getThrown)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            throw new LifecycleException("Tomcat did not start " + app.contextPath(), cause);
        }
    }

    @Override
    public void expireSessions() {
        for (var context : tomcat.getHost().findChildren()) {
            ((ManagerBase) ((StandardContext) context).getManager()).processExpires();
        }
    }

    /** In files, to which each look for time-outs swaps them out. */
    @Override
    public void storeSessions() throws IOException {
        store = WebApp.newFolder();
    }

    @Override
    public void undeploy(String contextPath) {
        tomcat.getHost().removeChild(tomcat.getHost().findChild(contextPath));
    }

    @Override
    public void close() throws IOException {
        System.clearProperty(Context.URL_PKG_PREFIXES);
        try {
            tomcat.stop();
            tomcat.destroy();
        } catch (LifecycleException e) {
            throw new IOException(e);
        }
    }
}
