package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.war.ShopInitializer;
import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentManager;
import jakarta.servlet.ServletContainerInitializer;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ServiceLoader;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Why the library cannot register itself: a context that is set up in code looks for no initializers. */
class EmbeddedInitializerTest {
    @ParameterizedTest
    @MethodSource("io.github.scopedi.servlet.engines.Engine#available")
    void anAnnouncedInitializerIsNotRun(Engine engine, @TempDir Path folder) throws Exception {
        Path services = Files.createDirectories(folder.resolve("META-INF/services"));
        Files.writeString(
                services.resolve(ServletContainerInitializer.class.getName()), ShopInitializer.class.getName());
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            assertThat(ServiceLoader.load(ServletContainerInitializer.class, loader))
                    .hasAtLeastOneElementOfType(ShopInitializer.class);

            Object initialized = engine.isJetty()
                    ? onJetty(engine, loader)
                    : engine.isTomcat() ? onTomcat(loader) : onUndertow(loader);

            assertThat(initialized).isNull();
        }
    }

    private static Object onJetty(Engine engine, ClassLoader loader) throws Exception {
        ContextHandler context = engine.embeddedJettyContext((classes, starting) -> {});
        context.setClassLoader(loader);
        var jetty = new org.eclipse.jetty.server.Server();
        jetty.setHandler(context);
        jetty.start();
        try {
            assertThat(context.isAvailable()).isTrue();
            return context.getContext().getAttribute("initialized");
        } finally {
            jetty.stop();
        }
    }

    private static Object onTomcat(ClassLoader loader) throws Exception {
        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(WebApp.newFolder().toString());
        Context context = tomcat.addContext("", null);
        context.setParentClassLoader(loader);
        tomcat.start();
        try {
            assertThat(context.getState().isAvailable()).isTrue();
            return context.getServletContext().getAttribute("initialized");
        } finally {
            tomcat.stop();
            tomcat.destroy();
        }
    }

    private static Object onUndertow(ClassLoader loader) throws Exception {
        DeploymentManager deployment = Servlets.newContainer()
                .addDeployment(Servlets.deployment()
                        .setClassLoader(loader)
                        .setContextPath("/")
                        .setDeploymentName("embedded"));
        deployment.deploy();
        try {
            assertThat(deployment.start()).isNotNull();
            return deployment.getDeployment().getServletContext().getAttribute("initialized");
        } finally {
            deployment.stop();
            deployment.undeploy();
        }
    }
}
