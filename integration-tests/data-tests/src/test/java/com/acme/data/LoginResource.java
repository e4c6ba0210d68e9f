package com.acme.data;

import io.github.scopedi.Container;
import jakarta.inject.Inject;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.sql.SQLException;

@Path("login")
public class LoginResource {
    private final Accounts accounts;
    private final Container request;

    @Inject
    LoginResource(Accounts accounts, Container request) {
        this.accounts = accounts;
        this.request = request;
    }

    @POST
    public Response logIn(@FormParam("name") String name, @FormParam("password") String password) throws SQLException {
        if (!accounts.accepts(name, password)) {
            accounts.countFailedLogin(name);
            request.succeed(); // commits now, whatever the status will be
            return Response.status(401).build();
        }
        return Response.noContent().build();
    }
}
