package io.github.scopedi.servlet.engines;

import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.security.idm.Account;
import io.undertow.security.idm.Credential;
import io.undertow.security.idm.IdentityManager;
import io.undertow.server.HttpHandler;
import io.undertow.server.handlers.PathHandler;
import io.undertow.server.handlers.encoding.EncodingHandler;
import io.undertow.server.handlers.resource.PathResourceManager;
import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentInfo;
import io.undertow.servlet.api.DeploymentManager;
import io.undertow.servlet.api.ServletContainer;
import io.undertow.servlet.api.ServletContainerInitializerInfo;
import io.undertow.servlet.api.ServletStackTraces;
import io.undertow.servlet.util.ImmediateInstanceFactory;
import io.undertow.servlet.util.InMemorySessionPersistence;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.Principal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.xnio.XnioWorker;

final class UndertowServer implements Server {
    private final ServletContainer container = Servlets.newContainer();
    private final PathHandler paths = new PathHandler();
    private final Undertow undertow = Undertow.builder()
            .addHttpListener(0, HOST)
            .setServerOption(UndertowOptions.ENABLE_HTTP2, true)
            .setWorkerThreads(100)
            .setHandler(paths)
            .build();
    private final Map<String, DeploymentManager> deployed = new HashMap<>();

    private InMemorySessionPersistence store;
    private IdentityManager users;

    UndertowServer() {
        undertow.start();
        wakeIoThreadsRegularly();
    }

    /**
     * An I/O thread that is about to sleep can overlook an async time-out that a worker thread is just setting. The
     * time-out then fires only when that I/O thread next wakes up, which on an idle test server is too late.
     */
    private void wakeIoThreadsRegularly() {
        XnioWorker worker = undertow.getWorker();
        for (int i = 0; i < worker.getIoThreadCount(); i++) {
            worker.getIoThread(i).executeAtInterval(() -> {}, 500, TimeUnit.MILLISECONDS);
        }
    }

    @Override
    public void addUsers(Map<String, String[]> rolesByUser) {
        users = new IdentityManager() {
            @Override
            public Account verify(Account account) {
                return account;
            }

            @Override
            public Account verify(String user, Credential password) {
                return rolesByUser.containsKey(user) ? new User(user, Set.of(rolesByUser.get(user))) : null;
            }

            @Override
            public Account verify(Credential credential) {
                return null;
            }
        };
    }

    private record User(String name, Set<String> roles) implements Account {
        @Override
        public Principal getPrincipal() {
            return () -> name;
        }

        @Override
        public Set<String> getRoles() {
            return roles;
        }
    }

    @Override
    public int port() {
        return ((InetSocketAddress) undertow.getListenerInfo().get(0).getAddress()).getPort();
    }

    @Override
    public void deploy(WebApp app) throws Exception {
        DeploymentInfo info = UndertowWebXml.read(app.base().resolve("WEB-INF/web.xml"))
                .setSessionPersistenceManager(store)
                .setIdentityManager(users)
                .setDeploymentName(app.contextPath())
                .setContextPath(app.contextPath())
                .setResourceManager(PathResourceManager.builder()
                        .setBase(app.base())
                        .setAllowResourceChangeListeners(false)
                        .build())
                .setServletStackTraces(ServletStackTraces.NONE)
                .setClassLoader(new ClassLoader(app.contextPath(), getClass().getClassLoader()) {})
                .setEagerFilterInit(app.options().contains(WebApp.Option.UNDERTOW_EAGER_FILTERS))
                .addServletContainerInitializer(new ServletContainerInitializerInfo(
                        app.code().getClass(), new ImmediateInstanceFactory<>(app.code()), Set.of()));
        DeploymentManager deployment = container.addDeployment(info);
        deployment.deploy();
        HttpHandler handler = deployment.start();
        paths.addPrefixPath(
                app.contextPath(),
                app.options().contains(WebApp.Option.COMPRESSION)
                        ? new EncodingHandler.Builder().build(Map.of()).wrap(handler)
                        : handler);
        deployed.put(app.contextPath(), deployment);
    }

    /** Serialised, from one deployment to the next. */
    @Override
    public void storeSessions() {
        store = new InMemorySessionPersistence();
    }

    @Override
    public void undeploy(String contextPath) throws ServletException {
        DeploymentManager deployment = deployed.remove(contextPath);
        DeploymentInfo info = deployment.getDeployment().getDeploymentInfo();
        deployment.stop();
        paths.removePrefixPath(contextPath);
        deployment.undeploy();
        container.removeDeployment(info);
    }

    @Override
    public void close() throws IOException {
        try {
            for (String contextPath : List.copyOf(deployed.keySet())) {
                undeploy(contextPath);
            }
        } catch (ServletException e) {
            throw new IOException(e);
        } finally {
            undertow.stop();
        }
    }
}
