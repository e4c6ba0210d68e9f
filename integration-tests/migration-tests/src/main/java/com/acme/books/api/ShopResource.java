package com.acme.books.api;

import com.acme.books.Commands;
import com.acme.books.Services;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;

@Path("shop")
public class ShopResource {
    private final Services services;
    private final Commands commands;

    @Inject
    public ShopResource(Services services, Commands commands) {
        this.services = services;
        this.commands = commands;
    }

    @GET
    public String services() {
        return services.describe();
    }

    @GET
    @Path("{command}")
    public String run(@PathParam("command") String command) {
        return commands.run(command);
    }
}
