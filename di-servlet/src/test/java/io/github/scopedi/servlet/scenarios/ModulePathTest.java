package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.site.Waiting;
import io.undertow.Undertow;
import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentManager;
import io.undertow.servlet.util.ImmediateInstanceFactory;
import jakarta.annotation.PostConstruct;
import jakarta.inject.Inject;
import jakarta.servlet.Servlet;
import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.jboss.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wildfly.common.Assert;
import org.xnio.Xnio;

/** A server loads the classes in the library's service files, even for an application that does not use the library. */
class ModulePathTest {
    /** Starts an empty web application in a Tomcat that has no connector. */
    public static final class TomcatMain {
        public static void main(String[] arguments) throws Exception {
            Tomcat tomcat = new Tomcat();
            tomcat.setBaseDir(arguments[0]);
            tomcat.setAddDefaultWebXmlToWebapp(false);
            Context context = tomcat.addWebapp("", arguments[0]);
            tomcat.start();
            System.out.println("Filters: " + context.findFilterDefs().length + ", " + context.getState());
            System.exit(0);
        }
    }

    /** Starts the filter in an Undertow deployment, without opening a port. */
    public static final class UndertowMain {
        public static void main(String[] arguments) throws Exception {
            DeploymentManager deployment = Servlets.newContainer()
                    .addDeployment(Servlets.deployment()
                            .setClassLoader(UndertowMain.class.getClassLoader())
                            .setContextPath("")
                            .setDeploymentName("empty")
                            .setEagerFilterInit(true)
                            .addFilter(Servlets.filter(
                                    "di",
                                    DIFilter.class,
                                    new ImmediateInstanceFactory<>(
                                            new DIFilter(Container.builder().build())))));
            deployment.deploy();
            deployment.start();
            System.out.println("Deployment: " + deployment.getState());
            System.exit(0);
        }
    }

    private static String pathOf(Class<?>... classes) throws URISyntaxException {
        StringJoiner path = new StringJoiner(File.pathSeparator);
        for (Class<?> type : classes) {
            path.add(Path.of(type.getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString());
        }
        return path.toString();
    }

    /** Runs a main class in a JVM of its own, with the library on the module path, and returns its output. */
    private static String outputOf(Class<?> main, Path folder, Class<?>... onClassPath) throws Exception {
        Path output = folder.resolve("output.txt");
        Process server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--module-path=" + pathOf(DIFilter.class, Container.class, Servlet.class, Inject.class),
                        "--add-modules=ALL-MODULE-PATH",
                        "--class-path=" + pathOf(main, PostConstruct.class) + File.pathSeparator + pathOf(onClassPath),
                        main.getName(),
                        folder.toString())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(server.waitFor(Waiting.LIMIT.toMillis(), TimeUnit.MILLISECONDS))
                    .isTrue();
        } finally {
            server.destroyForcibly();
        }
        return Files.readString(output);
    }

    @Test
    void tomcatStartsAnApplicationWhileTheLibraryIsOnTheModulePath(@TempDir Path folder) throws Exception {
        assumeTrue(Engine.available().anyMatch(Engine::isTomcat));

        assertThat(outputOf(TomcatMain.class, folder, Tomcat.class)).contains("Filters: 1, STARTED");
    }

    @Test
    void undertowStartsTheFilterWhileTheLibraryIsOnTheModulePath(@TempDir Path folder) throws Exception {
        assumeTrue(Engine.available().anyMatch(Engine.UNDERTOW::equals));

        assertThat(outputOf(
                        UndertowMain.class,
                        folder,
                        Servlets.class,
                        Undertow.class,
                        Xnio.class,
                        Logger.class,
                        Assert.class))
                .contains("Deployment: STARTED")
                .doesNotContain("WARNING");
    }
}
