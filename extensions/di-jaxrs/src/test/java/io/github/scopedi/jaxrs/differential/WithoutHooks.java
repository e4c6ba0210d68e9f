package io.github.scopedi.jaxrs.differential;

import io.github.scopedi.jaxrs.DIFeature;
import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;

/** Hides the library's {@code META-INF/services} files, so that the implementation runs none of the library's code. */
final class WithoutHooks extends ClassLoader {
    private static final String LIBRARY =
            DIFeature.class.getProtectionDomain().getCodeSource().getLocation().getPath();

    WithoutHooks() {
        super(WithoutHooks.class.getClassLoader());
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        List<URL> resources = Collections.list(super.getResources(name));
        resources.removeIf(resource -> resource.getPath().contains(LIBRARY));
        return Collections.enumeration(resources);
    }
}
