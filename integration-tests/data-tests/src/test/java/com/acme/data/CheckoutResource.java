package com.acme.data;

import com.acme.data.Orders.SoldOutException;
import io.github.scopedi.Container;
import jakarta.inject.Inject;
import jakarta.ws.rs.FormParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.sql.SQLException;

@Path("checkout")
public class CheckoutResource {
    private final Orders orders;
    private final Mailer mailer;
    private final Container request;

    @Inject
    CheckoutResource(Orders orders, Mailer mailer, Container request) {
        this.orders = orders;
        this.mailer = mailer;
        this.request = request;
    }

    @POST
    public void order(@FormParam("item") String item) throws SQLException {
        orders.add(item);
        request.afterSuccess(() -> mailer.sendConfirmation(item));
    }

    @POST
    @Path("form")
    @Produces("text/plain")
    public String submit(@FormParam("item") String item) throws SQLException {
        try {
            orders.add(item);
            orders.reserveStock(item);
            return "Thank you.";
        } catch (SoldOutException e) {
            request.setRollbackOnly();
            return "That item is sold out. Your orders: " + orders.items();
        }
    }
}
