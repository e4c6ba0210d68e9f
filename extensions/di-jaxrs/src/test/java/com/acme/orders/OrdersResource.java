package com.acme.orders;

import jakarta.inject.Inject;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;

@Path("orders/{customer}")
public class OrdersResource {
    private final Connection connection;

    @PathParam("customer")
    String customer;

    @Inject
    OrdersResource(Connection connection) {
        this.connection = connection;
    }

    @POST
    public Response place(@QueryParam("item") String item) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement("insert into orders values (?, ?)")) {
            insert.setString(1, customer);
            insert.setString(2, item);
            insert.executeUpdate();
        }
        return Response.status(201).build();
    }
}
