package io.github.scopedi.jaxrs.recipes;

import io.github.scopedi.jaxrs.DIFeature;
import io.swagger.v3.jaxrs2.integration.resources.OpenApiResource;
import jakarta.ws.rs.core.Application;
import java.util.Set;

/** Serves an OpenAPI description of resources that only {@code Rest.module} lists. */
public class DocumentedApplication extends Application {
    @Override
    public Set<Class<?>> getClasses() {
        return Set.of(DIFeature.class);
    }

    @Override
    @SuppressWarnings("deprecation") // Swagger's resource is configured as an object
    public Set<Object> getSingletons() {
        return Set.of(new OpenApiResource().resourcePackages(Set.of("com.acme.orders")));
    }
}
