package io.github.scopedi.servlet.engines;

import jakarta.servlet.ServletContainerInitializer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/**
 * An application to deploy.
 *
 * @param base a WAR, or a folder with {@code WEB-INF/web.xml}
 * @param code what registers itself in code
 */
public record WebApp(String contextPath, Path base, ServletContainerInitializer code, Set<Option> options) {
    /** Settings of the engine. One that has no such setting ignores it. */
    public enum Option {
        COMPRESSION,
        UNDERTOW_EAGER_FILTERS,
        TOMCAT_LISTENERS_ON_FORWARDS
    }

    /** An application in a new folder, with these elements in its {@code web.xml}. */
    public static WebApp of(String contextPath, String elements, ServletContainerInitializer code, Option... options)
            throws IOException {
        Path base = newFolder();
        Files.writeString(
                Files.createDirectory(base.resolve("WEB-INF")).resolve("web.xml"),
                "<web-app xmlns=\"https://jakarta.ee/xml/ns/jakartaee\" version=\"6.0\" metadata-complete=\"true\">"
                        + elements + "</web-app>");
        return new WebApp(contextPath, base, code, Set.of(options));
    }

    /** A new folder that goes with the build's output. */
    public static Path newFolder() throws IOException {
        return Files.createTempDirectory(Files.createDirectories(Path.of("target", "engines")), "")
                .toAbsolutePath();
    }
}
