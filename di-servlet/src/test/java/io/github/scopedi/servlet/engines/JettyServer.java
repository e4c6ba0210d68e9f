package io.github.scopedi.servlet.engines;

import jakarta.servlet.ServletContainerInitializer;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.eclipse.jetty.http2.server.HTTP2CServerConnectionFactory;
import org.eclipse.jetty.security.HashLoginService;
import org.eclipse.jetty.security.UserStore;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.eclipse.jetty.server.handler.ContextHandlerCollection;
import org.eclipse.jetty.session.FileSessionDataStoreFactory;
import org.eclipse.jetty.session.NullSessionCacheFactory;
import org.eclipse.jetty.session.SessionIdManager;
import org.eclipse.jetty.util.security.Credential;

final class JettyServer implements Server {
    private final org.eclipse.jetty.server.Server jetty = new org.eclipse.jetty.server.Server();
    private final ServerConnector connector = new ServerConnector(
            jetty, new HttpConnectionFactory(), new HTTP2CServerConnectionFactory(new HttpConfiguration()));
    private final ContextHandlerCollection contexts = new ContextHandlerCollection();
    private final Map<String, ContextHandler> deployed = new HashMap<>();
    private final Function<WebApp, ContextHandler> environment;

    JettyServer(Function<WebApp, ContextHandler> environment) throws Exception {
        this.environment = environment;
        connector.setHost(HOST);
        jetty.addConnector(connector);
        jetty.setHandler(contexts);
        jetty.start();
    }

    static ContextHandler ee10(WebApp app) {
        var context = new org.eclipse.jetty.ee10.webapp.WebAppContext(app.base().toString(), app.contextPath());
        context.setDefaultsDescriptor(null);
        context.setThrowUnavailableOnStartupException(true);
        context.addServletContainerInitializer(app.code());
        return context;
    }

    static ContextHandler embeddedEe10(ServletContainerInitializer code) {
        var context = new org.eclipse.jetty.ee10.servlet.ServletContextHandler();
        context.addServletContainerInitializer(code);
        return context;
    }

    @Override
    public void addUsers(Map<String, String[]> rolesByUser) {
        UserStore users = new UserStore();
        rolesByUser.forEach((user, roles) -> users.addUser(user, Credential.getCredential(user), roles));
        HashLoginService login = new HashLoginService("users");
        login.setUserStore(users);
        jetty.addBean(login);
    }

    @Override
    public int port() {
        return connector.getLocalPort();
    }

    @Override
    @SuppressWarnings({"deprecation", "removal"}) // Jetty 12.0 has only this handler for gzip
    public void deploy(WebApp app) throws Exception {
        ContextHandler context = environment.apply(app);
        if (app.options().contains(WebApp.Option.COMPRESSION)) {
            context.insertHandler(new org.eclipse.jetty.server.handler.gzip.GzipHandler());
        }
        context.setCrossContextDispatchSupported(true);
        context.setTempDirectory(WebApp.newFolder().toFile());
        contexts.addHandler(context);
        contexts.manage(context);
        deployed.put(app.contextPath(), context);
        context.start();
        contexts.mapContexts();
    }

    @Override
    public void undeploy(String contextPath) throws Exception {
        ContextHandler context = deployed.remove(contextPath);
        context.stop();
        contexts.removeHandler(context);
    }

    @Override
    public void expireSessions() {
        SessionIdManager ids = jetty.getBean(SessionIdManager.class);
        if (ids != null) {
            ids.getSessionHouseKeeper().scavenge();
        }
    }

    /** In files and in no cache, so that each request has a copy of its own. */
    @Override
    public void storeSessions() throws IOException {
        FileSessionDataStoreFactory files = new FileSessionDataStoreFactory();
        files.setStoreDir(WebApp.newFolder().toFile());
        NullSessionCacheFactory cache = new NullSessionCacheFactory();
        cache.setFlushOnResponseCommit(true);
        jetty.addBean(files);
        jetty.addBean(cache);
    }

    @Override
    public void stopGracefully() {
        jetty.setStopTimeout(60_000);
        connector.setShutdownIdleTimeout(60_000);
    }

    @Override
    public void close() throws IOException {
        try {
            jetty.stop();
        } catch (Exception e) {
            throw new IOException(e);
        }
    }
}
