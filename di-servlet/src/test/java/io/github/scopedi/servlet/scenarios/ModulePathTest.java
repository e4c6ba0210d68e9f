package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.site.Waiting;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tomcat creates the library's initializer by reflection, even in an application that does not use the library. */
class ModulePathTest {
    /** Starts an empty web application in a Tomcat that has no connector. */
    public static final class Main {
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

    @Test
    void tomcatStartsAnApplicationWhileTheLibraryIsOnTheModulePath(@TempDir Path folder) throws Exception {
        assumeTrue(Engine.available().anyMatch(Engine::isTomcat));
        Path output = folder.resolve("output.txt");
        Process tomcat = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--module-path=" + pathOf(DIFilter.class, Container.class, Servlet.class, Inject.class),
                        "--add-modules=ALL-MODULE-PATH",
                        "--class-path=" + pathOf(Main.class, Tomcat.class, PostConstruct.class),
                        Main.class.getName(),
                        folder.toString())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(tomcat.waitFor(Waiting.LIMIT.toMillis(), TimeUnit.MILLISECONDS))
                    .isTrue();
        } finally {
            tomcat.destroyForcibly();
        }

        assertThat(Files.readString(output)).contains("Filters: 1, STARTED");
    }
}
