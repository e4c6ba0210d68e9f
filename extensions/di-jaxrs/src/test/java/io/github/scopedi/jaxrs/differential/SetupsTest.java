package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.either;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import org.junit.jupiter.api.Test;

/** The runs differ in the way that their names say, so that agreement between them means something. */
@Differential
class SetupsTest {
    @Path("creator")
    public static class Creator {
        private final boolean byContainer = StackWalker.getInstance()
                .walk(frames ->
                        frames.anyMatch(frame -> frame.getClassName().startsWith("io.github.scopedi.internal.")));

        @GET
        public String get() {
            return byContainer ? "the container" : "the implementation";
        }
    }

    @Test
    @Deploys(Creator.class)
    void theContainerCreatesAResourceOnlyInTheRunsWithTheLibrary(Site site) {
        site.get("/creator")
                .exceptAloneOn(Implementation.CURRENT, 200, "the implementation")
                .is(200, "the container");
    }

    @Path("hooks")
    public static class Hooks {
        @GET
        public String get() throws IOException {
            String file = either("org.glassfish.jersey.server.spi.ComponentProvider", "jakarta.ws.rs.ext.Providers");
            Enumeration<URL> found =
                    Thread.currentThread().getContextClassLoader().getResources("META-INF/services/" + file);
            return Collections.list(found).toString().contains("di-jaxrs") ? "visible" : "hidden";
        }
    }

    @Test
    @Deploys(Hooks.class)
    void theImplementationFindsTheLibrarysServiceFilesOnlyInTheRunsWithTheLibrary(Site site) {
        site.get("/hooks").exceptAloneOn(Implementation.CURRENT, 200, "hidden").is(200, "visible");
    }
}
