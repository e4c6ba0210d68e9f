package com.acme.orders;

import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.sql.SQLException;

public class SqlMapper implements ExceptionMapper<SQLException> {
    private final String help;

    @Inject
    SqlMapper(@Named("help") String help) {
        this.help = help;
    }

    @Override
    public Response toResponse(SQLException thrown) {
        return Response.status(409).type(MediaType.TEXT_PLAIN).entity(help).build();
    }
}
