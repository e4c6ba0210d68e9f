package io.github.scopedi.jaxrs.recipes;

import io.github.scopedi.Container;
import io.github.scopedi.RequestScoped;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;

/** Commits as soon as the resource method has returned, while an exception mapper can still choose the response. */
@RequestScoped
public record CommitFilter(Container request) implements ContainerResponseFilter {
    @Override
    public void filter(ContainerRequestContext context, ContainerResponseContext response) {
        if (response.getStatus() < 400) {
            request.succeed();
        }
    }
}
