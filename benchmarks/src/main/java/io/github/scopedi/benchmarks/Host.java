package io.github.scopedi.benchmarks;

import io.undertow.Undertow;
import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentManager;
import io.undertow.servlet.api.ServletContainerInitializerInfo;
import io.undertow.servlet.util.ImmediateInstanceFactory;
import jakarta.servlet.ServletContainerInitializer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.LocalConnector;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.session.DefaultSessionIdManager;
import org.eclipse.jetty.session.HouseKeeper;

/** A server that serves a {@link Site} until its JVM ends. */
interface Host {
    int PATIENCE_SECONDS = 20;

    /** Sends requests on a new connection, and returns all that comes back before the server closes it. */
    ByteBuffer exchange(byte[] requests) throws Exception;

    static Host start(String serverName, Site site) throws Exception {
        return switch (serverName) {
            case "jetty" -> jettyInMemory(site, site.usesSessions());
            case "tomcat" -> onLoopback(tomcat(site));
            case "undertow" -> onLoopback(undertow(site));
            default -> throw new IllegalArgumentException("no server is named " + serverName);
        };
    }

    static Host jettyInMemory(ServletContainerInitializer site, boolean withSessions) throws Exception {
        Server server = new Server();
        LocalConnector connector = new LocalConnector(server);
        server.addConnector(connector);
        ServletContextHandler context = new ServletContextHandler(withSessions ? ServletContextHandler.SESSIONS : 0);
        if (withSessions) {
            HouseKeeper eachSecond = new HouseKeeper();
            eachSecond.setIntervalSec(1);
            DefaultSessionIdManager ids = new DefaultSessionIdManager(server);
            ids.setSessionHouseKeeper(eachSecond);
            server.addBean(ids, true);
        }
        context.addServletContainerInitializer(site);
        server.setHandler(context);
        server.start();
        return requests -> {
            LocalConnector.LocalEndPoint connection = connector.connect();
            connection.addInput(ByteBuffer.wrap(requests));
            connection.waitUntilClosedOrIdleFor(PATIENCE_SECONDS, TimeUnit.SECONDS);
            return connection.takeOutput();
        };
    }

    private static int tomcat(Site site) throws Exception {
        Tomcat tomcat = new Tomcat();
        Path classes = Path.of(
                Host.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        tomcat.setBaseDir(classes.resolveSibling("tomcat").toString());
        tomcat.setPort(0);
        Connector connector = tomcat.getConnector();
        connector.setProperty("address", InetAddress.getLoopbackAddress().getHostAddress());
        connector.setProperty("maxKeepAliveRequests", "-1");
        tomcat.addContext("", null).addServletContainerInitializer(site, null);
        tomcat.start();
        return connector.getLocalPort();
    }

    private static int undertow(Site site) throws Exception {
        DeploymentManager deployment = Servlets.newContainer()
                .addDeployment(Servlets.deployment()
                        .setDeploymentName("site")
                        .setContextPath("")
                        .setClassLoader(Site.class.getClassLoader())
                        .addServletContainerInitializer(new ServletContainerInitializerInfo(
                                Site.class, new ImmediateInstanceFactory<>(site), Set.of())));
        deployment.deploy();
        Undertow undertow = Undertow.builder()
                .addHttpListener(0, InetAddress.getLoopbackAddress().getHostAddress(), deployment.start())
                .build();
        undertow.start();
        return ((InetSocketAddress) undertow.getListenerInfo().get(0).getAddress()).getPort();
    }

    private static Host onLoopback(int port) {
        return requests -> {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                socket.setSoTimeout(PATIENCE_SECONDS * 1000);
                socket.getOutputStream().write(requests);
                return ByteBuffer.wrap(socket.getInputStream().readAllBytes());
            }
        };
    }
}
