package io.github.scopedi.wartests;

import java.nio.file.Path;

/** A release of Tomcat, which the build has unpacked together with its version of JSTL. */
enum Release {
    TOMCAT_10("tomcat10", "di-servlet", "di-servlet-javax"),
    TOMCAT_9("tomcat9", "di-servlet-javax", "di-servlet");

    final String rightJar;
    final String wrongJar;
    private final String name;

    Release(String name, String rightJar, String wrongJar) {
        this.name = name;
        this.rightJar = rightJar;
        this.wrongJar = wrongJar;
    }

    Path home() {
        return Path.of("target", "apache-tomcat-" + System.getProperty(name)).toAbsolutePath();
    }

    Path jstl() {
        return Path.of("target", name + "-jstl");
    }

    /** Makes the changes to a source file that the manual lists for Tomcat 9. */
    String adapt(String source) {
        return this == TOMCAT_10
                ? source
                : source.replace("jakarta.servlet", "javax.servlet")
                        .replace("jakarta.tags.core", "http://java.sun.com/jsp/jstl/core")
                        .replace(
                                "\"https://jakarta.ee/xml/ns/jakartaee\" version=\"6.0\"",
                                "\"http://xmlns.jcp.org/xml/ns/javaee\" version=\"4.0\"");
    }
}
