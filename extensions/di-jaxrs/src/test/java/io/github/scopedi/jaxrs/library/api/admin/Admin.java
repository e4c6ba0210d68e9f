package io.github.scopedi.jaxrs.library.api.admin;

import io.github.scopedi.jaxrs.app.Work;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;

@Path("admin")
public record Admin(Work work) {
    @GET
    public String show() {
        return "admin " + work.story().contains("login");
    }
}
