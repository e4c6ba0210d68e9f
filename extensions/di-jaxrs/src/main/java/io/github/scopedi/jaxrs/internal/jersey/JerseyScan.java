package io.github.scopedi.jaxrs.internal.jersey;

import io.github.scopedi.jaxrs.internal.bridge.Platform;
import java.util.Comparator;
import java.util.List;
import org.glassfish.jersey.server.ResourceConfig;

/** Scans a package with Jersey's scanner. */
public final class JerseyScan {
    private JerseyScan() {}

    /** Returns the resources and providers of a package and its sub-packages, sorted by name. */
    public static List<Class<?>> classesIn(String packageName) {
        Platform.readModuleOf("org.glassfish.jersey.server.ResourceConfig");
        return new ResourceConfig()
                .packages(packageName).getClasses().stream()
                        .sorted(Comparator.comparing(Class::getName))
                        .toList();
    }
}
