package com.acme.books.api;

import com.acme.books.Logins;
import jakarta.inject.Inject;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.NotAuthorizedException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;

@Path("login")
public class LoginResource {
    private final Logins logins;

    @Inject
    public LoginResource(Logins logins) {
        this.logins = logins;
    }

    @POST
    public String logIn(@FormParam("name") String name, @FormParam("password") String password) {
        if (!logins.attempt(name, password)) {
            throw new NotAuthorizedException("Form");
        }
        return "Welcome, " + name;
    }
}
