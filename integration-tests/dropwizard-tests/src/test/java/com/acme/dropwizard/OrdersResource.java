package com.acme.dropwizard;

import com.codahale.metrics.annotation.Timed;
import jakarta.validation.constraints.NotBlank;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.sql.SQLException;
import java.util.Map;

@Path("orders")
@Produces(MediaType.APPLICATION_JSON)
public record OrdersResource(Orders orders, Journal journal) {
    @POST
    @Timed(name = "orders", absolute = true)
    public Map<String, String> place(@NotBlank @QueryParam("item") String item)
            throws SQLException, InterruptedException {
        orders.add(item);
        if (item.equals("broken")) {
            throw new IllegalStateException("The order cannot be placed.");
        }
        if (item.equals("slow")) {
            journal.pause();
            journal.note("request ended");
        }
        return Map.of("item", item);
    }
}
