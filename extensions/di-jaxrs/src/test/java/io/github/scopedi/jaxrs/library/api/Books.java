package io.github.scopedi.jaxrs.library.api;

import io.github.scopedi.jaxrs.app.Work;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.ext.Provider;

/** A resource, among classes that a scan takes and classes that a scan leaves. */
@Path("books")
public record Books(Work work) {
    @GET
    public String list() {
        return "books " + work.story();
    }

    @Path("first")
    public Class<Book> first() {
        return Book.class;
    }

    public record Book(Work work) {
        @GET
        public String show() {
            return "book " + work.story();
        }
    }

    @Provider
    public record Login(jakarta.inject.Provider<Work> work) implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            work.get().note("login");
        }
    }

    /** Binds the global filter to one method as well. */
    @Provider
    public static final class LoginForAdmins implements DynamicFeature {
        @Override
        public void configure(ResourceInfo method, FeatureContext context) {
            if (method.getResourceClass().getSimpleName().equals("Admin")) {
                context.register(Login.class);
            }
        }
    }

    public record Unmarked(jakarta.inject.Provider<Work> work) implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            work.get().note("unmarked");
        }
    }

    @Path("remote")
    public interface Remote {
        @GET
        String fetch();
    }

    public static final class RemoteClient implements Remote {
        @Override
        public String fetch() {
            return "not meant to be served";
        }
    }
}
